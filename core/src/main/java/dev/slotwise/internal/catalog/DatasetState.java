package dev.slotwise.internal.catalog;

import dev.slotwise.planner.catalog.Routine;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a dataset holds at one moment, by folded name. The maps are never changed. */
public record DatasetState(
    DatasetName name,
    Map<String, Member> members,
    Map<String, Routine> functions,
    @Nullable String description) {
  static DatasetState empty(DatasetName name) {
    return new DatasetState(name, Map.of(), Map.of(), null);
  }

  boolean isEmpty() {
    return members.isEmpty() && functions.isEmpty();
  }

  /** With a null member, without that name. */
  DatasetState withMember(String member, @Nullable Member value) {
    return new DatasetState(name, with(members, member, value), functions, description);
  }

  /** With a null function, without that name. */
  DatasetState withFunction(String function, @Nullable Routine value) {
    return new DatasetState(name, members, with(functions, function, value), description);
  }

  DatasetState withDescription(@Nullable String text) {
    return new DatasetState(name, members, functions, text);
  }

  private static <T> Map<String, T> with(Map<String, T> old, String name, @Nullable T value) {
    Map<String, T> copy = new HashMap<>(old);
    if (value == null) {
      copy.remove(DatasetName.fold(name));
    } else {
      copy.put(DatasetName.fold(name), value);
    }
    return copy;
  }
}
