package dev.slotwise.exec.format.csv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

final class CsvWriterTest extends CsvFiles {
  @Test
  void allTypesComeBack() {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      List<Type> types = new ArrayList<>(RandomRows.FLAT);
      Stream.generate(() -> RandomRows.nestedType(3, false, random))
          .filter(type -> !type.contains(Kind.JSON))
          .limit(4)
          .forEach(types::add);
      List<Field> fields = RandomRows.fields(types);
      List<List<Object>> rows = RandomRows.rows(fields, seed * seed * 60, random);
      Map<String, Object> options =
          new HashMap<>(
              Map.of(
                  "delimiter",
                  pick(random, ",", "\t", " ", "-"),
                  "nullstr",
                  pick(random, "", "NULL"),
                  "header",
                  seed % 2 == 0));
      Path file = copy(List.of(".csv", ".csv.gz", ".csv.zst").get(seed % 3), fields, rows, options);
      options.putAll(Map.of("columns", fields, "decimal_separator", "."));
      TableRows.assertSameRows(rows, TableRows.of(open(file, 1 << 20, options)));
    }
  }

  @Test
  void duckDbReadsWhatWeWrite() throws SQLException {
    List<Field> fields =
        RandomRows.fields(
            List.of(
                Type.BOOL,
                Type.INT64,
                Type.FLOAT64,
                Type.NUMERIC,
                Type.STRING,
                Type.DATE,
                Type.TIME,
                Type.DATETIME,
                Type.TIMESTAMP));
    String from =
        "read_csv('%s', allow_quoted_nulls = false, types = ['BOOL', 'BIGINT', 'DOUBLE', 'DECIMAL(38,9)', 'TEXT', 'DATE', 'TIME', 'TIMESTAMP', 'TIMESTAMPTZ'])";
    try (Duck duck = new Duck()) {
      for (String name : List.of(".csv", ".tsv.gz", ".csv.zst")) {
        List<List<Object>> rows = RandomRows.rows(fields, 3000, new Random(name.length()));
        Path file = copy(name, fields, rows, Map.of());
        TableRows.assertSameRows(
            rows, duck.rows(from.formatted(file), fields, IntStream.range(0, 9).boxed().toList()));
      }
    }
  }

  @Test
  void textThatLooksLikeSomethingElseNeedsNoOption() throws IOException {
    List<Field> fields =
        List.of(new Field("a; \"b\"", Type.STRING, true), new Field("n", Type.FLOAT64, true));
    List<List<Object>> rows = new ArrayList<>();
    for (String text :
        Arrays.asList("", null, " x ", "NA", "\\N", "a,b", "\"", "\r\n", "'x'", "plain")) {
      rows.add(Arrays.asList(text, text == null ? null : 2.0));
    }
    Path file = copy(".csv", fields, rows, Map.of());
    assertThat(Files.readString(file))
        .startsWith("\"a; \"\"b\"\"\",n\n\"\",2.0\n,\"\"\n\" x \",2.0\n");
    Table table = open(file, 100, Map.of());
    assertThat(table.fields()).isEqualTo(fields);
    assertThat(TableRows.of(table)).isEqualTo(rows);
    assertThat(warnings(table)).isEmpty();
    List<List<Object>> single = List.of(List.of("a;b"), Arrays.asList((Object) null), List.of(""));
    assertThat(
            TableRows.of(
                open(copy(".csv", column("s", Type.STRING), single, Map.of()), 100, Map.of())))
        .isEqualTo(single);
  }
}
