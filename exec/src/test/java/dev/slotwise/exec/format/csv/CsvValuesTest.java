package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types, and the spellings of values. */
final class CsvValuesTest extends CsvFiles {
  private static String text(String delimiter, String... values) {
    StringBuilder text = new StringBuilder("id" + delimiter + "v\n");
    for (String value : values) {
      text.append(7).append(delimiter).append('"').append(value).append("\"\n");
    }
    return text.toString();
  }

  private static String values(Table table) {
    return table.fields().get(1).type()
        + " "
        + TableRows.of(table).stream().map(row -> row.get(1)).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '^',
      textBlock =
          """
          , ~ true | FALSE ~ BOOL [true, false] ~
          , ~ Yes | no ~ BOOL [true, false] ~ as BOOL
          ; ~ WAHR | FALSCH ~ BOOL [true, false] ~ as BOOL
          , ~ F | F ~ STRING [F, F] ~
          , ~ Y | N ~ STRING [Y, N] ~
          , ~ 0 | -9223372036854775808 | +5 ~ INT64 [0, -9223372036854775808, 5] ~
          , ~ 1 | 9223372036854775808 ~ DECIMAL(38,0) [1, 9223372036854775808] ~
          , ~ 0.5 | 9007199254740993 ~ DECIMAL(38,1) [0.5, 9007199254740993.0] ~
          , ~ 12345678901234567.89 | 1 ~ DECIMAL(38,2) [12345678901234567.89, 1.00] ~
          , ~ 0.30000000000000004 | 1e-3 | .5 | -inf ~ FLOAT64 [0.30000000000000004, 0.001, 0.5, -Infinity] ~
          , ~ 1.000000000000000056e-01 ~ FLOAT64 [0.1] ~
          , ~ 1 | 12e4567 ~ STRING [1, 12e4567] ~ no type holds
          , ~ 00501 | 02134 ~ STRING [00501, 02134] ~
          , ~ +4930123456 | +15550100123 ~ STRING [+4930123456, +15550100123] ~
          , ~ Nan | Inf ~ STRING [Nan, Inf] ~
          ; ~ 1,5 | -2 | 1,234 ~ FLOAT64 [1.5, -2.0, 1.234] ~
          ; ~ 1.200 | 0.5 ~ FLOAT64 [1.2, 0.5] ~
          ; ~ 1.200 | 1.234.567 ~ INT64 [1200, 1234567] ~ thousands
          ; ~ 1.234,5 | 1 234,5 | 1\u00A0234 | 1\u202F234 ~ FLOAT64 [1234.5, 1234.5, 1234.0, 1234.0] ~ thousands
          ; ~ 1'234.50 | 12’345 ~ FLOAT64 [1234.5, 12345.0] ~ thousands
          , ~ 1,234 | 12 ~ INT64 [1234, 12] ~ decimal_separator
          , ~ 12,34,567.5 ~ FLOAT64 [1234567.5] ~ thousands
          , ~ 1,5 | 2,25 ~ FLOAT64 [1.5, 2.25] ~ decimal comma
          , ~ 1.234 ~ FLOAT64 [1.234] ~
          ; ~ 1,5 | 2.5 ~ STRING [1,5, 2.5] ~ both decimal points
          , ~ 1,2,3 | 10.0.0.1 | 1.2.10 ~ STRING [1,2,3, 10.0.0.1, 1.2.10] ~
          , ~ (1.5) | 2.5- | −3 | １２ ~ FLOAT64 [-1.5, -2.5, -3.0, 12.0] ~ negative
          , ~ (1) | (2) ~ STRING [(1), (2)] ~
          , ~ $5 | $1,200.50 ~ STRING [$5, $1,200.50] ~ currency
          , ~ 1 | 2 | about 3 ~ STRING [1, 2, about 3] ~ 'about 3' at line 4
          , ~ 1 | NA | n/a | NULL | \\N | - | #N/A ~ INT64 [1, null, null, null, null, null, null] ~ read as NULL
          , ~ 2024-02-29 | 2024/3/1 | 2024.12.31 ~ DATE [2024-02-29, 2024-03-01, 2024-12-31] ~
          , ~ 2023-02-29 | 2024-03-01 ~ STRING [2023-02-29, 2024-03-01] ~ because of '2023-02-29'
          , ~ 03/04/2024 | 13/4/2024 ~ DATE [2024-04-03, 2024-04-13] ~
          , ~ 03/04/2024 | 4/13/2024 ~ DATE [2024-03-04, 2024-04-13] ~
          , ~ 04/04/2024 ~ DATE [2024-04-04] ~
          , ~ 13/04/2024 | 4/13/2024 ~ STRING [13/04/2024, 4/13/2024] ~ day first
          , ~ 03.04.2024 ~ DATE [2024-04-03] ~ date_order
          , ~ 31/1/99 | 1/2/24 ~ DATE [1999-01-31, 2024-02-01] ~ two digits
          , ~ 4 Mar 2024 | March 5th, 2024 | 06-MAR-2024 | Thu, 7 Mar 2024 ~ DATE [2024-03-04, 2024-03-05, 2024-03-06, 2024-03-07] ~
          , ~ 12:30 | 23:59:59.5 | 12:05 AM | 1:05:06pm ~ TIME [12:30, 23:59:59.500, 00:05, 13:05:06] ~
          , ~ 2024-02-29 | 2024-03-01T10:00:00.1234560 ~ DATETIME [2024-02-29T00:00, 2024-03-01T10:00:00.123456] ~
          , ~ 1/31/2024 3:04 PM ~ DATETIME [2024-01-31T15:04] ~
          , ~ 2024-03-01 10:00:00.123456789 ~ STRING [2024-03-01 10:00:00.123456789] ~ finer
          , ~ 2024-03-01T10:00:00Z | 2024-03-01 10:00+02:00 | 1 Mar 2024 10:00:00 GMT ~ TIMESTAMP [2024-03-01T10:00:00Z, 2024-03-01T08:00:00Z, 2024-03-01T10:00:00Z] ~
          , ~ 2024-03-01 10:00:00Z | 2024-03-01 10:00:00 ~ STRING [2024-03-01 10:00:00Z, 2024-03-01 10:00:00] ~ mixes
          """)
  void detectsOnlyTypesThatLoseNothing(
      String delimiter, String written, String read, String warning) {
    Table table = open(text(delimiter, written.split(" \\| ", -1)), "header", true);
    assertThat(values(table)).isEqualTo(read);
    if (warning == null) {
      assertThat(warnings(table)).isEmpty();
    } else {
      assertThat(warnings(table)).contains("column v ", warning);
      assertThat(table.warnings(List.of(0))).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "; ~ 1.234 ~ decimal_separator ~ , ~ INT64 [1234]",
        "; ~ 1.234 ~ decimal_separator ~ . ~ FLOAT64 [1.234]",
        "| ~ 1,234 ~ decimal_separator ~ , ~ FLOAT64 [1.234]",
        ", ~ 03/04/2024 ~ date_order ~ mdy ~ DATE [2024-03-04]",
        ", ~ 03/04/2024 10:15 ~ date_order ~ DMY ~ DATETIME [2024-04-03T10:15]",
        ", ~ 24-03-15 ~ date_order ~ YMD ~ DATE [2024-03-15]"
      })
  void whatIsAmbiguousNeedsAnOption(
      String delimiter, String value, String option, String choice, String read) {
    String text = text(delimiter, value);
    assertRefused(text, List.of(), "line 2, column 2 (v)", value, option, "'v STRING'");
    assertThat(TableRows.of(open(text), List.of(0), List.of())).hasToString("[[7]]");
    assertThat(values(open(text, option, choice))).isEqualTo(read);
    assertThat(values(open(text, "types", column("V", Type.STRING))))
        .isEqualTo("STRING [" + value + "]");
  }

