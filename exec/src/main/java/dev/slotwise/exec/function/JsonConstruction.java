package dev.slotwise.exec.function;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonEdits;
import dev.slotwise.exec.json.JsonEncoding;
import dev.slotwise.exec.json.JsonPath;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Functions that make JSON values, and changed copies of them. */
public final class JsonConstruction {
  private JsonConstruction() {}

  @SqlFunction(
      value = "PARSE_JSON(STRING, STRING) -> JSON",
      fails = true,
      doc =
          "The JSON value of a text. The optional `wide_number_mode` is `exact`, or `round` to accept numbers that lose digits.")
  public static long parse(FunctionContext context, long view, long mode) {
    return JsonQueries.write(
        context, JsonReader.read(Views.toBytes(view), JsonConversions.wideNumberMode(mode)));
  }

  @SqlFunction(
      value = "TO_JSON_STRING(ANY, BOOL) -> STRING",
      fails = true,
      doc = "Any value as JSON text, on several lines if the optional `pretty_print` is TRUE.")
  public static long toJsonString(FunctionContext context, long value, boolean pretty, Type type) {
    return Texts.write(
        context,
        "TO_JSON_STRING",
        JsonText.print(JsonEncoding.TEXT.items(type, boxed(value)).get(0), pretty));
  }

  @SqlFunction(
      value = "TO_JSON(ANY, BOOL) -> JSON",
      fails = true,
      doc =
          "Any value as JSON. If the optional `stringify_wide_numbers` is TRUE, a number that a FLOAT64 would round becomes a string.")
  public static long toJson(FunctionContext context, long value, boolean stringify, Type type) {
    JsonEncoding encoding = stringify ? JsonEncoding.WIDE_AS_STRING : JsonEncoding.VALUE;
    return JsonQueries.write(context, encoding.items(type, boxed(value)).get(0));
  }

  @SqlFunction(
      value = "JSON_ARRAY(ANY...) -> JSON",
      fails = true,
      doc = "A JSON array of the values.")
  public static long array(FunctionContext context, long values, Type type) {
    return JsonQueries.write(
        context, new Json.Array(JsonEncoding.VALUE.items(type, boxed(values))));
  }

  @SqlFunction(
      value = "JSON_OBJECT(ANY...) -> JSON",
      fails = true,
      doc =
          "A JSON object of keys and values in turn, or of an array of keys and an array of values.")
  public static long object(FunctionContext context, long arguments, Type type) {
    List<Json> given = JsonEncoding.VALUE.items(type, boxed(arguments));
    List<Json.Member> members = new ArrayList<>();
    if (given.size() == 2 && type.item(0).kind() == Kind.ARRAY) {
      if (!(given.get(0) instanceof Json.Array keys
          && given.get(1) instanceof Json.Array values
          && keys.items().size() == values.items().size())) {
        throw Failures.badArgument(
            "JSON_OBJECT takes an array of keys and an array of as many values, and neither may be NULL");
      }
      for (int i = 0; i < keys.items().size(); i++) {
        members.add(
            new Json.Member(
                key(keys.items().get(i), type.item(0).element()), values.items().get(i)));
      }
    } else {
      for (int i = 0; i < pairs("JSON_OBJECT", given); i++) {
        members.add(new Json.Member(key(given.get(2 * i), type.item(2 * i)), given.get(2 * i + 1)));
      }
    }
    return JsonQueries.write(context, Json.Members.sorted(members));
  }

  private static String key(Json key, Type type) {
    if (type.kind() != Kind.STRING || !(key instanceof Json.Text text)) {
      throw Failures.badArgument("A key or path of JSON is a STRING that is not NULL");
    }
    return text.value();
  }

  @SqlFunction(
      value = "JSON_SET(JSON, ANY..., BOOL) -> JSON",
      fails = true,
      doc =
          "Sets each path to the value after it. With `create_if_missing => FALSE`, it only replaces.")
  public static long set(
      FunctionContext context, long view, long arguments, boolean creates, Type json, Type type) {
    return edit(
        context,
        "JSON_SET",
        view,
        arguments,
        type,
        (root, steps, value, valueType) -> JsonEdits.change(root, steps, creates, old -> value));
  }

