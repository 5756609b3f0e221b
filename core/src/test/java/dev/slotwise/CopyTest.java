package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** COPY TO and COPY FROM. */
final class CopyTest extends FilesFixture {
  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "arrows", "csv", "jsonl"})
  void orderIsKeptAndNoRowIsLost(String ending) {
    String numbers = "SELECT x FROM generate_series(1, 150000) r(x)";
    assertThat(run("COPY (%s ORDER BY x DESC) TO '~/sorted.%s'".formatted(numbers, ending)))
        .isEqualTo(150_000);
    long expected = 150_000;
    try (Result result = session.query(placed("SELECT x FROM '~/sorted." + ending + "'"))) {
      for (Row row : result) {
        expected -= row.getLong(0) == expected ? 1 : 0;
      }
    }
    assertThat(expected).isZero();
    assertThat(run("COPY (%s WHERE x %% 3 = 0) TO '~/any.%s'".formatted(numbers, ending)))
        .isEqualTo(50_000);
    assertThat(read("SELECT COUNT(*), SUM(x) FROM '~/any." + ending + "'"))
        .containsExactly("[50000, 3750075000]");
  }

  @Test
  void aLimitEndsASortedCopy() {
    assertThat(
            run(
                "COPY (SELECT x FROM generate_series(1, 200000) r(x) ORDER BY -x LIMIT 120000 OFFSET 1) TO '~/t.parquet'"))
        .isEqualTo(120_000);
    assertThat(read("SELECT x FROM '~/t.parquet' LIMIT 2 OFFSET 119998"))
        .containsExactly("[80001]", "[80000]");
  }

  @Test
  void tablesColumnsOptionsAndParameters() {
    run("CREATE TABLE t AS SELECT 1 AS \"a \"\"b\", 'x' AS c");
    run("COPY t TO '~/t.data' WITH (FORMAT parquet, COMPRESSION 'ZSTD', row_group_size = 10)");
    assertThat(columns("'~/t.data'")).containsExactly("a \"b INT64", "c STRING");
    run("COPY t (c) TO '~/t.data' (format => 'arrow', stream)");
    assertThat(read("SELECT * FROM '~/t.data'")).containsExactly("[x]");
    session.execute(
        placed("COPY (SELECT ? AS n, 2 AS N, ')' FROM t WHERE FALSE) TO '~/t.parquet'"), 5);
    assertThat(columns("'~/t.parquet'")).hasSize(3).startsWith("n INT64", "N_1 INT64");
    run("COPY t TO '~/t.data' CSV HEADER DELIMITER AS ';'");
    assertThat(folder.resolve("t.data")).content().endsWith(";c\n1;x\n");
    assertThat(read("EXPLAIN COPY t TO '~/never.parquet'")).hasSize(1);
    assertThat(listing()).containsExactly("t.data", "t.parquet");
  }

  @Test
  void mistakesAreNamedAndLeaveNothing() {
    assertFails("22023", placed("COPY (SELECT 1) TO '~/a.parquet' (compression bzip)"))
        .hasMessageContainingAll("bzip", "snappy");
    assertFails("22023", placed("COPY (SELECT 1) TO '~/a.arrow' (header)"))
        .hasMessageContaining("no option 'header'");
    assertFails("0A000", placed("COPY (SELECT 1) TO '~/a.xlsx'")).hasMessageContaining("xlsx");
    assertFails("0A000", placed("COPY (SELECT 1 AS a) TO '~/a' (PARTITION_BY (a))"));
    assertFails("0A000", "COPY (SELECT 1) TO STDOUT");
    assertFails("58030", placed("COPY (SELECT 1) TO '~/none/a.parquet'"))
        .hasMessageContaining("folder does not exist");
    assertFails("58030", placed("COPY (SELECT 1) TO '~' (FORMAT parquet)"))
        .hasMessageContaining("it is a folder");
    assertFails("42601", "COPY (SELECT (1) TO 'a.parquet'");
    assertFails("42P01", "\nCOPY none TO 'a.parquet'")
        .hasMessageStartingWith("Line 2, column 6: Unknown table none");
    assertThat(listing()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv"})
  void theOldFileOutlivesFailureAndCancellation(String ending) throws IOException {
    save("t." + ending, "SELECT 7 AS n");
    assertFails(
        "22012",
        placed(
            "COPY (SELECT 1 / (300000 - x) FROM generate_series(1, 400000) r(x)) TO '~/t."
                + ending
                + "'"));
    Job job =
        session.submit(
            placed(
                "COPY (SELECT x FROM generate_series(1, 100000000000000) r(x) WHERE x % 100000 = 0) TO '~/t."
                    + ending
                    + "'"));
    assertThat(read("SELECT * FROM '~'")).containsExactly("[7]");
    job.cancel();
    assertFails("57014", job::await);
    until(() -> listing().size() == 1);
    assertThat(read("SELECT * FROM '~/t." + ending + "'")).containsExactly("[7]");
  }

  @Test
  void aFileIsReplacedThroughItsLinkAndKeepsItsPermissions() throws IOException {
    save("t.parquet", "SELECT 7 AS n");
    Path link = Files.createSymbolicLink(folder.resolve("link.parquet"), Path.of("t.parquet"));
    Files.setPosixFilePermissions(link, PosixFilePermissions.fromString("rw-------"));
    run("COPY (SELECT n + 1 AS n FROM '~/t.parquet') TO '~/link.parquet'");
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(link)))
        .isEqualTo("rw-------");
    assertThat(read("SELECT * FROM '~/t.parquet'")).containsExactly("[8]");
  }

  @Test
  void aSmallLimitShrinksRowGroups() {
    try (Slotwise small = Slotwise.builder().slots(2).memoryLimit("16MB").open();
        Session other = small.session()) {
      String query =
          "SELECT x, REPEAT(TO_HEX(MD5(CAST(x AS STRING))), 30) AS s FROM generate_series(1, 30000) r(x)";
      for (String ending : List.of("parquet' (COMPRESSION none)", "arrow'")) {
        assertThat(other.execute(placed("COPY (" + query + ") TO '~/t." + ending)))
            .isEqualTo(30_000);
      }
      for (String name : listing()) {
        assertThat(rows(other.query(placed("SELECT SUM(LENGTH(s)) FROM '~/" + name + "'"))))
            .containsExactly("[28800000]");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void aTableIsFilledByNameInItsOwnTypes(String ending) throws IOException {
    run(
        "CREATE TABLE t (zip STRING, price DECIMAL(30,10), year INT64, note STRING DEFAULT 'none')");
    save("year=2024/t." + ending, "SELECT 12345678901234567890.0123456789 AS PRICE, '1e3' AS zip");
    assertThat(run("COPY t FROM '~/*/*." + ending + "'")).isEqualTo(1);
    assertThat(read("SELECT * FROM t"))
        .containsExactly("[1e3, 12345678901234567890.0123456789, 2024, none]");
  }

  @Test
  void aFileWithNoHeaderLosesNoRowToTheTablesTypes() throws IOException {
    run("CREATE TABLE t (a STRING, b STRING)");
    Files.writeString(folder.resolve("t.csv"), "1.50,x\n2,y\n");
    assertThat(run("COPY t FROM '~/t.csv'")).isEqualTo(2);
    assertThat(read("SELECT * FROM t ORDER BY a")).containsExactly("[1.50, x]", "[2, y]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void aTableComesBackThroughAFile(String ending) {
    run(
        """
        CREATE TABLE t AS SELECT x > 1 AS b, x AS i, x / 3 AS f, NUMERIC '0.000000001' * x AS n, IF(x = 1, '', NULL) AS s, FROM_HEX('00ff') AS y,
          DATE '0001-01-01' AS d, TIME '23:59:59.999999' AS t, DATETIME '9999-12-31 23:59:59' AS dt,
          TIMESTAMP '2024-01-02 03:04:05.5+01' AS ts, INTERVAL -1 MONTH + INTERVAL x SECOND AS v, JSON '{"a":[1]}' AS j,
          [STRUCT(x AS "a b", ['q', NULL] AS c)] AS a
        FROM generate_series(1, 2) r(x)""");
    run("CREATE TABLE u AS SELECT * FROM t WHERE FALSE");
    run("COPY t TO '~/t." + ending + "'");
    run("COPY u FROM '~/t." + ending + "'");
    String all = "SELECT TO_JSON_STRING(r) FROM %s r ORDER BY i";
    assertThat(read(all.formatted("u"))).hasSize(2).isEqualTo(read(all.formatted("t")));
  }

  @Test
  void otherNamesAreMatchedByPositionOrRefused() throws IOException {
    run("CREATE TABLE t (a STRING, b STRING NOT NULL)");
    save("t.parquet", "SELECT 'p' AS x, 'q' AS y");
    Files.writeString(folder.resolve("it's.csv"), "r|s\nt|u\n");
    run("COPY t (b, a) FROM '~/t.parquet'");
    assertFails("22P04", placed("COPY t FROM '~/it''s.csv'")).hasMessageContaining("HEADER");
    run("COPY t FROM '~/it''s.csv' (HEADER FALSE, DELIMITER '|')");
    assertThat(read("SELECT * FROM t ORDER BY a")).containsExactly("[q, p]", "[r, s]", "[t, u]");
    assertFails("42000", placed("COPY t (a) FROM '~/t.parquet'"))
        .hasMessageContaining("has 2 columns");
    save("t.jsonl", "SELECT 'p' AS a, 'q' AS y");
    assertFails("42703", placed("COPY t FROM '~/t.jsonl'")).hasMessageContaining("key y");
    save("t.arrow", "SELECT 'p' AS a");
    assertFails("23502", placed("COPY t FROM '~/t.arrow'"));
    assertFails("42P01", placed("COPY t FROM '~/none.csv'"))
        .hasMessageStartingWith("Line 1, column 13: There is no file");
  }
}
