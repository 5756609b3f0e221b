package dev.slotwise.exec.run;

import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded rows with NULLs, duplicates, hot keys and extreme values. */
final class Data {
  static final Type MONEY = Type.decimal(15, 2);
  static final Type WIDE = Type.decimal(38, 2);
  static final List<Type> TYPES =
      List.of(Type.INT64, Type.STRING, Type.FLOAT64, MONEY, WIDE, Type.DATE, Type.BOOL);

  private Data() {}

  /** Values from about {@code domain} distinct ones. */
  static ShiftingTable table(Random random, List<Type> types, int rows, int domain) {
    double nulls = random.nextBoolean() ? 0 : 0.1;
    double hot = random.nextInt(3) == 0 ? 0.6 : 0;
    List<List<Object>> result = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      List<Object> values = new ArrayList<>();
      for (Type type : types) {
        values.add(
            random.nextDouble() < nulls
                ? null
                : value(type, random.nextDouble() < hot ? 1 : random.nextInt(domain), domain));
      }
      result.add(values);
    }
    return new ShiftingTable(types, result);
  }

  /** The value with a given number. An odd domain has values that are far apart. */
  static Object value(Type type, int number, int domain) {
    long centred = number - 5L;
    long spread = domain % 2 == 0 ? centred : centred * centred * centred * 1_000_003;
    return switch (type.kind()) {
      case INT64 ->
          domain % 2 == 1 && number == 2
              ? Long.MIN_VALUE
              : domain % 2 == 1 && number == 3 ? Long.MAX_VALUE : spread;
      case STRING ->
          number == 0
              ? ""
              : number % 3 == 0
                  ? "a long prefix that many share é" + number
                  : number % 3 == 1 ? "k" + number : "1234567" + "\0".repeat(number % 9);
      case FLOAT64 -> number == 2 ? Double.NaN : centred / 4.0;
      case DECIMAL ->
          type.precision() > 18 && domain % 2 == 1 && number % 4 == 0
              ? BigDecimal.valueOf(centred, type.scale()).multiply(BigDecimal.TEN.pow(25))
              : BigDecimal.valueOf(centred * 37, type.scale());
      case DATE -> LocalDate.ofEpochDay(centred * 3);
      case BOOL -> number % 2 == 0;
      default -> throw new IllegalArgumentException(type.toString());
    };
  }

  /** Rows as sorted text, to compare as bags. */
  static List<String> bag(List<List<Object>> rows) {
    return rows.stream().map(String::valueOf).sorted().toList();
  }
}
