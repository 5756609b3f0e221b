package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.format.parquet.write.Codec;
import dev.slotwise.exec.format.parquet.write.ParquetWriter;
import dev.slotwise.exec.format.parquet.write.WriteOptions;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetWriterTest {
  @TempDir Path folder;

  static Path write(
      Path path, List<Field> fields, List<List<Object>> rows, WriteOptions options, Random random) {
    try (OutputFile file = OutputFile.create(path)) {
      ParquetWriter writer = new ParquetWriter(file, fields, options);
      RandomRows.write(writer, fields, rows, random);
      writer.finish();
    }
    return path;
  }

  @Test
  void theFooterHasIdsEncodingsAndBounds() throws Exception {
    List<Field> fields =
        RandomRows.fields(List.of(Type.INT64, Type.STRING, Type.FLOAT64, Type.NUMERIC));
    List<List<Object>> rows = new ArrayList<>();
    for (long i = 0; i < 1000; i++) {
      BigDecimal wide = BigDecimal.valueOf(i - 1).pow(7).setScale(9);
      rows.add(
          Arrays.asList(
              i % 4 == 0 ? null : i % 4, i % 2 + "é".repeat(100), i == 5 ? Double.NaN : i, wide));
    }
    WriteOptions options = new WriteOptions(Codec.NONE, 1000, 8 << 20, List.of(7, 5, 9, 1));
    Path path = write(folder.resolve("t"), fields, rows, options, new Random(1));
    List<Field> text = RandomRows.fields(List.of(Type.STRING));
    try (Duck duck = new Duck()) {
      String ids = "(SELECT field_id FROM parquet_schema('%s') WHERE field_id IS NOT NULL)";
      assertThat(duck.rows(ids.formatted(path), text, List.of(0)))
          .hasToString("[[7], [5], [9], [1]]");
      String chunks =
          """
          (SELECT concat_ws(' ', encodings LIKE '%%DICTIONARY%%', stats_null_count, stats_distinct_count,
             left(stats_min_value, 21), left(stats_max_value, 21)) FROM parquet_metadata('%s'))""";
      assertThat(duck.rows(chunks.formatted(path), text, List.of(0)))
          .map(row -> row.get(0))
          .containsExactly(
              "true 250 3 1 3",
              "true 0 2 0" + "é".repeat(20) + " 2",
              "false 0 1000",
              "false 0 -1.000000000 986083720559328447872");
    }
    byte[] bytes = Files.readAllBytes(path);
    bytes[bytes.length / 2] ^= 1;
    Table damaged = ParquetTable.open(DataFile.of(Files.write(path, bytes)));
    assertThatThrownBy(() -> TableRows.of(damaged)).hasMessageContaining("checksum");
  }

  @Test
  void aRequiredColumnRefusesNull() {
    for (Type type : List.of(Type.INT64, Type.array(Type.INT64))) {
      List<Field> fields = List.of(new Field("n", type, false));
      Random random = new Random(1);
      List<List<Object>> rows = new ArrayList<>(RandomRows.rows(fields, 50, random));
      WriteOptions options = WriteOptions.within(1 << 20);
      Table table =
          ParquetTable.open(
              DataFile.of(
                  write(folder.resolve("good" + type.kind()), fields, rows, options, random)));
      assertThat(table.fields()).isEqualTo(fields);
      TableRows.assertSameRows(rows, TableRows.of(table));
      rows.add(Collections.singletonList(null));
      assertThatThrownBy(
              () -> write(folder.resolve("bad" + type.kind()), fields, rows, options, random))
          .hasMessageContaining("cannot hold NULL");
    }
  }

  @Test
  void structsKeepNamesThatParquetCannotHold() {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      List<Field> fields =
          RandomRows.fields(
              Stream.generate(() -> RandomRows.nestedType(4, true, random)).limit(6).toList());
      List<List<Object>> rows = RandomRows.rows(fields, 300, random);
      Table table =
          ParquetTable.open(
              DataFile.of(
                  write(
                      folder.resolve("t" + seed),
                      fields,
                      rows,
                      WriteOptions.within(1 << 20),
                      random)));
      assertThat(table.fields()).isEqualTo(fields);
      TableRows.assertSameRows(rows, TableRows.of(table));
    }
  }

  @Test
  void allTypesComeBackAndDuckDbAgrees() throws Exception {
    try (Duck duck = new Duck()) {
      for (int seed = 0; seed < 7; seed++) {
        Random random = new Random(seed);
        List<Type> types = new ArrayList<>(RandomRows.FLAT);
        Stream.generate(() -> RandomRows.nestedType(3, false, random)).limit(4).forEach(types::add);
        List<Field> fields = RandomRows.fields(types);
        List<List<Object>> rows = RandomRows.rows(fields, seed * seed * 200, random);
        WriteOptions options =
            new WriteOptions(
                List.of(Codec.values()).get(seed % 5),
                5000,
                seed % 2 == 0 ? 1 << 20 : 32 << 20,
                List.of());
        Path path = write(folder.resolve(seed + ".parquet"), fields, rows, options, random);
        Table table = ParquetTable.open(DataFile.of(path));
        assertThat(table.fields()).isEqualTo(fields);
        TableRows.assertSameRows(rows, TableRows.of(table));
        TableRows.assertSelectionsAgree(table, TableRows.allColumns(table), rows, seed);
        TableRows.assertSameRows(
            rows, duck.rows("'" + path + "'", fields, TableRows.allColumns(table)));
      }
    }
  }
}
