package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.spelling.DateOrder;
import dev.slotwise.exec.format.spelling.Spelling;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the JSON values at one place become.
 *
 * @param keys those of a STRUCT's fields
 * @param items one for each field of a STRUCT, or for the elements of an ARRAY
 */
record Target(Spelling spelling, Keys keys, List<Target> items) {
  static Target scalar(Spelling spelling) {
    return new Target(spelling, new Keys(false), List.of());
  }

  /** For a type that the user gave. */
  static Target given(Type type, @Nullable DateOrder order) {
    Keys keys = new Keys(true);
    for (int i = 0; type.kind() == Kind.STRUCT && i < type.fields().size(); i++) {
      keys.add(type.uniqueName(i));
    }
    return new Target(
        new Spelling(type, false, (byte) '.', true, order, null),
        keys,
        type.fields().stream().map(field -> given(field.type(), order)).toList());
  }

  Type type() {
    return spelling.type();
  }

  boolean isGuessed() {
    return spelling.guessed();
  }
}
