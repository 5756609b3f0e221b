package dev.slotwise;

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
 * Doubles are multiples of a quarter, so that their sums do not depend on the order of adding.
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

  private static final String COLUMNS =
      "id BIGINT NOT NULL, k BIGINT, g BIGINT, n BIGINT, d DECIMAL(12,2), w DECIMAL(28,4), f DOUBLE, s VARCHAR, t VARCHAR, dt DATE, b BOOLEAN";

  private final Random random;

  RandomTables(Random random) {
    this.random = random;
  }

  /** Fills DuckDB and has it write each table to {@code NAME.parquet} in a folder. */
  List<String> create(Statement duck, Path folder) throws SQLException {
    Map<String, Integer> sizes =
        new TreeMap<>(Map.of("big", 9000, "mid", 1200, "few", 30, "nil", 0));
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
            random.nextBoolean());
    return id
        + ","
        + values
            .map(value -> random.nextInt(16) == 0 ? "NULL" : value.toString())
            .collect(Collectors.joining(","));
  }

  private String word() {
    return WORDS.get(random.nextInt(WORDS.size()));
  }
}
