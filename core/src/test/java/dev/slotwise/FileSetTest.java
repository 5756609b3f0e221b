package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several files as one table. */
final class FileSetTest extends FilesFixture {
  private long rowsScanned() {
    return session.lastStatistics().orElseThrow().stages().get(0).recordsRead();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void foldersBecomeTypedColumns(String ending) throws IOException {
    save(
        "t/year=2023/day=2023-01-31/city=S%C3%A3o%20Paulo%2F1+1/zip=00501/a." + ending,
        "SELECT 1 AS n");
    save("t/year=2024/day=2024-02-29/city=100%/zip=7/b." + ending, "SELECT 2 AS n");
    save("t/year=__HIVE_DEFAULT_PARTITION__/day=NULL/city=/c." + ending, "SELECT 3 AS n");
    Files.writeString(folder.resolve("t/_SUCCESS"), "");
    Files.writeString(folder.resolve("t/year=2023/.a.crc"), "x");
    assertThat(columns("'~/t'"))
        .containsExactly("n INT64", "year INT64", "day DATE", "city STRING", "zip STRING");
    assertThat(read("SELECT * FROM '~/t/**' ORDER BY n"))
        .containsExactly(
            "[1, 2023, 2023-01-31, São Paulo/1+1, 00501]",
            "[2, 2024, 2024-02-29, 100%, 7]",
            "[3, NULL, NULL, , NULL]");
    for (String filter :
        List.of(
            "year > 2023",
            "day = '2024-02-29'",
            "city = '100%'",
            "zip IN ('0', '7')",
            "year <> 2023",
            "EXTRACT(MONTH FROM day) = 2 OR city LIKE 'x%'")) {
      assertThat(read("SELECT SUM(n) FROM '~/t' WHERE " + filter)).containsExactly("[2]");
      assertThat(rowsScanned()).as(filter).isEqualTo(1);
    }
    assertThat(read("SELECT n FROM '~/t' WHERE n = 2 AND 1 / (year - 2023) > 0"))
        .containsExactly("[2]");
    assertThat(read("SELECT n FROM '~/t' WHERE year IS NULL")).containsExactly("[3]");
    assertThat(read("SELECT COUNT(year), MAX(year), COUNT(*) FROM '~/t'"))
        .containsExactly("[2, 2024, 3]");
  }

  @Test
  void optionsChangeWhatPathsAdd() throws IOException {
    save("k=1/a.parquet", "SELECT 1 AS n, 5 AS K");
    save("k=2/b.parquet", "SELECT 2 AS n");
    assertThat(read("SELECT * FROM '~' ORDER BY n")).containsExactly("[1, 5]", "[2, 2]");
    assertThat(columns("read_parquet('~/k=2', hive_partitioning => FALSE)"))
        .containsExactly("n INT64");
    assertThat(columns("read_parquet('~/k=2', hive_types_autocast => FALSE, filename => 'f')"))
        .containsExactly("n INT64", "k STRING", "f STRING");
    assertThat(
            read(
                "SELECT n, filename FROM read_parquet(['~/k=2/b.parquet', '~/k=1/*'], filename => TRUE)"))
        .containsExactlyInAnyOrder(placed("[2, ~/k=2/b.parquet]"), placed("[1, ~/k=1/a.parquet]"));
    assertFails("22023", placed("SELECT * FROM read_parquet('~', filename => 'N')"))
        .hasMessageContaining("already");
    assertFails("22023", placed("SELECT * FROM read_parquet('~', filenames => TRUE)"))
        .hasMessageContainingAll("filenames", "hive_partitioning");
    assertFails("42804", placed("SELECT * FROM read_parquet('~', union_by_name => FALSE)"))
        .hasMessageContainingAll("a.parquet", "b.parquet");
    assertFails("42804", "SELECT * FROM read_parquet([1])");
    assertFails("0A000", "SELECT * FROM 'file:///a.parquet'").hasMessageContaining("URL");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow"})
  void columnsAreMatchedByNameAndWidened(String ending) throws IOException {
    save(
        "a." + ending,
        """
        SELECT 1 AS id, -9223372036854775807 AS d, CAST(-1.5 AS DECIMAL(3,1)) AS e, 3 AS f, DATE '2024-01-02' AS t,
          [STRUCT(1 AS x, 'a' AS y), NULL] AS s, NULL AS z, 'only' AS a""");
    save(
        "b." + ending,
        """
        SELECT [STRUCT(TRUE AS w, 0.25 AS X)] AS s, 'z' AS z, DATETIME '2024-01-02 03:04:05' AS t, 5e-1 AS f,
          CAST(0.01 AS DECIMAL(2,2)) AS e, CAST(0.001 AS DECIMAL(3,3)) AS d, 2 AS ID""");
    assertThat(columns("'~'"))
        .containsExactly(
            "id INT64",
            "d DECIMAL(22,3)",
            "e DECIMAL(4,2)",
            "f FLOAT64",
            "t DATETIME",
            "s ARRAY<STRUCT<x DECIMAL(21,2), y STRING, w BOOL>>",
            "z STRING",
            "a STRING");
    // Often enough for the column cache to take over.
    for (int round = 0; round < 4; round++) {
      assertThat(read("SELECT * EXCEPT (s), TO_JSON_STRING(s) FROM '~' ORDER BY id"))
          .containsExactly(
              "[1, -9223372036854775807.000, -1.50, 3, 2024-01-02 00:00:00, NULL, only, [{\"x\":1,\"y\":\"a\",\"w\":null},null]]",
              "[2, 0.001, 0.01, 0.5, 2024-01-02 03:04:05, z, NULL, [{\"x\":\"0.25\",\"y\":null,\"w\":true}]]");
    }
    assertThat(
            read(
                "SELECT id FROM '~' WHERE d < 0 AND f > 2.5 AND t < DATETIME '2024-01-02 00:00:01'"))
        .containsExactly("[1]");
    save("c." + ending, "SELECT 9007199254740993 AS f");
    assertFails("22003", placed("SELECT SUM(f) FROM '~'"))
        .hasMessageContainingAll("c." + ending, "9007199254740993");
    save("c." + ending, "SELECT 'x' AS id");
    assertFails("42804", placed("SELECT 1 FROM '~'"))
        .hasMessageContainingAll("'id'", "INT64", "a." + ending, "STRING", "c." + ending);
  }

  @Test
  void aScanOfManyFilesHasFewOpen() throws IOException {
    save("0.parquet", "SELECT x FROM generate_series(1, 2000) r(x)");
    for (int i = 1; i < 1000; i++) {
      Files.copy(folder.resolve("0.parquet"), folder.resolve(i + ".parquet"));
    }
    var system = java.lang.management.ManagementFactory.getOperatingSystemMXBean();
    LongSupplier handles =
        () ->
            system instanceof com.sun.management.UnixOperatingSystemMXBean unix
                ? unix.getOpenFileDescriptorCount()
                : 0;
    long before = handles.getAsLong();
    try (Result result = session.query(placed("SELECT x FROM '~' WHERE x <= 10 OR x = 2000"))) {
      long rows = 0;
      for (Row row : result) {
        if (rows++ % 1000 == 0) {
          assertThat(handles.getAsLong()).as("at " + row).isLessThan(before + 200);
        }
      }
      assertThat(rows).isEqualTo(11_000);
    }
  }
}
