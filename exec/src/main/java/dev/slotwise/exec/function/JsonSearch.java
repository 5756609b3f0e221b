package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.json.Json;
import dev.slotwise.exec.json.JsonText;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Functions that look through all of a JSON value. */
public final class JsonSearch {
  private JsonSearch() {}

  @SqlFunction(
      value = "JSON_CONTAINS(JSON, JSON) -> BOOL",
      doc =
          "Whether the first value has all the keys and items of the second, at the same depth and in any order.")
  public static boolean contains(long whole, long part) {
    Json outer = JsonQueries.read(whole);
    Json inner = JsonQueries.read(part);
    boolean scalar = !(inner instanceof Json.Array || inner instanceof Json.Members);
    return holds(
        outer, outer instanceof Json.Array && scalar ? new Json.Array(List.of(inner)) : inner);
  }

  private static boolean holds(@Nullable Json whole, Json part) {
    if (whole instanceof Json.Array array && part instanceof Json.Array wanted) {
      return wanted.items().stream()
          .allMatch(item -> array.items().stream().anyMatch(own -> holds(own, item)));
    }
    if (whole instanceof Json.Members object && part instanceof Json.Members wanted) {
      return wanted.members().stream()
          .allMatch(member -> holds(object.get(member.key()), member.value()));
    }
    return (whole instanceof Json.Numeral a && part instanceof Json.Numeral b)
        ? new BigDecimal(a.text()).compareTo(new BigDecimal(b.text())) == 0
        : part.equals(whole);
  }

  @SqlFunction(
      value = "JSON_FLATTEN(JSON) -> ARRAY<JSON>",
      fails = true,
      doc = "All that is not an array, at any depth of arrays in arrays.")
  public static long flatten(FunctionContext context, long view) {
    return array(context, leaves(JsonQueries.read(view)).toList());
  }

  private static Stream<Json> leaves(Json value) {
    return value instanceof Json.Array array
        ? array.items().stream().flatMap(JsonSearch::leaves)
        : Stream.of(value);
  }

  @SqlFunction(value = "$JSON_ITEMS(JSON) -> ARRAY<JSON>", fails = true)
  public static long items(FunctionContext context, long view) {
    return array(context, ((Json.Array) JsonConversions.of("array", view)).items());
  }

  private static long array(FunctionContext context, List<Json> items) {
    return JsonQueries.strings(
        context,
        items.stream().<@Nullable String>map(item -> JsonText.print(item, false)).toList());
  }

  /**
   * The keys or scalars that CONTAINS_SUBSTR searches, and perhaps a NULL for each JSON null. It
   * reads text, where the fields of a struct may share a name.
   */
  @SqlFunction(value = "$JSON_TEXTS(STRING, STRING, BOOL) -> ARRAY<STRING>", fails = true)
  public static long texts(FunctionContext context, long view, long scopeView, boolean nulls) {
    String scope = Views.toText(scopeView);
    if (!Set.of("JSON_VALUES", "JSON_KEYS", "JSON_KEYS_AND_VALUES").contains(scope)) {
      throw Failures.badArgument(
          "json_scope is 'JSON_VALUES', 'JSON_KEYS' or 'JSON_KEYS_AND_VALUES'");
    }
    List<@Nullable String> texts = new ArrayList<>();
    Deque<Json> pending = new ArrayDeque<>(List.of(JsonQueries.read(view)));
    for (Json value = pending.poll(); value != null; value = pending.poll()) {
      if (value instanceof Json.Array array) {
        pending.addAll(array.items());
      } else if (value instanceof Json.Members object) {
        for (Json.Member member : object.members()) {
          pending.add(member.value());
          if (scope.contains("KEYS")) {
            texts.add(member.key());
          }
        }
      } else if (scope.endsWith("VALUES") && (nulls || value != Json.Word.NULL)) {
        texts.add(value.scalar());
      }
    }
    return JsonQueries.strings(context, texts);
  }
}
