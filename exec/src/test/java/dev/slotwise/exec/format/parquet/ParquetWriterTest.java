package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.nio.file.Path;
import java.util.ArrayList;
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