  @Test
  void evidenceInAnotherColumnOrFarDownSettlesIt() {
    Table beside = open("a;b;c;d\n1.234;1,5;03/04/2024;13/04/2024\n");
    assertThat(show(beside)).endsWith("[[1234, 1.5, 2024-04-03, 2024-04-13]]");
    assertThat(warnings(beside)).contains("read as thousands", "like another column's");
    String row = "1.234;03/04/2024;" + "x".repeat(500) + "\n";
    byte[] far =
        ("n;day;s\n" + row.repeat(9000) + "1.234.567;04/13/2024;x\n")
            .getBytes(StandardCharsets.UTF_8);
    for (Table table : List.of(open(far), open(gzip(far)))) {
      assertThat(TableRows.of(table, List.of(0, 1), List.of()).get(0))
          .hasToString("[1234, 2024-03-04]");
    }
  }

  @Test
  void aLateValueIsKeptOrReported() {
    String text = "n\n" + "7\n".repeat(99_999) + "1.5\n";
    assertThat(TableRows.of(open(text)).get(99_999)).containsExactly(1.5);
    List<Object> one = List.of("sample_size", 1L);
    assertRefused(
        text, one, "line 100001, column 1 (n)", "types => 'n FLOAT64'", "sample_size => -1");
    assertRefused("n\n1\n007\n", one, "line 3", "types => 'n STRING'");
    assertRefused("n\n1.5\n12345678901234567.89\n", one, "line 3");
    assertRefused("n\n12345678901234567.89\n1.005\n", one, "line 3");
    assertRefused("n;m\n1;1\n1.234;1\n", one, "line 3", "decimal_separator");
    assertRefused("d\n2024-03-04\n03/04/2024\n", one, "line 3", "date_order");
    assertRefused("the day\n2024-03-04\n2024-03-04 10:00\n", one, "'\"the day\" DATETIME'");
    assertThat(warnings(open("a,b\n1,\n2,5\n", "sample_size", 1L))).contains("b has no value");
    Table table = open("n\n1\n2.0\nN/A\n\"1,200\"\n", "sample_size", 1L);
    assertThat(show(table)).isEqualTo("[n INT64] [[1], [2], [null], [1200]]");
    assertThat(warnings(table)).contains("'N/A', which was read as NULL");
  }