  @SqlFunction(
      value = "JSON_ARRAY_APPEND(JSON, ANY..., BOOL) -> JSON",
      fails = true,
      doc =
          "Appends to the array at each path the value after it. An ARRAY is spread unless `append_each_element => FALSE`.")
  public static long append(
      FunctionContext context, long view, long arguments, boolean spreads, Type json, Type type) {
    return edit(
        context,
        "JSON_ARRAY_APPEND",
        view,
        arguments,
        type,
        (root, steps, value, valueType) ->
            JsonEdits.change(
                root,
                steps,
                false,
                old -> JsonEdits.insert(old, -1, spread(value, valueType, spreads))));
  }

  @SqlFunction(
      value = "JSON_ARRAY_INSERT(JSON, ANY..., BOOL) -> JSON",
      fails = true,
      doc =
          "Inserts at each path the value after it. An ARRAY is spread unless `insert_each_element => FALSE`.")
  public static long insert(
      FunctionContext context, long view, long arguments, boolean spreads, Type json, Type type) {
    return edit(
        context,
        "JSON_ARRAY_INSERT",
        view,
        arguments,
        type,
        (root, steps, value, valueType) -> {
          long position = steps.isEmpty() ? -1 : steps.get(steps.size() - 1).index();
          return position < 0
              ? root
              : JsonEdits.change(
                  root,
                  steps.subList(0, steps.size() - 1),
                  false,
                  old -> JsonEdits.insert(old, position, spread(value, valueType, spreads)));
        });
  }

  @SqlFunction(
      value = "JSON_REMOVE(JSON, ANY...) -> JSON",
      fails = true,
      doc = "Removes what is at each path.")
  public static long remove(
      FunctionContext context, long view, long arguments, Type json, Type type) {
    Json root = JsonQueries.read(view);
    List<Json> paths = JsonEncoding.VALUE.items(type, boxed(arguments));
    for (int i = 0; i < paths.size(); i++) {
      if (paths.get(i) != Json.Word.NULL) {
        root =
            JsonEdits.change(root, steps(context, paths.get(i), type.item(i)), false, old -> null);
      }
      if (root == null) {
        throw Failures.badArgument("JSON_REMOVE cannot remove $, which is the whole value");
      }
    }
    return JsonQueries.write(context, root);
  }

  @SqlFunction(
      value = "JSON_STRIP_NULLS(JSON, STRING, BOOL, BOOL) -> JSON",
      fails = true,
      doc =
          "Removes JSON nulls, below an optional path. The options are `include_arrays` (TRUE) and `remove_empty` (FALSE).")
  public static long stripNulls(
      FunctionContext context, long view, JsonPath path, boolean inArrays, boolean empties) {
    return JsonQueries.write(
        context,
        JsonEdits.change(
            JsonQueries.read(view),
            path.strictSteps(),
            false,
            old -> JsonEdits.stripNulls(requireNonNull(old), inArrays, empties)));
  }

  private interface Edit {
    @Nullable Json apply(Json root, List<JsonPath.Step> steps, Json value, Type valueType);
  }

  /** Applies an edit for each pair of a path and a value, passing over a path that is NULL. */
  private static long edit(
      FunctionContext context, String function, long view, long arguments, Type type, Edit edit) {
    Json root = JsonQueries.read(view);
    List<Json> given = JsonEncoding.VALUE.items(type, boxed(arguments));
    for (int i = 0; i < 2 * pairs(function, given); i += 2) {
      if (given.get(i) != Json.Word.NULL) {
        root =
            requireNonNull(
                edit.apply(
                    root,
                    steps(context, given.get(i), type.item(i)),
                    given.get(i + 1),
                    type.item(i + 1)));
      }
    }
    return JsonQueries.write(context, root);
  }

  private static List<JsonPath.Step> steps(FunctionContext context, Json path, Type type) {
    return JsonPath.prepare(Views.of(key(path, type), context.arena())).strictSteps();
  }

  private static List<Json> spread(Json value, Type type, boolean spreads) {
    return spreads && type.kind() == Kind.ARRAY && value instanceof Json.Array array
        ? array.items()
        : List.of(value);
  }

  private static int pairs(String function, List<Json> given) {
    if (given.size() % 2 != 0) {
      throw Failures.badArgument(function + " needs a value after each key or path");
    }
    return given.size() / 2;
  }

  private static ByteString boxed(long view) {
    return new ByteString(Views.toBytes(view));
  }
}
