package dev.slotwise.exec.format.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Detection, options and errors. */
final class JsonTest extends JsonFiles {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a':'é','b':1}\n{'a':'y'}\n",
        "\uFEFF{'a':'é','b':1}\r\n\r\n  \r\n{'b':null,'a':'y'}",
        "{'\\u0061':'\\u00e9','b':1}{'a':'y'}",
        "{\n  'a' : 'é',\n  'b' : 1\n}\n{\n  'a': 'y'\n}\n",
        "{'a':'é','b':1},\n{'a':'y',},\n",
        "[{'a':'é','b':1},{'a':'y'}]",
        "\n[\n {'a':'é','b':1} ,\n {'a':'y'},\n]\n\n"
      })
  void everyFormGivesTheSameTable(String text) {
    String wide = json(text).replace("\uFEFF", "");
    for (byte[] bytes :
        List.of(
            json(text).getBytes(StandardCharsets.UTF_8),
            wide.getBytes(StandardCharsets.UTF_16),
            gzip(wide.getBytes(StandardCharsets.UTF_16LE)))) {
      Table table = open(bytes);
      assertThat(show(table)).isEqualTo("[a STRING, b INT64] [[é, 1], [y, null]]");
      assertThat(warnings(table)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '^',
      textBlock =
          """
          true | false ~ BOOL] [[true], [false]] ~
          1 | 2.5e0 | NaN | '-Infinity' ~ FLOAT64] [[1.0], [2.5], [NaN], [-Infinity]] ~
          1 | 18446744073709551616 ~ DECIMAL(38,0)] [[1], [18446744073709551616]] ~
          12345678901234567.89 ~ DECIMAL(38,2)] [[12345678901234567.89]] ~
          1e999 | 1 ~ JSON] [[1e999], [1]] ~ no type holds
          '1' | 'NaN' ~ STRING] [[1], [NaN]] ~
          '2024-03-04' | null ~ DATE] [[2024-03-04], [null]] ~
          '2024-03-04T10:00:00+01:00' ~ TIMESTAMP] [[2024-03-04T09:00:00Z]] ~
          '2024-03-04' | 'soon' ~ STRING] [[2024-03-04], [soon]] ~
          '03/04/2024' ~ STRING] [[03/04/2024]] ~ date_order
          '\\ud83d\\ude00\\/\\\\' | '\\ud83d!' ~ STRING] [[😀/\\], [\uFFFD!]] ~ surrogate
          null ~ STRING] [[null]] ~
          [1,null] | [] | [2.5] ~ ARRAY<FLOAT64>] [[[1,null]], [[]], [[2.5]]] ~
          [[1],[]] ~ ARRAY<ARRAY<INT64>>] [[[[1],[]]]] ~
          {'x':1} | {'y':[{'z':'a'}],'x':2} ~ STRUCT<x INT64, y ARRAY<STRUCT<z STRING>>>] [[{'x':1,'y':null}], [{'x':2,'y':[{'z':'a'}]}]] ~
          {'x':1,'X':2,'':3} ~ STRUCT<x INT64, X_1 INT64, column2 INT64>] [[{'x':1,'X_1':2,'column2':3}]] ~
          {'x':1,'x':2} ~ STRUCT<x INT64>] [[{'x':1}]] ~ twice
          {} ~ JSON] [[{}]] ~
          1 | 'a' | { 'z' : 1.50, 'b' : [ true ] } ~ JSON] [[1], ['a'], [{'b':[true],'z':1.5}]] ~ different types
          [1,'a'] ~ ARRAY<JSON>] [[[1,'a']]] ~ different types
          """)
  void detectsOnlyTypesThatLoseNothing(String written, String read, String warning) {
    Table table =
        open(
            json(
                Stream.of(written.split(" \\| ", -1))
                    .map(v -> "{'v':" + v + "}\n")
                    .collect(Collectors.joining())));
    assertThat(show(table)).isEqualTo("[v " + json(read));
    assertThat(warnings(table))
        .contains(Objects.toString(warning, ""))
        .hasLineCount(warning == null ? 0 : 1);
  }

  @Test
  void recordsThatAreNotObjectsAreOneColumn() {
    assertThat(show(open("[1, 2, null]"))).isEqualTo("[json INT64] [[1], [2], [null]]");
    assertThat(show(open("[1,2]\n[3]\n"))).isEqualTo("[json ARRAY<INT64>] [[[1,2]], [[3]]]");
    assertThat(show(open("[1,2]", "format", "lines"))).isEqualTo("[json ARRAY<INT64>] [[[1,2]]]");
    assertThat(show(open("[1,2]", "columns", column("n", Type.FLOAT64))))
        .isEqualTo("[n FLOAT64] [[1.0], [2.0]]");
    assertThat(show(open(" [ ] "))).isEqualTo("[json STRING] []");
    assertThat(warnings(open(""))).contains("no row");
  }

  @Test
  void mapsAndDeepValuesStayJson() {
    String map =
        IntStream.range(0, 600).mapToObj(i -> "\"k" + i + "\":1").collect(Collectors.joining(","));
    assertThat(open("{\"m\":{" + map + "}}").fields()).isEqualTo(column("m", Type.JSON));
    assertThat(open("{" + map + "}").fields()).hasSize(600);
    String deep = "[".repeat(400) + "]".repeat(400);
    assertThat(show(open("{\"d\":" + deep + "}"))).contains("ARRAY<JSON>").endsWith(deep + "]]");
    assertRefused("{\"d\":" + "[".repeat(100_000), List.of(), "line 1, column 505", "500 deep");
  }

  @Test
  void whatIsFirstSeenLateIsNeverDropped() {
    List<Object> one = List.of("sample_size", 1L);
    String late = json("{'a':1,'b':2}\n{'a':3,'c':4}\n");
    assertRefused(late, one, "line 2, column 8", "key 'c'", "sample_size => -1");
    Table table = open(late, "sample_size", 1L);
    assertThat(TableRows.of(table, List.of(0), List.of())).hasToString("[[1], [3]]");
    assertThat(table.warnings(List.of(0))).singleElement().asString().contains("key 'c'");
    assertRefused(
        json("{'s':{'x':1}}\n{'s':{'y':1}}"), one, "line 2, column 7", "key 'y'", "'s JSON'");
    assertRefused(json("{'a':1}\n{'a':1.5}"), one, "line 2, column 6", "1.5 does not fit INT64");
    assertRefused(json("{'a':1}\n{'a':'2'}"), one, "line 2, column 6");
    assertRefused(json("{'a':'x'}\n{'a':[2]}"), one, "[2] does not fit STRING");
    assertRefused(json("{'a':1}\n7"), one, "line 2, column 1", "not an object");
    assertThat(show(open(json("{'a':null}\n{'a':[7]}"), "sample_size", 1L)))
        .isEqualTo("[a JSON] [[null], [[7]]]");
  }

  @Test
  void givenColumnsChooseKeysAndConvertValues() {
    Type struct = Type.struct(List.of("X"), List.of(Type.decimal(5, 2)));
    List<Field> columns =
        List.of(
            new Field("S", struct, true),
            new Field("n", Type.INT64, true),
            new Field("t", Type.STRING, true),
            new Field("typo", Type.BOOL, true));
    Table table =
        open(json("{'n':'12','other':1,'s':{'x':1.005,'y':2},'t':[1, 2]}"), "columns", columns);
    assertThat(show(table)).endsWith(json("[[{'X':1.01}, 12, [1, 2], null]]"));
    assertThat(warnings(table)).contains("column typo is not a key").hasLineCount(1);
    assertThat(show(open(json("{'a':'2024-03-04','b':1}"), "types", column("A", Type.STRING))))
        .isEqualTo("[a STRING, b INT64] [[2024-03-04, 1]]");
    assertRefused(
        json("{'n':'x'}"),
        List.of("columns", column("n", Type.INT64)),
        "in n, \"x\" is not a valid INT64");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '^',
      textBlock =
          """
          {'a':1}|{'é':2 'b':3} ~ line 2, column 8: expected ',' or '}'
          {'a':1}|{'a':2|{'a':3} ~ line 3, column 1: expected ',' or '}'
          {'a':1}|{'a':'x|{'a':3} ~ line 2, column 8: the line ends inside a string
          {'a':1}|{'a':tru ~ line 2, column 9: the file ends
          [{'a':1},|{'a':2} ~ line 2, column 8: the file ends
          [{'a':1}, ~ the file ends
          [ ~ the file ends
          [{'a':1}] x ~ column 11: text follows the array
          [{'a':1} {'a':2}] ~ column 10: expected ',' or ']'
          {a:1} ~ column 2: expected a key in double quotes
          {'a':007} ~ starts with a zero
          {'a':1.} ~ expected a digit
          {'a':'c:\\x'} ~ column 9: a backslash
          // note|{'a':1} ~ JSON has no comments
          """)
  void malformedTextIsReportedWithItsPlace(String text, String message) {
    assertRefused(json(text).replace('|', '\n'), List.of(), "JSON file", message);
  }
}
