package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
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
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However a file is cut into pieces and windows, every row is read once. */
final class CsvPiecesTest {
  private static final Map<String, Object> TEXT =
      Map.of("header", false, "delimiter", ",", "all_varchar", true);

  @TempDir Path folder;

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Starts with the last piece, so that every start is found by skimming. */
  private static List<List<Object>> readBackwards(Table table) {
    List<List<Object>> rows = new ArrayList<>();
    List<Integer> columns = TableRows.allColumns(table);
    try (Scan scan = table.scan(columns, List.of());
        MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("scan");
        ScanReader reader = scan.newReader(account)) {
      for (int piece = scan.pieceCount() - 1; piece >= 0; piece--) {
        reader.open(piece);
        List<List<Object>> part = new ArrayList<>();
        for (int count = reader.advance(); count >= 0; count = reader.advance()) {
          TableRows.addBatch(reader, columns.size(), count, part);
        }
        rows.addAll(0, part);
      }
    }
    return rows;
  }

  @Test
  void anyCutGivesTheRowsThatWereWritten() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 150; round++) {
      int width = random.nextInt(1, 4);
      StringBuilder text = new StringBuilder();
      List<List<Object>> expected = new ArrayList<>();
      for (int row = 0; row < 30; row++) {
        Object[] values = new Object[width];
        StringJoiner line = new StringJoiner(",");
        for (int i = 0; i < width; i++) {
          String value = pick(random, "x", "é", "5\" nail", "plain and quite long");
          if (random.nextInt(3) == 0) {
            value =
                pick(random, "", "\"", "\n", ",", "a") + pick(random, "", "\r\n", "\",\"", "\r");
            line.add('"' + value.replace("\"", "\"\"") + '"');
          } else if (width > 1 && random.nextInt(4) == 0) {
            value = null;
            line.add("");
          } else {
            line.add(value);
          }
          values[i] = value;
        }
        expected.add(Arrays.asList(values));
        text.append(line)
            .append(row == 29 && round % 2 == 0 ? "" : pick(random, "\n", "\r\n", "\r"));
      }
      List<Path> file = List.of(Files.writeString(folder.resolve("t.csv"), text));
      int pieceBytes = random.nextInt(1, 60);
      assertEquals(expected, TableRows.of(new CsvTable(file, "t", TEXT, pieceBytes)));
      assertEquals(expected, readBackwards(new CsvTable(file, "t", TEXT, pieceBytes)));
    }
  }

  @Test
  void aWindowMayEndAnywhereInARow() throws IOException {
    for (int shift = 0; shift < 16; shift++) {
      String first = "x".repeat(Records.WINDOW - shift);
      String second = shift == 0 ? "y".repeat(3 * Records.WINDOW) : "y";
      Path file =
          Files.writeString(folder.resolve("t.csv"), first + "\r\n\"a\"\"b\"\r\n\r\n" + second);
      assertThat(readBackwards(new CsvTable(List.of(file), "t", TEXT, Records.WINDOW + 8)))
          .map(row -> row.get(0))
          .containsExactly(first, "a\"b", null, second);
    }
  }

  @Test
  void randomTextIsReadOrRefused() throws IOException {
    Random random = new Random(2);
    byte[] alphabet = "\"\",,;\n\n\r1.a é".getBytes(StandardCharsets.ISO_8859_1);
    int read = 0;
    for (int round = 0; round < 500; round++) {
      byte[] bytes = new byte[random.nextInt(16)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = alphabet[random.nextInt(alphabet.length)];
      }
      Path file = Files.write(folder.resolve("t.csv"), bytes);
      try {
        Table table = new CsvTable(List.of(file), "t", Map.of(), 3);
        assertEquals(table.statistics().rows(), readBackwards(table).size());
        read++;
      } catch (QueryException e) {
        assertThat(e).hasMessageContaining(file.toString());
      }
    }
    assertThat(read).isGreaterThan(50);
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
      Path file = duck.copy(query, folder.resolve("t.csv"), "HEADER");
      Table table = new CsvTable(List.of(file), "t", Map.of(), 600_000);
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
