package dev.slotwise.exec.json;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes changed copies of JSON values. A path that does not fit the value changes nothing. */
public final class JsonEdits {
  private static final int MOST_PADDING = 1_000_000;

  private JsonEdits() {}

  /** What becomes of the value at a path; null stands for no value. */
  public interface Change {
    @Nullable Json apply(@Nullable Json old);
  }

  /** With {@code creates}, missing keys and positions on the way are made, also in a JSON null. */
  public static @Nullable Json change(
      @Nullable Json value, List<JsonPath.Step> steps, boolean creates, Change change) {
    if (steps.isEmpty()) {
      return value == null && !creates ? null : change.apply(value);
    }
    JsonPath.Step step = steps.get(0);
    List<JsonPath.Step> rest = steps.subList(1, steps.size());
    Json parent = value;
    if (creates && (value == null || value == Json.Word.NULL)) {
      parent = step.index() >= 0 ? new Json.Array(List.of()) : new Json.Members(List.of());
    }
    if (parent instanceof Json.Members object && step.index() < 0) {
      String key = requireNonNull(step.key());
      return object.with(key, change(object.get(key), rest, creates, change));
    }
    if (!(parent instanceof Json.Array array)
        || step.index() < 0
        || (!creates && step.index() >= array.items().size())) {
      return value;
    }
    List<Json> items = padded(array.items(), step.index() + 1);
    Json item = change(items.remove((int) step.index()), rest, creates, change);
    if (item != null) {
      items.add((int) step.index(), item);
    }
    return new Json.Array(items);
  }

  /**
   * Adds items to an array or a JSON null, before a position or, if that is negative, at the end.
   */
  public static @Nullable Json insert(@Nullable Json value, long position, List<Json> added) {
    if (!(value instanceof Json.Array) && value != Json.Word.NULL) {
      return value;
    }
    List<Json> items =
        padded(value instanceof Json.Array array ? array.items() : List.of(), position);
    items.addAll(position < 0 ? items.size() : (int) position, added);
    return new Json.Array(items);
  }

  private static List<Json> padded(List<Json> items, long length) {
    if (length - items.size() > MOST_PADDING) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, "A JSON path may lengthen an array by at most 1,000,000 items");
    }
    List<Json> copy = new ArrayList<>(items);
    copy.addAll(Collections.nCopies((int) Math.max(0, length - items.size()), Json.Word.NULL));
    return copy;
  }

  /** The value without JSON nulls in its objects, and perhaps its arrays and what is left empty. */
  public static Json stripNulls(Json value, boolean inArrays, boolean empties) {
    if (value instanceof Json.Members object) {
      List<Json.Member> kept = new ArrayList<>();
      for (Json.Member member : object.members()) {
        kept.add(new Json.Member(member.key(), stripNulls(member.value(), inArrays, empties)));
      }
      kept.removeIf(member -> member.value() == Json.Word.NULL);
      return empties && kept.isEmpty() ? Json.Word.NULL : new Json.Members(kept);
    }
    if (value instanceof Json.Array array) {
      List<Json> kept = new ArrayList<>();
      for (Json item : array.items()) {
        Json stripped = stripNulls(item, inArrays, empties);
        if (stripped != Json.Word.NULL || !inArrays) {
          kept.add(
              stripped == Json.Word.NULL && item instanceof Json.Members
                  ? new Json.Members(List.of())
                  : stripped);
        }
      }
      return empties && inArrays && kept.isEmpty() ? Json.Word.NULL : new Json.Array(kept);
    }
    return value;
  }
}
