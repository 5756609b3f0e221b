package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Detection, options and errors. */
final class CsvTest {
  @TempDir Path folder;

  private Path write(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile(folder, "t", ".csv"), bytes);
  }

  private Table open(String text, Object... options) throws IOException {
    Map<String, Object> named = new HashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      named.put((String) options[i], options[i + 1]);
    }
    return CsvTable.open(List.of(write(text.getBytes(StandardCharsets.UTF_8))), "t", named);
  }

  private static String show(Table table) {
    return table.fields().stream().map(f -> f.name() + " " + f.type()).toList()
        + " "
        + TableRows.of(table);
  }

  private void assertRefused(String text, List<Object> options, String... parts) {
    assertThatThrownBy(() -> TableRows.of(open(text, options.toArray())))
        .isInstanceOf(QueryException.class)
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\nx,1\ny,\n",
        "a,b\r\nx,1\r\ny,\r\n",
        "a,b\rx,1\ry,",
        "\uFEFF\"a\",b\nx,1\ny,",
        "a;b\nx;1\ny;\n",
        "a\tb\nx\t1\ny\t\n",
        "\"a\"|\"b\"\n\"x\"|\"1\"\n\"y\"|\"\"",
        "a, b\nx, \"1\"\n  \ny, \n",
        "sep=:\r\na:b\r\nx:1\r\ny:\r\n",
        "\n a , b \n\nx, 1 \n\r\ny, \n\n"
      })
  void everyFormGivesTheSameTable(String text) throws IOException {
    assertThat(show(open(text))).isEqualTo("[a STRING, b INT64] [[x, 1], [y, null]]");
  }

  @ParameterizedTest
  @CsvSource({
    "true, FALSE, BOOL",
    "0, -9223372036854775808, INT64",
    "1, 9223372036854775808, 'DECIMAL(38,0)'",
    "1, 0.5e3, FLOAT64",
    "0.5, 9007199254740993, STRING",
    "1, 12e4567, STRING",
    "00501, 02134, STRING",
    "+4930123456, +15550100123, STRING",
    "2024-02-29, 2024-03-01, DATE",
    "2023-02-29, 2024-03-01, STRING",
    "12:30:00, 23:59:59.5, TIME",
    "2024-02-29, 2024-03-01T10:00:00, DATETIME",
    "2024-02-29 10:00:00Z, 2024-03-01 10:00:00+02:00, TIMESTAMP",
    "2024-02-29 10:00:00Z, 2024-03-01 10:00:00, STRING",
    "'', '', STRING"
  })
  void detectsOnlyTypesThatLoseNothing(String first, String second, String type)
      throws IOException {
    Table table = open("v\n" + first + "\n" + second + "\n");
    assertThat(table.fields().get(0).type()).hasToString(type);
    assertThat(TableRows.of(table)).hasSize(2);
  }

  @Test
  void aQuoteAfterManyPlainRowsIsStillAQuote() throws IOException {
    var rows = TableRows.of(open("label,qty\n" + "bolt,2\n".repeat(30_000) + "\"nut, brass\",5\n"));
    assertThat(rows).hasSize(30_001);
    assertThat(rows.stream().mapToLong(row -> (Long) row.get(1)).sum()).isEqualTo(60_005);
  }

  @Test
  void tellsAHeaderFromData() throws IOException {
    assertThat(show(open("\"a\nb\"\nc\n"))).isEqualTo("[column0 STRING] [[a\nb], [c]]");
    assertThat(show(open("v\n\"a\nb\"\nc\n"))).isEqualTo("[v STRING] [[a\nb], [c]]");
    assertThat(show(open("#red,1\n#blue,2\n")))
        .isEqualTo("[column0 STRING, column1 INT64] [[#red, 1], [#blue, 2]]");
    assertThat(show(open("00501\n12345\n"))).isEqualTo("[column0 STRING] [[00501], [12345]]");
    assertThat(show(open("a,A,,a_1\n")))
        .isEqualTo("[a STRING, A_2 STRING, column2 STRING, a_1 STRING] []");
    assertRefused("1,n/a\n2,5\n", List.of(), "line 1", "header =>");
  }

  @Test
  void aLateFractionIsKeptOrReported() throws IOException {
    String text = "n\n" + "7\n".repeat(99_999) + "1.5\n";
    assertThat(TableRows.of(open(text)).get(99_999)).containsExactly(1.5);
    assertRefused(
        text, List.of("sample_size", 100L), "line 100001, column 1 (n)", "types => 'n FLOAT64'");
    assertRefused("n\n1\n007\n", List.of("sample_size", 1L), "line 3", "types => 'n STRING'");
  }

  @Test
  void optionsOverrideEveryGuess() throws IOException {
    assertThat(show(open("a,b\n1,2\n", "header", false, "delim", ";")))
        .isEqualTo("[column0 STRING] [[a,b], [1,2]]");
    assertThat(show(open("a b,c\n01.5,2\n", "all_varchar", true, "types", "A B decimal(30, 2)")))
        .isEqualTo("[a b DECIMAL(30,2), c STRING] [[1.50, 2]]");
    assertThat(show(open("a,b\nNA,NA\n\"NA\",1\n,\n", "nullstr", "NA")))
        .isEqualTo("[a STRING, b INT64] [[null, null], [NA, 1], [, null]]");
    assertThat(show(open("\"Report\r\n\r\na;b\r\n1;2", "skip", 1L)))
        .isEqualTo("[a INT64, b INT64] [[1, 2]]");
    assertRefused("a\n1\n", List.of("heder", true), "heder", "header");
    assertRefused("a\n1\n", List.of("header", "yes"), "TRUE or FALSE");
    assertRefused("a\n1\n", List.of("types", "b INT64"), "'b'", "are a");
    assertRefused("a\nx\n", List.of("types", "a DATE"), "line 2", "'x' is not a valid DATE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,5", "1.234,5", "1,234.5", "1 234", "1.200", "03/04/2024", "4 Mar 2024 10:15"})
  void aLocalSpellingNeedsItsTypeGiven(String value) throws IOException {
    String text = "id;v\n1;\n2;" + value + "\n";
    assertRefused(text, List.of(), "line 3, column 2 (v)", value, "'v STRING'");
    assertThat(TableRows.of(open(text), List.of(0), List.of())).hasToString("[[1], [2]]");
    assertThat(TableRows.of(open(text, "types", "v STRING")).get(1)).containsExactly(2L, value);
    assertThat(TableRows.of(open(text + "3;text\n")).get(1)).containsExactly(2L, value);
  }

  @Test
  void paddingAndPointsAreTakenOnlyWhereTheFileShowsThem() throws IOException {
    assertThat(show(open("a;b\n1.200; x\n0.5;y")))
        .isEqualTo("[a FLOAT64, b STRING] [[1.2,  x], [0.5, y]]");
    assertThat(show(open("a, b\n1.200, x"))).isEqualTo("[a FLOAT64, b STRING] [[1.2, x]]");
    assertThat(show(open("a, b\n1, x", "delimiter", ","))).endsWith("[[1,  x]]");
    assertThat(show(open("a,b\n1, x", "delimiter", ", "))).endsWith("[[1, x]]");
  }

  @Test
  void badRowsAreReportedWithTheirPlace() {
    assertRefused("a,b\r\n\"x\r\ny\",1\r\n2\r\n", List.of(), ".csv' at line 4, column 2");
    assertRefused(
        "a,b\n1,2\n3,4\n5,6,7\n", List.of("header", true, "sample_size", 1L), "line 4, column 3");
    assertRefused("a,b\n1,2\n3,\"x\n4,y\n", List.of(), "line 3, column 2", "never closed");
    assertRefused("a,b\n1,2\n3,\"x\"y\n", List.of(), "line 3, column 2", "text follows");
    assertRefused("Report\na;b\n1;2\n", List.of(), "line 2", "skip");
    assertRefused("Report,,\na,b,c\n1,2,3\n", List.of(), "line 1", "skip");
    assertRefused("a,b\nkg,m\n1,2\n", List.of(), "line 1", "two rows");
    assertRefused("Report,May,,\n,,,\na,b,c,d\n1,2,3,4\n", List.of(), "line 1", "title");
    assertRefused("\n", List.of(), "empty");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, UTF-16",
    "UTF-16LE, UTF-16",
    "ISO-8859-1, 'line 2, column 2 (b): the text is not valid UTF-8'"
  })
  void otherEncodingsAreNamed(String charset, String message) throws IOException {
    Path file = write("a,b\n1,café\n".getBytes(charset));
    assertThatThrownBy(() -> TableRows.of(CsvTable.open(List.of(file), "t", Map.of())))
        .hasMessageContaining(message);
  }
}
