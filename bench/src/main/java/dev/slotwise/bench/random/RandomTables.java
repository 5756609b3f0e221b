package dev.slotwise.bench.random;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Random tables of one shape and four sizes, with NULLs, duplicates and, in the largest, a hot key.
 * Doubles are multiples of a quarter, so that their sums do not depend on the order of adding. The
 * last four columns hold the extremes of their types, and NaN.
 */
final class RandomTables {
  static final List<String> WORDS =
      List.of(
          "",
          "a",
          "ab",
          "b",
          "north",
          "South",
          "é€",
          "twelve_bytes",
          "thirteen_byte",
          "a long shared prefix ");

  static final List<String> EXTREME_INTEGERS =
      List.of(
          "9223372036854775807",
          "9223372036854775806",
          "-9223372036854775808",
          "-9223372036854775807",
          "4294967296",
          "2147483647",
          "-2147483648",
          "32768",
          "-129",
          "0",
          "-1",
          "1");
  static final List<String> EXTREME_DOUBLES =
      List.of(
          "NaN",
          "NaN",
          "inf",
          "-inf",
          "1.7976931348623157e308",
          "-1.7976931348623157e308",
          "5e-324",
          "0.0",
          "-0.0",
          "1.5");
  static final List<String> EXTREME_DECIMALS =
      List.of(
          "9".repeat(38),
          "-" + "9".repeat(38),
          "9223372036854775808",
          "-9223372036854775809",
          "18446744073709551616",
          "0",
          "-1");
  static final List<String> EXTREME_DATES =
      List.of("0001-01-01", "9999-12-31", "1970-01-01", "1969-12-31", "2000-02-29");

  private static final String COLUMNS =
      "id BIGINT NOT NULL, k BIGINT, g BIGINT, n BIGINT, d DECIMAL(12,2), w DECIMAL(28,4), f DOUBLE, s VARCHAR, t VARCHAR, dt DATE, b BOOLEAN, e BIGINT, r DOUBLE, m DECIMAL(38,0), far DATE";

  private final Random random;

  RandomTables(Random random) {
    this.random = random;
  }

  /** Fills DuckDB and has it write each table to {@code NAME.parquet} in a folder. */
  List<String> create(Statement duck, Path folder, int rows) throws SQLException {
    Map<String, Integer> sizes =
        new TreeMap<>(
            Map.of(
                "big",
                rows,
                "mid",
                Math.max(20, rows * 2 / 15),
                "few",
                Math.min(30, rows / 8),
                "nil",
                0));
    for (Map.Entry<String, Integer> table : sizes.entrySet()) {
      String name = table.getKey();
      duck.execute("CREATE TABLE " + name + " (" + COLUMNS + ")");
      if (table.getValue() > 0) {
        Path csv = folder.resolve(name + ".csv");
        write(csv, table.getValue());
        duck.execute(
            "COPY %s FROM '%s' (HEADER false, NULLSTR 'NULL', AUTO_DETECT false)"
                .formatted(name, csv));
      }
      duck.execute(
          "COPY %s TO '%s' (ROW_GROUP_SIZE 2048)"
              .formatted(name, folder.resolve(name + ".parquet")));
    }
    return List.copyOf(sizes.keySet());
  }

  private void write(Path csv, int rows) {
    try {
      Files.write(csv, IntStream.range(0, rows).mapToObj(id -> row(id, rows)).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String row(int id, int rows) {
    boolean hot = rows > 5000 && random.nextInt(5) == 0;
    // Only the last third is beyond 64 bits, so that batches of both widths meet.
    BigInteger wide = new BigInteger(id > rows * 2 / 3 && random.nextBoolean() ? 75 : 10, random);
    Stream<Object> values =
        Stream.of(
            hot ? 7 : random.nextInt(Math.min(rows, 700)) - 3,
            random.nextInt(6),
            random.nextInt() >> random.nextInt(11, 32),
            BigDecimal.valueOf(random.nextInt() >> random.nextInt(12, 28), 2),
            new BigDecimal(random.nextBoolean() ? wide : wide.negate(), 4),
            random.nextInt(-400, 400) / 4.0,
            word(),
            word() + word() + random.nextInt(8),
            LocalDate.of(1969, 6, 1).plusDays(id / 10 + random.nextInt(200)),
            random.nextBoolean(),
            oneOf(EXTREME_INTEGERS),
            oneOf(EXTREME_DOUBLES),
            oneOf(EXTREME_DECIMALS),
            oneOf(EXTREME_DATES));
    return id
        + ","
        + values
            .map(value -> random.nextInt(16) == 0 ? "NULL" : value.toString())
            .collect(Collectors.joining(","));
  }

  private String word() {
    return oneOf(WORDS);
  }

  private String oneOf(List<String> values) {
    return values.get(random.nextInt(values.size()));
  }
}
