package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonPath;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Functions that take parts out of JSON, whether it has that type or is a STRING. */
public final class JsonQueries {
  private static final JsonPath ROOT = new JsonPath(List.of(), false, false);

  private JsonQueries() {}

  @SqlFunction(
      value = {"JSON_QUERY(STRING, STRING) -> STRING", "JSON_EXTRACT(STRING, STRING) -> STRING"},
      fails = true,
      nullable = true,
      doc = "The JSON at a path; NULL if there is none, or if a STRING has `null` there.")
  public static long queryText(FunctionContext context, long view, JsonPath path) {
    Json found = find(view, path);
    return write(context, found == Json.Word.NULL ? null : found);
  }

  @SqlFunction(
      value = {"JSON_QUERY(JSON, STRING) -> JSON", "JSON_EXTRACT(JSON, STRING) -> JSON"},
      fails = true,
      nullable = true)
  public static long query(FunctionContext context, long view, JsonPath path) {
    return write(context, path.lax() ? path.matches(read(view)) : find(view, path));
  }

  @SqlFunction(value = "$JSON_ITEM(JSON, STRING) -> JSON", nullable = true)
  public static long member(FunctionContext context, long view, long key) {
    return write(
        context,
        JsonReader.find(Views.toBytes(view), List.of(new JsonPath.Step(Views.toText(key), -1))));
  }

  @SqlFunction(value = "$JSON_ITEM(JSON, INT64) -> JSON", nullable = true)
  public static long element(FunctionContext context, long view, long index) {
    return write(
        context, JsonReader.find(Views.toBytes(view), List.of(new JsonPath.Step(null, index))));
  }

  @SqlFunction(
      value = {
        "JSON_VALUE(STRING, STRING) -> STRING",
        "JSON_VALUE(JSON, STRING) -> STRING",
        "JSON_EXTRACT_SCALAR(STRING, STRING) -> STRING",
        "JSON_EXTRACT_SCALAR(JSON, STRING) -> STRING"
      },
      fails = true,
      nullable = true,
      doc = "The string, number or truth value at a path, without quotes; NULL for anything else.")
  public static long value(FunctionContext context, long view, JsonPath path) {
    Json found = find(view, path);
    return Texts.writeOrNull(context, "JSON_VALUE", found == null ? null : found.scalar(), false);
  }

  @SqlFunction(
      value = {
        "JSON_VALUE(STRING) -> STRING",
        "JSON_VALUE(JSON) -> STRING",
        "JSON_EXTRACT_SCALAR(STRING) -> STRING",
        "JSON_EXTRACT_SCALAR(JSON) -> STRING"
      },
      nullable = true)
  public static long value(FunctionContext context, long view) {
    return value(context, view, ROOT);
  }

  @SqlFunction(
      value = {
        "JSON_QUERY_ARRAY(STRING, STRING) -> ARRAY<STRING>",
        "JSON_QUERY_ARRAY(JSON, STRING) -> ARRAY<JSON>",
        "JSON_EXTRACT_ARRAY(STRING, STRING) -> ARRAY<STRING>",
        "JSON_EXTRACT_ARRAY(JSON, STRING) -> ARRAY<JSON>"
      },
      fails = true,
      nullable = true,
      doc = "The items of the array at a path, each as JSON.")
  public static long queryArray(FunctionContext context, long view, JsonPath path) {
    return strings(
        context,
        find(view, path) instanceof Json.Array array
            ? array.items().stream().map(item -> JsonText.print(item, false)).toList()
            : null);
  }

  @SqlFunction(
      value = {
        "JSON_QUERY_ARRAY(STRING) -> ARRAY<STRING>",
        "JSON_QUERY_ARRAY(JSON) -> ARRAY<JSON>",
        "JSON_EXTRACT_ARRAY(STRING) -> ARRAY<STRING>",
        "JSON_EXTRACT_ARRAY(JSON) -> ARRAY<JSON>"
      },
      nullable = true)
  public static long queryArray(FunctionContext context, long view) {
    return queryArray(context, view, ROOT);
  }

