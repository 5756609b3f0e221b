package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import io.airlift.compress.zstd.ZstdCompressor;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, delimiters, headers, and what surrounds a table. */
final class CsvStructureTest extends CsvFiles {
  private static final String CLEAN = "[a STRING, b INT64] [[x, 1], [y, null], [z, 3]]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b\nx,1\ny,\nz,3\n",
        "a,b\r\nx,1\r\ny,\rz,3\r\n",
        "a,b\rx,1\ry,\rz,3",
        "\uFEFF\"a\",b\nx,1\ny,\nz,3",
        "a;b\nx;1\ny;\nz;3\n",
        "a\tb\nx\t1\ny\t\nz\t3\n",
        "\"a\"|\"b\"\n\"x\"|\"1\"\n\"y\"|\"\"\n\"z\"|\"3\"",
        "sep=:\r\na:b\r\nx:1\r\ny:\r\nz:3\r\n",
        "\uFEFF\"sep=;\"\na;b\nx;1\ny;\nz;3",
        "\n a , b \n\nx, 1 \n  \r\ny, \nz, \"3\" \n\n",
        "a,b,\nx,1,\ny,,\nz,3,\n",
        "a,b\nx,1,\ny,,\nz,3,\n",
        "a,b,,\nx,1\ny,\nz,3\n"
      })
  void theseFormsNeedNoGuess(String text) {
    Table table = open(text);
    assertThat(show(table)).isEqualTo(CLEAN);
    assertThat(warnings(table)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '^',
      value = {
        "Sales report/a,b/x,1/y,/z,3 ~ title",
        "Sales,,,,,/a,b,,,,/x,1,,,,/y,,,,,/z,3,,,, ~ title",
        "Sales,/,/a,b/x,1/y,/z,3 ~ title",
        "Sales, by month, 2024/a;b/x;1/y;/z;3 ~ title",
        "# Exported: 2024, May/# By: me/a,b/x,1/y,/z,3 ~ title",
        "Exported,2024-05-01/By,me//a,b/x,1/y,/z,3 ~ title",
        "a,b/-----,-----/x,1/y,/z,3 ~ a rule",
        "a,b/,[kg]/x,1/y,/z,3 ~ units",
        "a,b/x,1/,/y,/ , /z,3/,/ ~ skip_empty_rows",
        "a,b/x,1/y,/z,3,,/ ~ more delimiters",
        "a, b/x , 1/ y, /z, 3 ~ trim",
        "a,b/x  ,  1/y  ,   /z  ,  3 ~ trim",
        "a,b/x,1/y,NA/z,3 ~ nullstr",
        "a,b/x,1/y,/z,3/(3 rows) ~ skip_footer",
        "a,b/x,1/y,/z,3//Figures are provisional/All rights reserved/ ~ skip_footer",
        "```csv/a,b/x,1/y,/z,3/```/ ~ skip_footer",
        "'a','b'/'x',1/'y',/'z',3 ~ single quotes"
      })
  void theseFormsComeWithAWarning(String text, String warning) {
    Table table = open(text.replace('/', '\n'));
    assertThat(show(table)).isEqualTo(CLEAN);
    assertThat(warnings(table)).contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, Zoë 表, false",
    "UTF-16LE, Zoë 表, false",
    "UTF-16BE, Zoë 表, false",
    "x-UTF-16LE-BOM, Zoë 😀, false",
    "UTF-32LE, Zoë 😀, false",
    "windows-1252, José’s café – 5 €, true",
    "windows-1252, Größe, true",
    "windows-1250, Łódź i Częstochowa, true",
    "windows-1250, Příliš žluťoučký kůň, true",
    "windows-1251, Москва и Россия, true",
    "windows-1254, Diyarbakır Şişli, true",
    "x-MacRoman, Müller café, true",
    "IBM850, Müller Köln, true",
    "windows-31j, 東京の表ソフト, true",
    "GBK, 中国北京市朝阳区, true",
    "GBK, 北京, true",
    "x-windows-949, 서울특별시 강남구, true"
  })
  void encodingsAreFoundAndGuessesNamed(String charset, String value, boolean guessed) {
    byte[] bytes = ("n;name\r\n1;" + value + "\r\n").getBytes(Charset.forName(charset));
    for (Table table : List.of(open(bytes), open(gzip(bytes)))) {
      assertThat(show(table)).isEqualTo("[n INT64, name STRING] [[1, " + value + "]]");
      assertThat(warnings(table).contains("set encoding")).isEqualTo(guessed);
    }
    assertThat(warnings(open(bytes, "encoding", charset))).isEmpty();
  }

  @Test
  void aLateOrStrayLegacyByteIsMendedUnlessTheEncodingIsKnown() {
    byte[] late =
        ("n,s\n" + "1,plain and long enough\n".repeat(180_000) + "2,café\n")
            .getBytes(StandardCharsets.ISO_8859_1);
    Table table = open(late, "sample_size", 10L);
    assertThat(TableRows.of(table).get(180_000)).containsExactly(2L, "café");
    assertThat(table.warnings(List.of()))
        .singleElement()
        .asString()
        .contains("Windows-1252", "café");
    byte[] stray = "n,s\n1,x\n2,café\n".getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> TableRows.of(open(stray, "encoding", "utf-8")))
        .hasMessageContainingAll("line 3, column 2 (s)", "not valid UTF-8");
  }

  @Test
  void compressedFilesMayHaveSeveralBlocksButNoDamage() {
    byte[] first = gzip("a,b\nx,1\ny".getBytes(StandardCharsets.UTF_8));
    byte[] second = gzip(",\nz,3\n".getBytes(StandardCharsets.UTF_8));
    byte[] both = ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
    assertThat(show(open(both))).isEqualTo(CLEAN);
    for (int cut : new int[] {5, first.length - 1, first.length + 4, both.length - 1}) {
      assertThatThrownBy(() -> open(Arrays.copyOf(both, cut))).hasMessageContaining("gzip data");
    }
    byte[] text = "a,b\nx,1\ny,\nz,3".getBytes(StandardCharsets.UTF_8);
    byte[] zstd = new byte[100];
    int length = new ZstdCompressor().compress(text, 0, text.length, zstd, 0, zstd.length);
    assertThat(show(open(Arrays.copyOf(zstd, length)))).isEqualTo(CLEAN);
    assertThatThrownBy(() -> open(Arrays.copyOf(zstd, length - 6)))
        .hasMessageContaining("zstd data");
  }

  @Test
  void aQuoteAfterManyPlainRowsIsStillAQuote() {
    String text = "label,qty\n" + "bolt,2\n".repeat(30_000) + "\"nut, brass\",5\n";
    var rows = TableRows.of(open(text, "sample_size", 100L));
    assertThat(rows).hasSize(30_001);
    assertThat(rows.stream().mapToLong(row -> (Long) row.get(1)).sum()).isEqualTo(60_005);
  }

  @Test
  void otherWaysOfQuotingAreFoundWhereTheStandardOneFails() {
    Table escaped = open("n,s\n1,\"say \\\"hi\\\", c:\\\\\"\n");
    assertThat(show(escaped)).endsWith("[[1, say \"hi\", c:\\]]");
    assertThat(warnings(escaped)).contains("set escape");
    assertThat(show(open("n,s\n1,\"c:\\\"\n"))).endsWith("[[1, c:\\]]");
    assertThat(show(open("n\ts\n1\t\"Weird\" Al\n2\t\"open\n")))
        .endsWith("[[1, \"Weird\" Al], [2, \"open]]");
    assertThat(show(open("n,s\n1,5\" nail\n2,'tis\n"))).endsWith("[[1, 5\" nail], [2, 'tis]]");
  }

  @Test
  void tellsAHeaderFromData() {
    assertThat(show(open("\"a\nb\"\nc\n"))).isEqualTo("[column0 STRING] [[a\nb], [c]]");
    assertThat(show(open("v\n\"a\nb\"\nc\n"))).isEqualTo("[v STRING] [[a\nb], [c]]");
    assertThat(show(open("#red,1\n#blue,2\n")))
        .isEqualTo("[column0 STRING, column1 INT64] [[#red, 1], [#blue, 2]]");
    assertThat(show(open("00501\n12345\n"))).isEqualTo("[column0 STRING] [[00501], [12345]]");
    assertThat(show(open("a,A,,a_1\n")))
        .isEqualTo("[a STRING, A_2 STRING, column2 STRING, a_1 STRING] []");
    assertThat(show(open(",a\n0,x\n1,y\n")))
        .isEqualTo("[column0 INT64, a STRING] [[0, x], [1, y]]");
    assertThat(show(open("land,2023,2024\nFR,1.5,2\n"))).startsWith("[land STRING, 2023 FLOAT64");
    assertThat(show(open("al,red\nbo,red\ncy,red\n"))).startsWith("[column0 STRING");
    assertThat(show(open("name,age\nBob,unknown\nAl,3\nCy,4\n"))).contains("[[Bob, unknown]");
    assertThat(show(open("0,1\n0.5,2.5\n"))).isEqualTo("[0 FLOAT64, 1 FLOAT64] [[0.5, 2.5]]");
    assertThat(show(open("id,1,2,3\n7,8,9,9\n"))).startsWith("[id INT64, 1 INT64");
    assertThat(show(open("1,2,3\n4,5,6\n"))).endsWith("[[1, 2, 3], [4, 5, 6]]");
    assertThat(show(open("t,\"5\"\ntrue,6\n"))).isEqualTo("[t BOOL, 5 INT64] [[true, 6]]");
    assertRefused("1,x\n2,5\n", List.of(), "line 1", "header =>");
    assertRefused(
        "a,b,c\nname,low,high\nx,1,2\ny,3,4\n", List.of(), "line 1", "both look like headers");
  }

  @Test
  void aCharacterInsideValuesIsNotTheDelimiter() {
    assertThat(show(open("1,a|b,3\n2,c|d,4\n"))).endsWith("[[1, a|b, 3], [2, c|d, 4]]");
    assertThat(show(open("1,5;2,5\n3,5;4,5\n"))).endsWith("[[1.5, 2.5], [3.5, 4.5]]");
    assertThat(show(open("id,v\n1,1;2;3;4\n2,5;6;7;8\n"))).endsWith("[[1, 1;2;3;4], [2, 5;6;7;8]]");
    assertThat(show(open("note\na;b\nc;d\n"))).isEqualTo("[note STRING] [[a;b], [c;d]]");
    assertThat(show(open("price\n1,5\n2,25\n3\n")))
        .isEqualTo("[price FLOAT64] [[1.5], [2.25], [3.0]]");
  }

  @Test
  void aTotalIsPassedOverOnlyIfItCannotBeARow() {
    Table odd = open("id,n\n1,5\n2,6\nTotal,11\n");
    assertThat(show(odd)).isEqualTo("[id INT64, n INT64] [[1, 5], [2, 6]]");
    assertThat(warnings(odd)).contains("Total 11", "skip_footer => 0");
    String fitting = "firm,n\nShell,5\nEni,6\nTotal,11\n";
    assertThat(show(open(fitting))).endsWith("[Total, 11]]");
    assertThat(warnings(open(fitting))).contains("looks like a total");
    assertThat(show(open(fitting + "\n", "skip_footer", 1L))).endsWith("[Eni, 6]]");
    assertThat(show(open("n,s\n1,a\n2,b\n3,\"c\n\n(3 rows)\"\n"))).endsWith("[3, c\n\n(3 rows)]]");
  }

  @Test
  void spacesAreKeptUnlessTheFileIsPadded() {
    Table table = open("n,s\n1, x \n2,y\n3,\" z \"\n");
    assertThat(show(table)).endsWith("[[1,  x ], [2, y], [3,  z ]]");
    assertThat(warnings(table)).contains("trim => TRUE");
    assertThat(show(open("n,s\n1, x \n2,y\n3,\" z \"\n", "trim", true)))
        .endsWith("[[1, x], [2, y], [3,  z ]]");
    assertThat(show(open("a, b\n1, x", "trim", false))).endsWith("[[1,  x]]");
    assertThat(show(open("n,s\n1,ab  \n2,abcd\n"))).endsWith("[[1, ab], [2, abcd]]");
  }

  @Test
  void optionsOverrideEveryGuess() {
    assertThat(show(open("a,b\n1,2\n", "header", false, "delim", ";")))
        .isEqualTo("[column0 STRING] [[a,b], [1,2]]");
    assertThat(show(open("\"Report\r\n\r\na;b\r\n1;2", "skip", 1L)))
        .isEqualTo("[a INT64, b INT64] [[1, 2]]");
    assertThat(show(open("a b\n\"x 1\n", "delimiter", " ", "quote", ""))).endsWith("[[\"x, 1]]");
    assertThat(show(open("x,y\nz,w\n", "names", "p, q")))
        .isEqualTo("[p STRING, q STRING] [[x, y], [z, w]]");
    assertThat(show(open("P,Q\nz,w\n", "names", "p, q")))
        .isEqualTo("[p STRING, q STRING] [[z, w]]");
    assertThat(show(open("a,b,c\n1\n2,x,y\n", "null_padding", true)))
        .endsWith("[[1, null, null], [2, x, y]]");
    assertThat(show(open("a,b\n,\n1,2\n", "skip_empty_rows", false)))
        .endsWith("[[null, null], [1, 2]]");
    assertThat(show(open("a\n1\n\n2\n\n\n"))).endsWith("[[1], [null], [2]]");
    assertThat(show(open("a\n1\n\n2\n", "skip_empty_rows", true))).endsWith("[[1], [2]]");
    assertThat(show(open("", "columns", column("a", Type.DATE)))).isEqualTo("[a DATE] []");
    assertRefused("a\n1\n", List.of("heder", true), "heder", "header");
    assertRefused("a\n1\n", List.of("header", "yes"), "TRUE or FALSE");
    assertRefused("a\n1\n", List.of("encoding", "klingon"), "klingon", "windows-1252");
    assertRefused("a\n1\n", List.of("types", column("b", Type.INT64)), "'b'", "are a");
  }

  @Test
  void badRowsAreReportedWithTheirPlace() {
    assertRefused(
        "a,b\r\n\"x\r\ny\",1\r\n2\r\n", List.of(), "' at line 4, column 2", "null_padding");
    assertRefused("a,b\n1,2\n3,4\n5,6,7\n", List.of("sample_size", 1L), "line 4, column 3");
    assertRefused("a,b\n1,2,3\n4,5,6\n", List.of(), "line 2, column 3");
    assertRefused("a,b,\n1,2,\n3,4,5\n", List.of("sample_size", 1L), "line 3, column 3");
    assertRefused("a,b,c\nx,1,2\ny,3,4\nz", List.of(), "line 4, column 2");
    assertRefused("a,b\n1,2\n3,\"x\n4,y\n", List.of(), "line 3, column 2", "never closed");
    assertRefused("a,b\n1,2\n3,\"x\"y\n", List.of(), "line 3, column 2", "text follows");
    assertRefused("name\nSmith, John\nDoe, Jane\n", List.of(), "line 2", "needs quotes");
    assertRefused(",".repeat(20_000) + "x", List.of(), "16384 values");
    assertRefused("\n", List.of(), "empty");
    assertRefused("PK\3\4....", List.of(), "spreadsheet");
  }

  @Test
  void filesOfASetShareTheirEvidence() {
    List<DataFile> files =
        Stream.of("n,day\n1,03/04/2024\n", "", "Title line\nday;n\n25/04/2024;1,5\n")
            .map(text -> DataFile.of(write(text.getBytes(StandardCharsets.UTF_8))))
            .toList();
    assertThat(new CsvFormat().open(files, Map.of()))
        .map(CsvFiles::show)
        .containsExactly(
            "[n FLOAT64, day DATE] [[1.0, 2024-04-03]]",
            "[n FLOAT64, day DATE] []",
            "[day DATE, n FLOAT64] [[2024-04-25, 1.5]]");
  }
}
