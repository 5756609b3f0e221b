package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** CSV and JSON files through SQL. */
final class TextFilesTest extends ApiFixture {
  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return "'" + Files.writeString(folder.resolve(name), text) + "'";
  }

  private List<String> warnings(String sql) {
    try (Result result = session.query(sql)) {
      result.forEach(row -> {});
      return result.job().warnings();
    }
  }

  @Test
  void aJobWarnsOfWhatItReadsEveryTime() throws IOException {
    String file = write("a.csv", "Sales report\n\nid;qty\n1;NA\n2;5\n");
    for (int run = 0; run < 4; run++) {
      assertThat(warnings("SELECT SUM(qty) FROM " + file))
          .satisfiesExactly(
              title -> assertThat(title).contains("a.csv", "Sales report", "set skip"),
              word -> assertThat(word).contains("column qty has 'NA'"));
    }
    assertThat(warnings("SELECT id FROM " + file)).hasSize(1);
    assertThat(warnings("SELECT COUNT(*) FROM " + file)).hasSize(1);
    assertThat(warnings("CREATE TABLE t AS SELECT * FROM " + file)).hasSize(2);
    assertThat(warnings("SELECT * FROM t")).isEmpty();
    assertThat(warnings("SELECT * FROM read_csv(" + file + ", skip => 2, nullstr => 'NA')"))
        .isEmpty();
  }

  @Test
  void optionsNameTypesAsSqlDoes() throws IOException {
    String csv = write("a.csv", "order,unit price,tags\n01,1.5,\"[1,2]\"\n");
    String types = "'order INTEGER, \"unit price\" DECIMAL(10, 2), tags ARRAY<INT64>'";
    assertThat(
            rows(
                "SELECT \"order\" + 1, tags[OFFSET(1)] FROM read_csv(%s, types => %s)"
                    .formatted(csv, types)))
        .containsExactly("[2, 2]");
    assertFails("22023", "SELECT * FROM read_csv(%s, types => 'order STRNG')".formatted(csv))
        .hasMessageContainingAll("option types", "STRING");
    String escaped = write("b.csv", "n,s\nx,\"a!\"b\"\n");
    assertThat(rows("SELECT * FROM read_csv(%s, escape => '!', null => 'x')".formatted(escaped)))
        .containsExactly("[NULL, a\"b]");
    String json = write("events.log", "{\"u\":{\"x\":1,\"y\":[{\"z\":2},{\"z\":3}]}}\n");
    assertThat(rows("SELECT e.u.x, y.z FROM %s e, UNNEST(e.u.y) y ORDER BY 2".formatted(json)))
        .containsExactly("[1, 2]", "[1, 3]");
    assertThat(rows("SELECT * FROM read_json(%s, columns => 'u STRUCT<x STRING>')".formatted(json)))
        .containsExactly("[{\"x\":\"1\"}]");
  }

  @Test
  void aLastColumnOfNullsIsLoadedWithoutAHeader() throws IOException {
    session.execute("CREATE TABLE t (a INT64, b STRING)");
    session.execute("COPY t FROM " + write("nulls.csv", "1,\n2,\n"));
    session.execute("COPY t FROM " + write("trailing.csv", "3|x|\n"));
    assertThat(rows("SELECT * FROM t ORDER BY a"))
        .containsExactly("[1, NULL]", "[2, NULL]", "[3, x]");
  }

  @Test
  void slotsThatShareOneStreamReadEachRowOnce() throws IOException {
    StringBuilder text = new StringBuilder("n,s\n");
    for (int n = 1; n <= 25_000; n++) {
      text.append(n).append(",\"").append("line\n".repeat(20)).append("\"\n");
    }
    Path file = Files.writeString(folder.resolve("wide.csv"), text, StandardCharsets.UTF_16);
    for (int run = 0; run < 3; run++) {
      assertThat(rows("SELECT COUNT(*), SUM(n) FROM read_csv('" + file + "', sample_size => 9)"))
          .containsExactly("[25000, 312512500]");
    }
  }

  @Test
  void whatCopyWritesOnSeveralSlotsIsReadBack() {
    session.execute(
        """
        CREATE TABLE t AS SELECT x, IF(MOD(x, 7) = 0, NULL, REPEAT('a,"b"' || CHR(10), MOD(x, 3))) s,
          x / 8 f FROM generate_series(1, 30000) r(x) UNION ALL SELECT NULL, NULL, NULL""");
    String summary = "SELECT COUNT(*), SUM(x), COUNT(s), SUM(LENGTH(s)), SUM(f) FROM ";
    for (String name : List.of("t.csv", "t.tsv.gz", "t.json", "t.json.zst", "t.jsonl")) {
      String file = "'" + folder.resolve(name) + "'";
      session.execute("COPY t TO " + file);
      assertThat(rows(summary + file)).as(name).isEqualTo(rows(summary + "t"));
    }
  }
}
