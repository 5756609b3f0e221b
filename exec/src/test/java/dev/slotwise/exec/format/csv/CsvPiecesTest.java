package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

/** However a file is cut into pieces and windows, every row is read once. */
final class CsvPiecesTest extends CsvFiles {
  private static final Map<String, Object> TEXT =
      Map.of(
          "header",
          false,
          "delimiter",
          ",",
          "all_varchar",
          true,
          "nullstr",
          "",
          "skip_empty_rows",
          false,
          "skip_footer",
          0L);

  private static List<List<Object>> addRows(
      StringBuilder text, int count, int width, Random random) {
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      Object[] values = new Object[width];
      StringJoiner line = new StringJoiner(",");
      for (int i = 0; i < width; i++) {
        String value = pick(random, "x", "é", "5\" nail", "plain and quite long", "a\tb");
        if (random.nextInt(3) == 0) {
          value =
              pick(random, "", "\"", "\n", ",", "a".repeat(70))
                  + pick(random, "", "\r\n", "\",\"", "\r", "é");
          String padding = pick(random, "", "", " ");
          line.add(padding + '"' + value.replace("\"", "\"\"") + '"' + padding);
        } else if (width > 1 && row > 0 && random.nextInt(4) == 0) {
          value = null;
          line.add("");
        } else {
          line.add(value);
        }
        values[i] = value;
      }
      rows.add(Arrays.asList(values));
      text.append(line)
          .append(row == count - 1 && random.nextBoolean() ? "" : pick(random, "\n", "\r\n", "\r"));
    }
    return rows;
  }

  @Test
  void anyCutGivesTheRowsThatWereWritten() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      StringBuilder text = new StringBuilder();
      List<List<Object>> expected = addRows(text, 30, random.nextInt(1, 4), random);
      Path file = write(text.toString().getBytes(StandardCharsets.UTF_8));
      int pieceBytes = random.nextInt(1, 60);
      assertThat(TableRows.of(open(file, pieceBytes, TEXT))).isEqualTo(expected);
      assertThat(readBackwards(open(file, pieceBytes, TEXT))).isEqualTo(expected);
    }
  }

  @Test
  void readersShareAFileThatMustBeDecodedInOrder() {
    StringBuilder text = new StringBuilder();
    List<List<Object>> expected = addRows(text, 40_000, 4, new Random(2));
    Map<String, Object> options = new HashMap<>(TEXT);
    options.put("sample_size", 100L);
    byte[] plain = text.toString().getBytes(StandardCharsets.UTF_8);
    TableRows.assertSameRows(expected, readBackwards(open(write(plain), 700_000, options)));
    for (byte[] bytes : List.of(gzip(plain), text.toString().getBytes(StandardCharsets.UTF_16))) {
      Path file = write(bytes);
      assertThat(
              readInTurns(open(file, 1000, options)).stream()
                  .map(Object::toString)
                  .sorted()
                  .toList())
          .isEqualTo(expected.stream().map(Object::toString).sorted().toList());
      TableRows.assertSameRows(expected, TableRows.of(open(file, 1 << 30, options)));
    }
  }

  @Test
  void aWindowMayEndAnywhereInARow() {
    for (int shift = 62; shift < 80; shift++) {
      String first = "x".repeat(TextWindow.BYTES - shift);
      String last = shift == 62 ? "y".repeat(3 * TextWindow.BYTES) : "y";
      byte[] bytes = (first + "\r\n\"a\"\"b\"\r\n\r\n" + last).getBytes(StandardCharsets.UTF_8);
      Table table =
          shift % 3 == 2
              ? open(write(gzip(bytes)), 10, TEXT)
              : open(write(bytes), TextWindow.BYTES + 8, TEXT);
      assertThat(readBackwards(table))
          .map(row -> row.get(0))
          .containsExactly(first, "a\"b", null, last);
    }
  }

  @Test
  void damageEndsInRowsOrInAnError() {
    String text =
        "Sales report\n\nid;name;price;day;ok\n"
            + "1;\"Zoë; \"\"Z\"\"\nline\";1.234,5;31/01/2024 10:15 PM;yes\n2; x ;(3,5);NA;no\n;;;;\n"
                .repeat(6)
            + "Total;;9;;\n";
    String syntax = "\"\";;,.\n\r\t '\\-/:0e9\u00E9\0";
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    assertThat(assertSurvivesDamage(bytes, syntax, 1)).isGreaterThan(20);
    assertSurvivesDamage(text.getBytes(StandardCharsets.UTF_16LE), syntax, 2);
    assertSurvivesDamage(gzip(bytes), syntax, 3);
    assertThat(assertSurvivesDamage("a,b\n1,\"x\"\n".getBytes(StandardCharsets.UTF_8), syntax, 4))
        .isGreaterThan(20);
  }

  @Test
  void damageJustBeyondTheSampleIsReported() {
    byte[] whole =
        gzip(
            ("n,s\n" + ("1," + "x".repeat(997) + "\n").repeat(4400))
                .getBytes(StandardCharsets.UTF_8));
    for (int cut : new int[] {9, 200, 400}) {
      assertThatThrownBy(() -> TableRows.of(open(Arrays.copyOf(whole, whole.length - cut))))
          .hasMessageContaining("gzip data is damaged or cut short");
    }
  }

  @Test
  void damageToOurOwnFilesEndsInRowsOrInAnError() throws IOException {
    List<Field> fields = RandomRows.fields(RandomRows.FLAT);
    List<List<Object>> rows = RandomRows.rows(fields, 8, new Random(3));
    for (String name : List.of(".csv", ".tsv.zst")) {
      assertSurvivesDamage(
          Files.readAllBytes(copy(name, fields, rows, Map.of())), "\",\t\n.-:e9", 5);
    }
  }

  @Test
  void readsWhatDuckDbWrites() throws SQLException {
    String query =
        """
        (SELECT n, n % 2 = 0 AS b, nullif(n % 9, 0) / 7 AS f, DATE '1999-12-25' + n::INT AS d,
           make_timestamp(n * 1234567890123 % 3000000000000000) AS t,
           ['', NULL, 'a,b', 'say "größer"', e'two\\nlines'][n % 5 + 1] || repeat('x', n % 3 * 20) AS s
         FROM range(12000) r(n))""";
    try (Duck duck = new Duck()) {
      Table table = open(duck.copy(query, folder.resolve("t.csv"), "HEADER"), 600_000, Map.of());
      assertThat(Field.types(table.fields()))
          .containsExactly(
              Type.INT64, Type.BOOL, Type.FLOAT64, Type.DATE, Type.DATETIME, Type.STRING);
      List<Integer> columns = TableRows.allColumns(table);
      List<List<Object>> expected = duck.rows(query, table.fields(), columns);
      TableRows.assertSameRows(expected, readBackwards(table));
      TableRows.assertSelectionsAgree(table, columns, expected, 1);
    }
  }
}
