package dev.slotwise.exec.function;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** How the precision and scale of a DECIMAL result follow from the arguments' types. */
public enum DecimalRule {
  /** The type of the first DECIMAL argument. */
  FIRST;

  Type apply(List<Type> arguments) {
    return arguments.stream()
        .filter(type -> type.kind() == Kind.DECIMAL)
        .findFirst()
        .orElse(Type.NUMERIC);
  }
}