  @SqlFunction(
      value = {
        "JSON_VALUE_ARRAY(STRING, STRING) -> ARRAY<STRING>",
        "JSON_VALUE_ARRAY(JSON, STRING) -> ARRAY<STRING>",
        "JSON_EXTRACT_STRING_ARRAY(STRING, STRING) -> ARRAY<STRING>",
        "JSON_EXTRACT_STRING_ARRAY(JSON, STRING) -> ARRAY<STRING>"
      },
      fails = true,
      nullable = true,
      doc =
          "The items of the array at a path, without quotes; NULL if any is an array or an object.")
  public static long valueArray(FunctionContext context, long view, JsonPath path) {
    if (!(find(view, path) instanceof Json.Array array)
        || array.items().stream()
            .anyMatch(item -> item instanceof Json.Array || item instanceof Json.Members)) {
      return strings(context, null);
    }
    List<@Nullable String> values = new ArrayList<>();
    array.items().forEach(item -> values.add(item.scalar()));
    return strings(context, values);
  }

  @SqlFunction(
      value = {
        "JSON_VALUE_ARRAY(STRING) -> ARRAY<STRING>",
        "JSON_VALUE_ARRAY(JSON) -> ARRAY<STRING>",
        "JSON_EXTRACT_STRING_ARRAY(STRING) -> ARRAY<STRING>",
        "JSON_EXTRACT_STRING_ARRAY(JSON) -> ARRAY<STRING>"
      },
      nullable = true)
  public static long valueArray(FunctionContext context, long view) {
    return valueArray(context, view, ROOT);
  }

  @SqlFunction(
      value = "JSON_KEYS(JSON, INT64, STRING) -> ARRAY<STRING>",
      fails = true,
      doc =
          "The paths of the keys, down to an optional `max_depth`. The optional `mode` is `strict`, or `lax` or `lax recursive` to look into arrays.")
  public static long keys(FunctionContext context, long view, long depth, long modeView) {
    int mode =
        List.of("strict", "lax", "lax recursive")
            .indexOf(Views.toText(modeView).toLowerCase(Locale.ROOT));
    if (mode < 0 || depth <= 0) {
      throw Failures.badArgument(
          "JSON_KEYS takes a max_depth of 1 or more, and a mode of 'strict', 'lax' or 'lax recursive'");
    }
    Set<String> keys = new TreeSet<>(Values::compare);
    addKeys(read(view), "", depth, mode, mode > 0, keys);
    return strings(context, List.copyOf(keys));
  }

  private static void addKeys(
      Json value, String prefix, long depth, int mode, boolean unwraps, Set<String> keys) {
    if (value instanceof Json.Array array && unwraps) {
      array.items().forEach(item -> addKeys(item, prefix, depth, mode, mode > 1, keys));
    } else if (value instanceof Json.Members object && depth > 0) {
      for (Json.Member member : object.members()) {
        String key = member.key();
        String path =
            prefix
                + (key.matches("[\\p{L}\\p{N}_ -]+")
                    ? key
                    : JsonText.print(new Json.Text(key), false));
        keys.add(path);
        addKeys(member.value(), path + ".", depth - 1, mode, mode > 0, keys);
      }
    }
  }

  @SqlFunction(
      value = "JSON_TYPE(JSON) -> STRING",
      doc = "`object`, `array`, `string`, `number`, `boolean` or `null`.")
  public static long type(FunctionContext context, long view) {
    return Views.of(read(view).typeName(), context.arena());
  }

  static Json read(long view) {
    return JsonReader.read(Views.toBytes(view), JsonReader.Mode.AS_WRITTEN);
  }

  /** The view of a value's text; null gives NULL. */
  static long write(FunctionContext context, @Nullable Json value) {
    return Texts.writeOrNull(
        context, "a JSON function", value == null ? null : JsonText.print(value, false), false);
  }

  private static @Nullable Json find(long view, JsonPath path) {
    return JsonReader.find(Views.toBytes(view), path.strictSteps());
  }

  static long strings(FunctionContext context, @Nullable List<? extends @Nullable String> values) {
    NestedBuilder out = context.builder().startArray(Type.STRING);
    if (values == null) {
      context.returnNull();
    } else {
      values.forEach(value -> out.addBoxed(Type.STRING, value));
    }
    return out.finish();
  }
}
