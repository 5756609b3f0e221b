package dev.slotwise.exec.format.set;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the type that holds the values of two files' columns without loss. */
final class CommonType {
  private static final int DIGITS_OF_INT64 = 19;

  private CommonType() {}

  /**
   * Null if there is none. An INT64 fits a FLOAT64 only up to 2^53, which is checked as it is read.
   */
  static @Nullable Type of(Type left, Type right) {
    Set<Kind> kinds = EnumSet.of(left.kind(), right.kind());
    if (left.equals(right)) {
      return left;
    } else if (Set.of(Kind.INT64, Kind.DECIMAL).containsAll(kinds)) {
      int scale = Math.max(left.scale(), right.scale());
      int precision = Math.max(wholeDigits(left), wholeDigits(right)) + scale;
      return precision <= Type.MAX_PRECISION ? Type.decimal(precision, scale) : null;
    } else if (kinds.equals(Set.of(Kind.INT64, Kind.FLOAT64))) {
      return Type.FLOAT64;
    } else if (kinds.equals(Set.of(Kind.DATE, Kind.DATETIME))) {
      return Type.DATETIME;
    } else if (Set.of(Kind.STRING, Kind.JSON, Kind.BYTES).containsAll(kinds)) {
      return kinds.contains(Kind.BYTES) ? Type.BYTES : Type.STRING;
    } else if (kinds.equals(Set.of(Kind.ARRAY))) {
      Type element = of(left.element(), right.element());
      return element == null ? null : Type.array(element);
    }
    return kinds.equals(Set.of(Kind.STRUCT)) ? ofStructs(left, right) : null;
  }

  private static int wholeDigits(Type type) {
    return type.kind() == Kind.INT64 ? DIGITS_OF_INT64 : type.precision() - type.scale();
  }

  private static @Nullable Type ofStructs(Type left, Type right) {
    List<String> names = new ArrayList<>(left.fieldNames());
    List<Type> types = new ArrayList<>(Field.types(left.fields()));
    for (int i = 0; i < right.fields().size(); i++) {
      int match = match(right, i, left);
      if (match < 0) {
        names.add(right.fields().get(i).name());
        types.add(right.item(i));
      } else {
        Type common = of(types.get(match), right.item(i));
        if (common == null) {
          return null;
        }
        types.set(match, common);
      }
    }
    return Type.struct(names, types);
  }

  /**
   * The position in {@code other} of a struct's field, or -1. Fields of one name, in any letter
   * case, are paired in order.
   */
  static int match(Type struct, int field, Type other) {
    String name = struct.fields().get(field).name();
    long earlier =
        struct.fields().stream().limit(field).filter(f -> f.name().equalsIgnoreCase(name)).count();
    return IntStream.range(0, other.fields().size())
        .filter(i -> other.fields().get(i).name().equalsIgnoreCase(name))
        .skip(earlier)
        .findFirst()
        .orElse(-1);
  }
}
