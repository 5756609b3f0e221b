package dev.slotwise.exec.compile;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;

/**
 * Code for one value in a group's row, against an input of {@code inputWidth} bytes as {@link
 * Code#readRaw} gives it.
 */
record Cell(Type type, String address, int inputWidth) {
  String equalTo(String input) {
    if (type.kind().isView()) {
      return "Views.equal(" + address + ", " + input + ")";
    }
    if (type.kind() == Kind.FLOAT64) {
      return "Hashing.word(OffHeap.getDouble(" + address + ")) == Hashing.word(" + input + ")";
    }
    return compare("==", input);
  }

  /** The condition that the cell is on the given side of the input. Not for FLOAT64. */
  String compare(String operator, String input) {
    if (type.kind().isView()) {
      return "Views.compare(" + address + ", " + input + ") " + operator + " 0";
    }
    return type.maxWidth() == 16
        ? "Intrinsics.compare128("
            + address
            + ", "
            + high(input)
            + ", "
            + low(input)
            + ") "
            + operator
            + " 0"
        : "OffHeap.getLong(" + address + ") " + operator + " " + low(input);
  }

  String store(String input) {
    if (type.kind().isView()) {
      return "Views.copy("
          + input
          + ", "
          + address
          + "); Views.own("
          + address
          + ", context.arena());";
    }
    if (type.kind() == Kind.FLOAT64) {
      return "OffHeap.putDouble(" + address + ", " + input + ");";
    }
    return "OffHeap.putLong("
        + address
        + ", "
        + low(input)
        + ");"
        + (type.maxWidth() == 16
            ? "OffHeap.putLong(" + address + " + 8, " + high(input) + ");"
            : "");
  }

  String low(String input) {
    return inputWidth == 16 ? "OffHeap.getLong(" + input + ")" : input;
  }

  String high(String input) {
    return inputWidth == 16 ? "OffHeap.getLong(" + input + " + 8)" : "(" + input + " >> 63)";
  }
}
