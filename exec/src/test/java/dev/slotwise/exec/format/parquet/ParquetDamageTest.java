package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.table.Table;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes bytes at random. With assertions on, any access outside a live block fails a test. */
final class ParquetDamageTest {
  private static final int ROUNDS = Integer.getInteger("slotwise.mutations", 120);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "uncompressed, V1",
    "uncompressed, V2",
    "snappy, V1",
    "zstd, V2",
    "lz4, V1",
    "gzip, V2"
  })
  void damageToDuckDbFilesIsHarmless(String codec, String version)
      throws IOException, SQLException {
    try (Duck duck = new Duck()) {
      String options = "COMPRESSION " + codec + ", PARQUET_VERSION " + version;
      mutate(duck.copy(ParquetOracleTest.everyType(60), folder.resolve("good.parquet"), options));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "alltypes_dictionary",
        "delta_encoding_optional_column",
        "rle_boolean_encoding",
        "hadoop_lz4_compressed",
        "int32_with_null_pages",
        "plain-dict-uncompressed-checksum"
      })
  void damageToOtherFilesIsHarmless(String name) throws IOException {
    mutate(ParquetOracleTest.shared().resolve(name + ".parquet"));
  }

  private void mutate(Path good) throws IOException {
    byte[] original = Files.readAllBytes(good);
    Random random = new Random(original.length);
    Path file = folder.resolve("bad.parquet");
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = original.clone();
      // Most of a small file is footer, so half of the rounds hit only its first part, and harder.
      int range = round % 2 == 0 ? bytes.length : bytes.length * 2 / 3;
      for (int i = random.nextInt(round % 2 == 0 ? 2 : 12); i >= 0; i--) {
        int at = random.nextInt(range);
        int[] choices = {0, 0xFF, 0x7F, bytes[at] ^ 1 << random.nextInt(8), random.nextInt()};
        bytes[at] = (byte) choices[random.nextInt(choices.length)];
      }
      Files.write(file, round % 40 == 0 ? Arrays.copyOf(bytes, random.nextInt(range)) : bytes);
      try {
        Table table = ParquetTable.open(DataFile.of(file));
        assertThat(table.statistics().columns()).hasSameSizeAs(table.fields());
        List<List<Object>> rows = TableRows.of(table);
        TableRows.assertSelectionsAgree(table, TableRows.allColumns(table), rows, round);
      } catch (QueryException e) {
        assertThat(e).hasMessageContaining(file.toString());
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void snappyRestoresPatternsAndStaysInBoundsWhenDamaged() {
    Random random = new Random(1);
    for (int round = 0; round < 400; round++) {
      byte[] plain = new byte[1 << random.nextInt(8, 14)];
      for (int at = 0; at < plain.length; ) {
        int period = random.nextBoolean() ? 0 : random.nextInt(1, 1 << random.nextInt(1, 12));
        int end = Math.min(plain.length, at + random.nextInt(1 << random.nextInt(1, 9)));
        for (; at < end; at++) {
          plain[at] = period == 0 || period > at ? (byte) random.nextInt() : plain[at - period];
        }
      }
      byte[] packed = new byte[2 * plain.length];
      int length =
          new SnappyCompressor().compress(plain, 0, plain.length, packed, 0, packed.length);
      assertThat(unsnap(packed, length, plain.length)).isEqualTo(plain);
      assertThatThrownBy(() -> unsnap(packed, length - 1, plain.length))
          .isInstanceOf(ParquetFault.class);
      packed[random.nextInt(length)] = (byte) random.nextInt();
      try {
        assertThat(unsnap(packed, length, plain.length)).hasSameSizeAs(plain);
      } catch (ParquetFault fault) {
        assertThat(fault).hasMessageContaining("damaged");
      }
    }
  }

  private static byte[] unsnap(byte[] packed, int length, int size) {
    try (MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
        MemoryAccount account = arbiter.newAccount("snappy");
        Block in = account.allocate(length);
        Block out = account.allocate(size)) {
      long input = in.address() + in.size() - length;
      OffHeap.copy(packed, 0, input, length);
      Snappy.decompress(input, length, out.address(), size);
      byte[] result = new byte[size];
      OffHeap.copy(out.address(), result, 0, size);
      return result;
    }
  }
}
