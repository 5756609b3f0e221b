package dev.slotwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.cli.run.Screen;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandTest {
  private static final String AWKWARD =
      "SELECT * FROM (VALUES (1, 'a,\"b\"', 1.50), (2, '', NULL), (3, NULL, -0.25), (4, 'x\n\u65e5\u672c', 100)) t(id, s, n) ORDER BY id";

  private record Call(int status, String out, String err) {}

  private static Call piped(String input, String... arguments) {
    return piped(new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), arguments);
  }

  private static Call piped(InputStream in, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    java.io.StringWriter err = new java.io.StringWriter();
    int status =
        new Command(new Streams(in, out, new PrintWriter(err), Screen.NONE, () -> null))
            .run(arguments);
    return new Call(status, out.toString(StandardCharsets.UTF_8), err.toString());
  }

  private static Call call(String... arguments) {
    return piped("", arguments);
  }

  @Test
  void csvQuotesWhatItMust() {
    assertThat(call("--format", "csv", "-c", AWKWARD))
        .isEqualTo(
            new Call(
                0,
                "id,s,n\n1,\"a,\"\"b\"\"\",1.50\n2,\"\",\n3,,-0.25\n4,\"x\n\u65e5\u672c\",100.00\n",
                ""));
    assertThat(call("--format", "csv", "-c", "SELECT 1 AS a LIMIT 0").out()).isEqualTo("a\n");
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT 41 + 1, 0, S00: Output",
    "SELECT 1 / (x - 1) FROM (VALUES (1)) t(x), 1, Division by zero",
    "SELECT missing, 1, Unknown column"
  })
  void theLastStatementIsDescribedAlsoWhenItFails(
      String sql, int status, String shown, @TempDir Path folder) throws IOException {
    Path json = folder.resolve("job.json");
    Path page = folder.resolve("job.html");
    Call call =
        call("--job-json", json.toString(), "--report", page.toString(), "-c", "SELECT 7; " + sql);
    assertThat(call.status()).isEqualTo(status);
    assertThat(Files.readString(json)).contains("job_2", sql, shown).doesNotContain("job_1");
    assertThat(Files.readString(page)).startsWith("<!DOCTYPE html>").contains(sql, shown);
  }

  @Test
  void jsonIsAnArrayOfObjects() {
    assertThat(call("--format=json", "-c", AWKWARD).out())
        .isEqualTo(
            """
            [
            {"id":1,"s":"a,\\"b\\"","n":1.50},
            {"id":2,"s":"","n":null},
            {"id":3,"s":null,"n":-0.25},
            {"id":4,"s":"x\\n\u65e5\u672c","n":100.00}
            ]
            """);
    assertThat(
            call(
                    "--format",
                    "json",
                    "-c",
                    "SELECT TRUE AS a, CAST('inf' AS FLOAT64) AS a; SELECT 1 LIMIT 0")
                .out())
        .isEqualTo("[\n{\"a\":true,\"a_1\":\"inf\"}\n]\n[]\n");
  }

  @Test
  void aTableIsAligned() {
    Call call = call("-c", AWKWARD);
    assertThat(call.out())
        .isEqualTo(
            """
            id | s       |      n
            ---+---------+-------
             1 | a,"b"   |   1.50
             2 |         |   NULL
             3 | NULL    |  -0.25
             4 | x\\n\u65e5\u672c | 100.00
            """);
    assertThat(call.err()).startsWith("4 rows");
    assertThat(call("-c", "SELECT x FROM generate_series(1, 2500) r(x)").out()).hasLineCount(2502);
    assertThat(call("-c", "EXPLAIN SELECT 1").out())
        .startsWith("S00: Output")
        .doesNotContain("\\n");
  }

  @Test
  void commandsAndFilesRunInTheOrderGiven(@TempDir Path folder) throws IOException {
    String file =
        Files.writeString(
                folder.resolve("a.sql"), "\uFEFFINSERT INTO t SELECT x * 2 FROM t; -- twice\n")
            .toString();
    assertThat(
            call(
                "--format",
                "csv",
                "-c",
                "CREATE TABLE t AS SELECT 1 AS x",
                "-f",
                file,
                "-c",
                "-- first\nSELECT SUM(x) AS s FROM t",
                "-f",
                file,
                "-c",
                "SELECT SUM(x) AS s FROM t"))
        .isEqualTo(new Call(0, "s\n3\ns\n9\n", ""));
  }

  @Test
  void aFailureStopsTheScriptAndShowsItsPlace() {
    Call call = piped("SELECT 1 AS a;\nSELECT nope;\nSELECT 3;", "--format", "csv");
    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out()).isEqualTo("a\n1\n");
    assertThat(call.err())
        .startsWith("Error 42703: Line 2, column 8")
        .endsWith("  SELECT nope;\n         ^\n");
  }

  @Test
  void aFailureAtRunTimeNamesItsStatement() {
    assertThat(call("--format", "csv", "-c", "SELECT 1; SELECT 1 /\n 0").err())
        .startsWith("Error 22012: ")
        .endsWith("  in statement 2: SELECT 1 / 0\n");
  }

  @ParameterizedTest
  @CsvSource({
    "--nope, --nope",
    "--format xml, xml",
    "--set slots, slots",
    "--set slot=1, Did you mean slots?",
    "--set memory_limit=1MB, 16MB",
    "-f missing.sql, missing.sql",
    "src, not a Slotwise database",
    "--job-json missing/job.json, no folder",
    "--report src, is a folder"
  })
  void aWrongCallRunsNothing(String arguments, String hint) {
    Call call =
        call(
            Stream.concat(Stream.of("-c", "SELECT 1"), Stream.of(arguments.split(" ")))
                .toArray(String[]::new));
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.out()).isEmpty();
    assertThat(call.err()).contains(hint).doesNotContain("Exception");
  }

  @Test
  void aFolderKeepsWhatWasCommittedAndEachChangeIsCounted(@TempDir Path folder) {
    Call first =
        call(
            folder.toString(),
            "-c",
            """
            CREATE TABLE t AS SELECT x FROM generate_series(1, 1500) r(x);
            UPDATE t SET x = 0 WHERE x = 1; delete FROM t WHERE x > 2; ALTER TABLE t ADD COLUMN y BOOL;
            BEGIN; TRUNCATE TABLE t""");
    assertThat(first.err().replaceAll(" \\(.*", ""))
        .isEqualTo(
            """
            1,500 rows written
            1 row updated
            1,498 rows deleted
            OK
            OK
            2 rows deleted
            Warning: the transaction had no COMMIT, so its changes are dropped.
            """);
    assertThat(call(folder.toString(), "--format=csv", "-c", "SELECT x FROM t ORDER BY x"))
        .isEqualTo(new Call(0, "x\n0\n2\n", ""));
  }

  @Test
  void warningsGoToStandardErrorInEveryFormat(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "Sales report\n\na,b\n1,2\n6,7\n");
    Call call = call("--format=csv", "-c", "SELECT SUM(a) AS s FROM '" + file + "'");
    assertThat(call.out()).isEqualTo("s\n7\n");
    assertThat(call.err()).startsWith("Warning: ").contains("a.csv");
  }

  @Test
  void recordsShowEveryValueWhole() {
    assertThat(call("--format", "records", "-c", AWKWARD + " LIMIT 2 OFFSET 2").out())
        .isEqualTo(
            """
            -- row 1
            id | 3
            s  | NULL
            n  | -0.25
            -- row 2
            id | 4
            s  | x
               | 日本
            n  | 100.00
            """);
  }

  @Test
  void aPipedStatementRunsBeforeMoreIsRead() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<String> printedAtEachRead = new ArrayList<>();
    Iterator<String> parts =
        List.of("SELECT 1 AS a;", "SELECT ';", "' AS b; SELECT 3 AS c").iterator();
    InputStream in =
        new ByteArrayInputStream(new byte[0]) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            printedAtEachRead.add(out.toString(StandardCharsets.UTF_8));
            byte[] part = (parts.hasNext() ? parts.next() : "").getBytes(StandardCharsets.UTF_8);
            return new ByteArrayInputStream(part).read(bytes, offset, length);
          }
        };
    PrintWriter err = new PrintWriter(Writer.nullWriter());
    assertThat(new Command(new Streams(in, out, err, Screen.NONE, () -> null)).run("--format=csv"))
        .isZero();
    assertThat(printedAtEachRead).containsExactly("", "a\n1\n", "a\n1\n", "a\n1\nb\n;\n");
    assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo("a\n1\nb\n;\nc\n3\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFSELECT 'é;''' AS a; -- ;\n/* ; */ ;; SELECT 2 /*/;*/ -1 AS `b;`;\r\n SELECT '😀' AS c; SELECT nope",
        "#standardSQL\nSELECT \"a\\\";\" AS a;\nSELECT '''b';''' AS b; SELECT r';' AS c;\n\nSELECT nope;",
        "SELECT 1 AS \"a\\\"; SET dialect = 'googlesql'; SELECT \"\\\";\" AS b; SELECT 1 / 0; SELECT 2;",
        "SELECT 1 AS a;\nSELECT 'open; SELECT 2;"
      })
  void inputThatArrivesByteByByteMeansWhatTheWholeTextDoes(String script) {
    Call whole = call("--format=csv", "-c", script.replace("\uFEFF", ""));
    InputStream slow =
        new ByteArrayInputStream(script.getBytes(StandardCharsets.UTF_8)) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            return super.read(bytes, offset, 1);
          }
        };
    for (Call call : List.of(piped(slow, "--format=csv"), piped(script, "--format=csv"))) {
      assertThat(call.status()).isEqualTo(1);
      assertThat(call.out()).isNotEmpty().isEqualTo(whole.out());
      assertThat(call.err().lines().filter(line -> line.matches("Error.*|  in statement.*")))
          .containsExactlyElementsOf(
              whole
                  .err()
                  .lines()
                  .filter(line -> line.matches("Error.*|  in statement.*"))
                  .toList());
    }
  }

  @Test
  void pipedBytesThatAreNotUtf8StopTheInputWhereTheyAre() {
    byte[] input = "SELECT 1 AS a;\nSELECT\n'é';".getBytes(StandardCharsets.ISO_8859_1);
    assertThat(piped(new ByteArrayInputStream(input), "--format=csv"))
        .isEqualTo(new Call(1, "a\n1\n", "Error: The input is not UTF-8, at line 3\n"));
  }

  @Test
  void aCaretAllowsForWideCharactersAndAMessageCannotCommandTheTerminal() {
    assertThat(call("-c", "SELECT '日本\033[2J', nope").err())
        .endsWith("  SELECT '日本\\x1b[2J', nope\n" + " ".repeat(24) + "^\n");
  }

  @Test
  void theTrainingRunsWithoutAnError(@TempDir Path folder) throws IOException {
    assertThat(Training.run(folder)).doesNotContain("Error").contains("rows");
  }
}
