package dev.slotwise.exec.type;

import java.io.Serializable;
import java.util.List;

/** A named column. {@code nullable} is false only when a NULL is impossible. */
public record Field(String name, Type type, boolean nullable) implements Serializable {
  public static List<Type> types(List<Field> fields) {
    return fields.stream().map(Field::type).toList();
  }
}
