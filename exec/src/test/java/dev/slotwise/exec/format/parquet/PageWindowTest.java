package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pages of megabytes, which are read through a window. */
final class PageWindowTest {
  @TempDir Path folder;

  private Path write(String codec) throws SQLException {
    Path file = folder.resolve(codec + ".parquet");
    try (Duck duck = new Duck()) {
      duck.run(
          """
          COPY (SELECT hash(i)::HUGEINT::DOUBLE AS number,
                       CASE WHEN i %% 7 > 0 THEN md5(i::VARCHAR) || repeat('é', i %% 50) END AS text
                FROM range(60000) r(i)) TO '%s' (COMPRESSION %s)"""
              .formatted(file, codec));
    }
    return file;
  }

  private static long readAll(Path file) {
    Table table = ParquetTable.open(DataFile.of(file));
    return TableRows.visit(
        table.scan(List.of(0, 1), List.of()),
        (reader, count) -> {
          reader.column(0, null, count);
          reader.column(1, null, count);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "uncompressed"})
  void agreesWithDuckDbInAFractionOfThePagesSize(String codec) throws SQLException {
    Path file = write(codec);
    ParquetOracleTest.check(file);
    // The text page alone is 4.4 MB. Only Snappy has the 480 KB of numbers in a window too.
    assertThat(readAll(file)).isLessThan(codec.equals("snappy") ? 2 << 20 : 5 << 19);
  }

  @Test
  void damageEndsInRowsOrAnErrorThatNamesTheFile() throws SQLException, IOException {
    byte[] good = Files.readAllBytes(write("snappy"));
    Random random = new Random(1);
    int errors = 0;
    for (int round = 0; round < 40; round++) {
      byte[] bad = good.clone();
      random.ints(4, 100, good.length - 2000).forEach(at -> bad[at] = (byte) random.nextInt());
      Path file = Files.write(folder.resolve("bad" + round + ".parquet"), bad);
      try {
        readAll(file);
      } catch (QueryException e) {
        assertThat(e).hasMessageContaining(file.getFileName().toString());
        errors++;
      }
      Files.delete(file);
    }
    assertThat(errors).isPositive();
  }

  @Test
  void aCopyMayReachFurtherBackThanTheWindow() throws IOException {
    int count = 1 << 18;
    ByteBuffer page = ByteBuffer.allocate(4 * count + 12).order(ByteOrder.LITTLE_ENDIAN);
    page.put(PageFile.hex("848040")).put((byte) (62 << 2)).put(PageFile.hex("ffff0f"));
    IntStream.range(0, count).forEach(value -> page.putInt(value + 7));
    page.put((byte) (3 << 2 | 3)).putInt(4 * count);
    PageFile file = new PageFile(Physical.INT32, false);
    file.codec = CompressionCodec.SNAPPY;
    List<List<Object>> rows =
        TableRows.of(
            file.page(count + 1, Encoding.PLAIN, 4 * count + 4, page.array()).open(folder));
    assertThat(rows.subList(count - 1, count + 1))
        .containsExactly(List.of(count + 6L), List.of(7L));
  }
}
