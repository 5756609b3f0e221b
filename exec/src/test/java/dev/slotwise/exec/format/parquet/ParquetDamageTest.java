package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.Mutations;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.parquet.write.Codec;
import dev.slotwise.exec.format.parquet.write.WriteOptions;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Field;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes bytes at random. With assertions on, any access outside a live block fails a test. */
final class ParquetDamageTest {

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
        "nullable.impala",
        "hadoop_lz4_compressed",
        "int32_with_null_pages",
        "plain-dict-uncompressed-checksum"
      })
  void damageToOtherFilesIsHarmless(String name) throws IOException {
    mutate(
        Files.write(
            folder.resolve(name),
            Files.readAllBytes(ParquetOracleTest.shared().resolve(name + ".parquet"))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NONE", "SNAPPY"})
  void damageToOurFilesIsHarmless(Codec codec) throws IOException {
    Random random = new Random(codec.name().length());
    List<Field> fields = RandomRows.everyKind(random);
    WriteOptions options = new WriteOptions(codec, 1000, 1 << 20, List.of());
    mutate(
        ParquetWriterTest.write(
            folder.resolve("good"), fields, RandomRows.rows(fields, 60, random), options, random));
  }

  private static void mutate(Path good) throws IOException {
    Mutations.assertHarmless(good, file -> ParquetTable.open(DataFile.of(file)));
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
          .isInstanceOf(FileFault.class);
      packed[random.nextInt(length)] = (byte) random.nextInt();
      try {
        assertThat(unsnap(packed, length, plain.length)).hasSameSizeAs(plain);
      } catch (FileFault fault) {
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
