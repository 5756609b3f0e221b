package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.BitSet;

/** The body of one generated method. The current row's position is always called {@code p}. */
final class Code {
  final KernelSource source;

  private final StringBuilder prologue = new StringBuilder(256);
  private final StringBuilder body = new StringBuilder(512);
  private final BitSet declared = new BitSet();

  Code(KernelSource source) {
    this.source = source;
  }

  Code line(String statement) {
    body.append(statement).append('\n');
    return this;
  }

  /** Opens the loop over the batch's rows, in which {@code i} counts them. */
  Code openLoop() {
    return openLoop("0", "count");
  }

  /** Opens a loop over some of the rows. */
  Code openLoop(String from, String to) {
    String position = source.sample.selection() == null ? "i" : "positions[i]";
    return line("for (int i = " + from + "; i < " + to + "; i++) { int p = " + position + ";");
  }

  /** Declares a variable and returns its name. */
  String let(String javaType, String value) {
    String name = source.newName("v");
    body.append(javaType).append(' ').append(name).append(" = ").append(value).append(";\n");
    return name;
  }

  /** Declares a variable that is set once, before any loop. */
  String hoist(String javaType, String value) {
    String name = source.newName("c");
    prologue.append(javaType).append(' ').append(name).append(" = ").append(value).append(";\n");
    return name;
  }

  /** The name of a long argument. */
  String argument(int index) {
    if (!declared.get(index)) {
      declared.set(index);
      prologue.append("long a").append(index).append(" = longs[").append(index).append("];\n");
    }
    return "a" + index;
  }

  String constant(long value) {
    return argument(source.addLong(value));
  }

  String constant(Class<?> type, Object value) {
    String name = type.getCanonicalName();
    return hoist(name, "(" + name + ") objects[" + source.addObject(value) + "]");
  }

  String javaType(Type type) {
    return switch (type.kind()) {
      case BOOL -> "boolean";
      case FLOAT64 -> "double";
      case DECIMAL -> source.wide ? "Int128" : "long";
      default -> "long";
    };
  }

  /** A harmless value for a variable that is NULL. */
  String zero(Type type) {
    return switch (javaType(type)) {
      case "boolean" -> "false";
      case "double" -> "0.0";
      case "Int128" -> "Int128.ZERO";
      default -> "0L";
    };
  }

  /** Reads a column as {@link #javaType} has it. */
  Value read(int column) {
    Vector vector = source.sample.column(column);
    Type type = vector.type();
    if (type.kind() == Kind.DECIMAL && vector.valueWidth() == 16) {
      assert source.wide;
      Value address = address(column);
      return new Value(
          let(
              "Int128",
              guard(address, "Int128.ZERO", "Intrinsics.getInt128(" + address.code() + ")")),
          address.isNull());
    }
    Value raw = readRaw(column);
    return switch (javaType(type)) {
      case "boolean" -> new Value(let("boolean", raw.code() + " != 0"), raw.isNull());
      case "Int128" -> new Value(let("Int128", "Int128.of(" + raw.code() + ")"), raw.isNull());
      default -> raw;
    };
  }

  /**
   * Reads a column as it is stored: a double, a long for integers of up to 8 bytes, and the address
   * for anything of 16.
   */
  Value readRaw(int column) {
    Vector vector = source.sample.column(column);
    Value address = address(column);
    if (vector.valueWidth() == 16) {
      return address;
    }
    boolean floating = vector.type().kind() == Kind.FLOAT64;
    String load =
        (floating ? "OffHeap.getDouble" : "(long) " + getter(vector.valueWidth()))
            + "("
            + address.code()
            + ")";
    boolean followsCode = vector.form() == Vector.Form.DICTIONARY;
    return new Value(
        let(
            floating ? "double" : "long",
            followsCode ? guard(address, floating ? "0.0" : "0L", load) : load),
        address.isNull());
  }

  private Value address(int column) {
    Vector vector = source.sample.column(column);
    int first = source.columnArguments(column);
    String position = vector.form() == Vector.Form.CONSTANT ? "0" : "p";
    String isNull =
        vector.mayHaveNulls()
            ? let("boolean", "!Validity.isValid(" + argument(first + 1) + ", " + position + ")")
            : Value.NEVER;
    String address = argument(first) + " + " + vector.width() + "L * " + position;
    if (vector.form() == Vector.Form.DICTIONARY) {
      String mask = vector.width() == 1 ? " & 0xFF" : vector.width() == 2 ? " & 0xFFFF" : "";
      address =
          argument(first + 2)
              + " + "
              + vector.valueWidth()
              + "L * ("
              + getter(vector.width())
              + "("
              + address
              + ")"
              + mask
              + ")";
    }
    return new Value(let("long", address), isNull);
  }

  private static String guard(Value value, String ifNull, String otherwise) {
    return value.nullable() ? value.isNull() + " ? " + ifNull + " : " + otherwise : otherwise;
  }

  private static String getter(int width) {
    return switch (width) {
      case 1 -> "OffHeap.getByte";
      case 2 -> "OffHeap.getShort";
      case 4 -> "OffHeap.getInt";
      default -> "OffHeap.getLong";
    };
  }

  String text() {
    return prologue.toString() + body;
  }
}
