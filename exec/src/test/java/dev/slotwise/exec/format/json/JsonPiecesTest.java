package dev.slotwise.exec.format.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Files that are cut into pieces, written and read again, or damaged. */
final class JsonPiecesTest extends JsonFiles {
  /** Rows whose strings and inner objects look like the boundaries between rows. */
  private static String text(int rows, Random random) {
    boolean array = random.nextBoolean();
    StringJoiner text =
        array
            ? new StringJoiner(pick(random, ",", ",\n"), "[", "]\n")
            : new StringJoiner(pick(random, "", "\n", "\r\n\n", ",\n"));
    for (int row = 0; row < rows; row++) {
      List<String> members =
          Arrays.asList(
              "'n':" + row, "'a key of some length':'}\\n{\\'\\\\'", "'in':[{'n':1},\n{'n':2}\n]");
      Collections.shuffle(members, random);
      text.add(json("{" + String.join(pick(random, ",", " ,\n "), members) + "}"));
    }
    return text.toString();
  }

  private static void assertHasEachRow(int count, Table table, List<List<Object>> rows) {
    int column = table.fields().stream().map(Field::name).toList().indexOf("n");
    assertThat(rows.stream().mapToLong(row -> (Long) row.get(column)).sorted().toArray())
        .isEqualTo(LongStream.range(0, count).toArray());
    assertThat(rows).allMatch(row -> row.contains("}\n{\"\\"));
  }

  @Test
  void anyCutGivesTheRowsThatWereWritten() {
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      Path file = write(text(20, random).getBytes(StandardCharsets.UTF_8));
      Table table = open(file, random.nextInt(1, 200), Map.of());
      assertHasEachRow(20, table, readBackwards(table));
    }
    for (int round = 0; round < 4; round++) {
      byte[] bytes = text(18_000, random).getBytes(StandardCharsets.UTF_8);
      Table plain = open(write(bytes), 600_000, Map.of("sample_size", 5L));
      assertHasEachRow(18_000, plain, readBackwards(plain));
      Table shared = open(write(gzip(bytes)), 100, Map.of("sample_size", 5L));
      assertHasEachRow(18_000, shared, readInTurns(shared));
    }
  }

  @Test
  void aWindowMayEndAnywhereInARow() {
    String last = json("{'s':'\\ud83d\\ude00','v':-1.5e+1,'t':false} ]");
    for (int shift = 0; shift < last.length() + 6; shift++) {
      String first = "x".repeat(TextWindow.BYTES - 72 - shift);
      Table table = open(json("[{'s':'" + first + "'},") + last);
      assertThat(TableRows.of(table).get(1)).containsExactly("😀", -15.0, false);
    }
  }

  @Test
  void allTypesComeBack() {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      List<Type> types = new ArrayList<>(RandomRows.FLAT);
      Stream.generate(() -> RandomRows.nestedType(3, false, random)).limit(6).forEach(types::add);
      // JSON's null comes back as NULL.
      types.removeIf(type -> type.contains(Kind.JSON));
      List<Field> fields = RandomRows.fields(types);
      List<List<Object>> rows = RandomRows.rows(fields, seed * seed * 60, random);
      Path file =
          copy(
              pick(random, ".json", ".jsonl") + List.of("", ".gz", ".zst").get(seed % 3),
              fields,
              rows,
              Map.of());
      Table table = open(file, 1 << 20, Map.of("columns", fields));
      TableRows.assertSameRows(rows, TableRows.of(table));
      TableRows.assertSelectionsAgree(table, TableRows.allColumns(table), rows, seed);
    }
  }

  @Test
  void duckDbAndWeReadEachOther() throws SQLException {
    List<Field> fields =
        RandomRows.fields(
            List.of(
                Type.BOOL,
                Type.INT64,
                Type.FLOAT64,
                Type.STRING,
                Type.DATE,
                Type.TIME,
                Type.DATETIME,
                Type.TIMESTAMP,
                Type.array(Type.struct(List.of("f"), List.of(Type.STRING)))));
    List<Integer> all = IntStream.range(0, fields.size()).boxed().toList();
    String from =
        "read_json('%s', columns = {c0: 'BOOL', c1: 'BIGINT', c2: 'DOUBLE', c3: 'TEXT', c4: 'DATE', c5: 'TIME', c6: 'TIMESTAMP', c7: 'TIMESTAMPTZ', c8: 'STRUCT(f TEXT)[]'})";
    try (Duck duck = new Duck()) {
      for (String name : List.of(".json", ".jsonl.gz")) {
        List<List<Object>> rows = RandomRows.rows(fields, 2000, new Random(name.length()));
        String ours = from.formatted(copy(name, fields, rows, Map.of()));
        TableRows.assertSameRows(rows, duck.rows(ours, fields, all));
        Path theirs =
            duck.copy(
                "FROM " + ours,
                folder.resolve("duck" + name),
                "FORMAT json, ARRAY " + name.equals(".json"));
        TableRows.assertSameRows(
            rows, TableRows.of(open(theirs, 1 << 20, Map.of("columns", fields))));
      }
    }
  }

  @Test
  void damageEndsInRowsOrInAnError() throws IOException {
    Random random = new Random(3);
    List<Type> types =
        new ArrayList<>(List.of(Type.INT64, Type.FLOAT64, Type.STRING, Type.TIMESTAMP, Type.JSON));
    Stream.generate(() -> RandomRows.nestedType(3, true, random)).limit(3).forEach(types::add);
    List<Field> fields = RandomRows.fields(types);
    List<List<Object>> rows = RandomRows.rows(fields, 6, random);
    int read = 0;
    for (String name : List.of(".json", ".jsonl", ".jsonl.gz")) {
      read +=
          assertSurvivesDamage(
              Files.readAllBytes(copy(name, fields, rows, Map.of())), "\"\"\\u{}[],:\n-.e09 \0", 1);
    }
    assertThat(read).isGreaterThan(20);
  }
}
