package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.OutputFile;
import dev.slotwise.exec.format.parquet.write.Codec;
import dev.slotwise.exec.format.parquet.write.ParquetWriter;
import dev.slotwise.exec.format.parquet.write.WriteOptions;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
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
  void flatTypesComeBackAndDuckDbAgrees() throws Exception {
    List<Field> fields = RandomRows.fields(RandomRows.FLAT.subList(0, 13));
    try (Duck duck = new Duck()) {
      for (int seed = 0; seed < 10; seed++) {
        Random random = new Random(seed);
        List<List<Object>> rows = RandomRows.rows(fields, seed * seed * 100, random);
        WriteOptions options =
            new WriteOptions(
                List.of(Codec.values()).get(seed % 5),
                5000,
                seed % 2 == 0 ? 1 << 20 : 32 << 20,
                List.of());
        Path path = write(folder.resolve(seed + ".parquet"), fields, rows, options, random);
        Table table = ParquetTable.open(List.of(path), "t");
        assertThat(table.fields()).isEqualTo(fields);
        TableRows.assertSameRows(rows, TableRows.of(table));
        TableRows.assertSameRows(
            rows, duck.rows("'" + path + "'", fields, TableRows.allColumns(table)));
      }
    }
  }
}
