package dev.slotwise.exec.json;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A path such as {@code $.a[0]."b.c"} or {@code $['b.c']}.
 *
 * @param lax whether it starts with {@code lax}, and so goes through arrays
 * @param recursive whether it then also goes through arrays in arrays
 */
public record JsonPath(List<JsonPath.Step> steps, boolean lax, boolean recursive) {
  /** A key, or else null; and a position in an array, or else -1. {@code [0]} is both. */
  public record Step(@Nullable String key, long index) {}

  public static JsonPath prepare(long view) {
    String text = Views.toText(view);
    int at = text.indexOf('$');
    List<String> modes =
        List.of(
            text.substring(0, Math.max(0, at)).toLowerCase(Locale.ROOT).strip().split("\\s+", -1));
    if (at < 0
        || !Set.of(
                List.of(""),
                List.of("lax"),
                List.of("lax", "recursive"),
                List.of("recursive", "lax"))
            .contains(modes)) {
      throw invalid(text, 0);
    }
    List<Step> steps = new ArrayList<>();
    for (at++; at < text.length() && !text.substring(at).equals("."); ) {
      at = step(text, at, steps);
    }
    if (steps.size() > Json.MAX_DEPTH) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "A JSON path may have " + Json.MAX_DEPTH + " steps");
    }
    return new JsonPath(List.copyOf(steps), modes.contains("lax"), modes.contains("recursive"));
  }

  private static int step(String text, int start, List<Step> steps) {
    boolean bracket = text.charAt(start) == '[';
    int at = start + 1;
    if ((!bracket && text.charAt(start) != '.') || at == text.length()) {
      throw invalid(text, start);
    }
    char quote = text.charAt(at);
    StringBuilder key = new StringBuilder();
    boolean quoted = quote == '"' || (bracket && quote == '\'');
    if (quoted) {
      for (at++; at < text.length() && text.charAt(at) != quote; at++) {
        key.append(text.charAt(text.startsWith("\\" + quote, at) ? ++at : at));
      }
      at++;
    } else {
      for (; at < text.length() && ".[]*@?()\"'".indexOf(text.charAt(at)) < 0; at++) {
        key.append(text.charAt(at));
      }
    }
    if (at > text.length()
        || (!quoted && key.isEmpty())
        || (bracket && !text.startsWith("]", at))) {
      throw invalid(text, start);
    }
    String name = key.toString();
    boolean position = bracket && !quoted && name.strip().matches("[0-9]{1,18}");
    steps.add(new Step(name, position ? Long.parseLong(name.strip()) : -1));
    return bracket ? at + 1 : at;
  }

  /** The steps, for a function that takes no lax path. */
  public List<Step> strictSteps() {
    if (lax) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "Only JSON_QUERY of a JSON value takes a lax path");
    }
    return steps;
  }

  /** All that a lax path matches. A key looks into arrays, and a position wraps what is none. */
  public Json.Array matches(Json root) {
    List<Json> found = List.of(root);
    for (Step step : steps) {
      List<Json> next = new ArrayList<>();
      found.forEach(value -> match(value, step, true, next));
      found = next;
    }
    return new Json.Array(found);
  }

  private void match(Json value, Step step, boolean unwraps, List<Json> found) {
    if (step.index() >= 0) {
      List<Json> items = value instanceof Json.Array array ? array.items() : List.of(value);
      items.stream().skip(step.index()).limit(1).forEach(found::add);
    } else if (value instanceof Json.Members object) {
      Stream.ofNullable(object.get(requireNonNull(step.key()))).forEach(found::add);
    } else if (value instanceof Json.Array array && unwraps) {
      array.items().forEach(item -> match(item, step, recursive, found));
    }
  }

  private static QueryException invalid(String text, int at) {
    return new QueryException(
        SqlState.BAD_ARGUMENT,
        "The JSON path '"
            + text
            + "' is not valid at character "
            + (at + 1)
            + "; write one such as $.a[0].b");
  }
}