  @Test
  void wordsInTextAreNullOnlyWhereTheFileUsesThemSo() {
    assertThat(show(open("s,land,n\nNA,NA,NA\n\"NA\",DE,1\n\"\",,2\nsome,FR,3\n")))
        .endsWith("[[null, NA, null], [NA, DE, 1], [, null, 2], [some, FR, 3]]");
    assertThat(show(open("\"s\",\"n\"\n\"x\",1\nNA,2\n"))).endsWith("[[x, 1], [null, 2]]");
    assertThat(show(open("\"s\",\"n\"\n\"x\",\"1\"\n\"\",\"2\"\n")))
        .endsWith("[[x, 1], [null, 2]]");
    String quoted = "\"s\",\"n\"\n" + "\"x\",1\n".repeat(200) + "NA,2\n";
    assertThat(TableRows.of(open(quoted)).get(200)).containsExactly(null, 2L);
    Table kept = open("s,n\nNULL,1\nx,2\n\\N,3\n");
    assertThat(TableRows.of(kept)).map(row -> row.get(0)).containsExactly("NULL", "x", null);
    assertThat(warnings(kept)).contains("'NULL', which was kept as text");
    assertThat(show(open("a,b\nNA,NA\n\"NA\",1\n,2\n", "nullstr", "NA")))
        .isEqualTo("[a STRING, b INT64] [[null, null], [NA, 1], [, 2]]");
    assertThat(show(open("a,b\nx,NA\ny,1\n", "nullstr", ""))).endsWith("STRING] [[x, NA], [y, 1]]");
    assertThat(show(open("a,b\n-999,5\n1,-999\n", "nullstr", "-999")))
        .endsWith("[[null, 5], [1, null]]");
  }

