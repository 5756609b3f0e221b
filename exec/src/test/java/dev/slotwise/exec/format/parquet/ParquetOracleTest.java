package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads what DuckDB and other programs wrote, and compares values and statistics with DuckDB. */
final class ParquetOracleTest {
  private static final List<String> EVERY_TYPE =
      List.of(
          "n % 3 = 0",
          "(n % 256 - 128)::TINYINT",
          "(h % 4294967296 - 2147483648)::INT",
          "h % 4294967296 * 2147483647 * (n % 3 - 1)",
          "n // 700",
          "(h % 4294967296)::UINTEGER",
          "hash(n)",
          "(h % 1000 / 7)::FLOAT",
          "CASE n % 50 WHEN 7 THEN 'nan'::DOUBLE WHEN 9 THEN '-inf' ELSE h / 3 END",
          "(h % 20000 / 100 - 100)::DECIMAL(7,2)",
          "(h % 10000000000 / 1000)::DECIMAL(18,3)",
          "((n % 3 - 1)::HUGEINT * h * (n // 5000 * 1000000000 + 1))::DECIMAL(38,4)",
          "DATE '1969-01-01' + (h % 3000)::INT",
          "TIME '00:00:00' + to_microseconds(h % 86400000000)",
          "make_timestamp(h % 4000000000000000 - 2000000000000000)",
          "make_timestamp(h % 4000000000000 * 1000)::TIMESTAMP_MS",
          "make_timestamp(h % 4000000000000000)::TIMESTAMP_NS",
          "make_timestamp(h % 4000000000000000)::TIMESTAMPTZ",
          "['', 'a', 'größer', 'longer than twelve bytes'][n % 4 + 1]",
          "repeat('é', n % 3) || left(md5(n::VARCHAR), n % 33)",
          "'key ' || h % 300",
          "unhex(left(md5(n::VARCHAR), n % 16 * 2))",
          "md5(n::VARCHAR)::UUID",
          "range(h % 4)",
          "[[md5(n::VARCHAR), NULL], NULL, []][1:n % 4]",
          "{a: nullif(n % 3, 0), b: CASE WHEN h % 3 > 0 THEN {c: [h / 3], d: n % 2 = 0} END}",
          "MAP {'k': [n], 'l' || n % 7: NULL}");

  /** Each type twice: with no NULLs, and with scattered NULLs and a long stretch of them. */
  static String everyType(int rows) {
    StringJoiner select = new StringJoiner(", ");
    for (int i = 0; i < EVERY_TYPE.size(); i++) {
      select.add(EVERY_TYPE.get(i) + " AS full" + i);
      select.add(
          "CASE WHEN h % 5 > 0 AND n // 4200 <> 1 THEN " + EVERY_TYPE.get(i) + " END AS c" + i);
    }
    return "SELECT %s FROM (SELECT n, (hash(n) >> 1)::BIGINT AS h FROM range(%d) r(n))"
        .formatted(select, rows);
  }

  @ParameterizedTest
  @CsvSource({
    "snappy, V1, 13000, 122880",
    "zstd, V2, 13000, 122880",
    "gzip, V1, 2500, 2048",
    "lz4, V2, 2500, 2048",
    "uncompressed, V2, 1, 2048",
    "brotli, V1, 2500, 2048",
    "snappy, V1, 0, 2048"
  })
  void readsWhatDuckDbWrites(
      String codec, String version, int rows, int group, @TempDir Path folder) throws SQLException {
    try (Duck duck = new Duck()) {
      String options = "COMPRESSION %s, PARQUET_VERSION %s, ROW_GROUP_SIZE %d";
      Path file =
          duck.copy(
              everyType(rows),
              folder.resolve("t.parquet"),
              options.formatted(codec, version, group));
      Table table = ParquetTable.open(DataFile.of(file));
      assertThat(compare(duck, file, table, TableRows.allColumns(table))).isEqualTo(rows);
    }
  }

  @TestFactory
  Stream<DynamicTest> readsWhatOtherProgramsWrote() throws IOException {
    // ParquetValuesTest has the values of the files that DuckDB refuses or that we must.
    Set<String> noOracle =
        Set.of(
            "byte_stream_split_extended.gzip.parquet",
            "int96_from_spark.parquet",
            "map_no_value.parquet",
            "hadoop_lz4_compressed.parquet",
            "non_hadoop_lz4_compressed.parquet");
    try (Stream<Path> files = Files.list(shared())) {
      return files
          .filter(file -> !noOracle.contains(file.getFileName().toString()))
          .sorted()
          .toList()
          .stream()
          .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)));
    }
  }

  static Path shared() {
    Path folder = Path.of(System.getProperty("slotwise.shared", "shared"), "data", "parquet");
    assumeTrue(Files.isDirectory(folder), "shared data is absent: " + folder);
    return folder;
  }

  static void check(Path file) throws SQLException {
    Table table = ParquetTable.open(DataFile.of(file));
    // This one column holds a time in the year 52951, which no type of ours can.
    List<Integer> columns = new ArrayList<>(TableRows.allColumns(table));
    columns.removeIf(column -> table.fields().get(column).name().equals("ul_observation_date"));
    try (Duck duck = new Duck()) {
      compare(duck, file, table, columns);
    }
  }

  private static int compare(Duck duck, Path file, Table table, List<Integer> columns)
      throws SQLException {
    List<List<Object>> expected = duck.rows("'" + file + "'", table.fields(), columns);
    TableRows.assertSameRows(expected, TableRows.of(table, columns, List.of()));
    for (int seed = 0; seed < 3; seed++) {
      TableRows.assertSelectionsAgree(table, columns, expected, seed);
    }
    assertThat(table.statistics().rows()).isEqualTo(expected.size());
    for (int i = 0; i < columns.size(); i++) {
      ColumnStatistics statistics = table.statistics().columns().get(columns.get(i));
      long nulls = 0;
      for (List<Object> row : expected) {
        Object value = row.get(i);
        if (value == null) {
          nulls++;
        } else if (!value.equals(Double.NaN)
            && !new ColumnRange(0, value, value).overlaps(statistics.min(), statistics.max())) {
          throw new AssertionError(value + " is outside " + statistics);
        }
      }
      assertThat(statistics.nulls()).isIn(-1L, nulls);
    }
    return expected.size();
  }
}