  @Test
  void givenTypesAcceptMoreSpellings() {
    assertThat(
            values(
                open(text(";", "01,555", "1.200,00 €"), "types", column("v", Type.decimal(30, 2)))))
        .isEqualTo("DECIMAL(30,2) [1.56, 1200.00]");
    assertThat(values(open(text(",", "Y", "0"), "types", column("v", Type.BOOL))))
        .isEqualTo("BOOL [true, false]");
    assertThat(values(open(text(",", "20240304"), "dateformat", "%Y%m%d")))
        .isEqualTo("DATE [2024-03-04]");
    assertThat(
            values(
                open(
                    text(",", "04/Mar/2024:10:15:00 +0100"),
                    "timestampformat",
                    "%d/%b/%Y:%H:%M:%S %z",
                    "header",
                    true)))
        .isEqualTo("TIMESTAMP [2024-03-04T09:15:00Z]");
    assertThat(values(open(text(",", "1.50", "NA"), "all_varchar", true)))
        .isEqualTo("STRING [1.50, NA]");
    assertRefused(
        "a\nx\n", List.of("types", column("a", Type.DATE)), "line 2", "'x' is not a valid DATE");
    assertRefused("a\n1.5\n", List.of("types", column("a", Type.INT64)), "not a valid INT64");
    assertRefused(
        "a\n99.999\n", List.of("types", column("a", Type.decimal(4, 2))), "not a valid DECIMAL");
  }

  @Test
  void everyDoubleIsTheNearest() {
    Random random = new Random(2);
    List<String> texts =
        new ArrayList<>(
            List.of("9007199254740993.0", "4.9e-324", "1.7976931348623157e308", "0.0e5"));
    for (int i = Integer.getInteger("seeds", 300) * 20; i > 0; i--) {
      double any = Double.longBitsToDouble(random.nextLong(0x7FEL << 52));
      double usual = random.nextDouble() * Math.pow(10, random.nextInt(-6, 18));
      texts.add(String.format(Locale.ROOT, "%." + random.nextInt(1, 19) + "e", any));
      texts.add(BigDecimal.valueOf(-usual).toPlainString());
      BigDecimal halfway = new BigDecimal(usual).add(new BigDecimal(Math.ulp(usual) / 2));
      texts.add(halfway.round(new MathContext(18)).toString());
    }
    TableRows.assertSameRows(
        texts.stream().map(text -> List.<Object>of(Double.valueOf(text))).toList(),
        TableRows.of(
            open(
                String.join("\n", texts),
                "columns",
                column("v", Type.FLOAT64),
                "sample_size",
                9L)));
  }

  @Test
  void theQuickPathsAgreeWithTheJdk() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    List<List<Object>> expected = new ArrayList<>();
    for (int row = 0; row < 5000; row++) {
      long whole = random.nextLong() >> random.nextInt(64);
      BigDecimal number =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(19));
      LocalDateTime time =
          LocalDate.of(1, 1, 1)
              .plusDays(random.nextInt(3_652_059))
              .atStartOfDay()
              .plusSeconds(random.nextInt(86_400))
              .plusNanos(1000L * random.nextInt(2) * random.nextInt(1_000_000));
      String plain = number.toPlainString();
      text.append("%d,%s,%2$s,%2$s,%s,%s\n".formatted(whole, plain, time.toLocalDate(), time));
      expected.add(
          List.of(
              whole,
              Double.valueOf(plain),
              number.setScale(18),
              number.setScale(4, RoundingMode.HALF_UP),
              time.toLocalDate(),
              time));
    }
    List<Type> types =
        List.of(
            Type.INT64,
            Type.FLOAT64,
            Type.decimal(38, 18),
            Type.decimal(24, 4),
            Type.DATE,
            Type.DATETIME);
    TableRows.assertSameRows(
        expected, TableRows.of(open(text.toString(), "columns", RandomRows.fields(types))));
  }
}
