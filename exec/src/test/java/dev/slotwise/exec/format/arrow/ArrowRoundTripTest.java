package dev.slotwise.exec.format.arrow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.format.RandomRows;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Our files go through Arrow's own reader and writer, and come back. */
final class ArrowRoundTripTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "arrow, none, 6000, ZSTD",
    "arrows, lz4, 5000, NO_COMPRESSION",
    "arrow, zstd, 30, LZ4_FRAME",
    "arrows, none, 0, ZSTD",
    "arrow, lz4, 0, ZSTD"
  })
  void allTypesSurvive(String ending, String codec, int count, CodecType theirCodec)
      throws IOException {
    Random random = new Random(count);
    List<Field> fields = RandomRows.everyKind(random);
    List<List<Object>> rows = RandomRows.rows(fields, count, random);
    Path ours = ArrowFiles.write(folder.resolve("ours." + ending), fields, rows, codec, random);
    Path theirs = folder.resolve("theirs." + ending);
    try (BufferAllocator allocator = ArrowFiles.allocator();
        ArrowReader reader =
            ending.equals("arrow")
                ? new ArrowFileReader(
                    FileChannel.open(ours), allocator, CommonsCompressionFactory.INSTANCE)
                : new ArrowStreamReader(
                    FileChannel.open(ours), allocator, CommonsCompressionFactory.INSTANCE);
        ArrowWriter writer =
            ArrowFiles.theirWriter(theirs, reader.getVectorSchemaRoot(), reader, theirCodec)) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      int row = 0;
      while (reader.loadNextBatch()) {
        ValueVectorUtility.validate(root);
        for (int column = 0; column < fields.size(); column++) {
          // The full check refuses a decimal that uses all its digits. Those are compared below.
          if (!fields.get(column).type().contains(Kind.DECIMAL)) {
            ValueVectorUtility.validateFull(root.getVector(column));
          }
        }
        for (int i = 0; i < root.getRowCount(); i++, row++) {
          for (int column = 0; column < 7; column++) {
            assertThat(root.getVector(column).getObject(i)).isEqualTo(rows.get(row).get(column));
          }
        }
        writer.writeBatch();
      }
      assertThat(row).isEqualTo(count);
    }
    for (Path path : List.of(ours, theirs)) {
      Table table = ArrowFiles.open(path);
      assertThat(table.fields()).isEqualTo(fields);
      TableRows.assertSameRows(rows, TableRows.of(table));
      TableRows.assertSelectionsAgree(table, TableRows.allColumns(table), rows, count);
    }
  }

  @ParameterizedTest
  @CsvSource({"ZSTD, 1", "NO_COMPRESSION, 2"})
  void oneHugeRecordBatchTakesLittleMemory(CodecType codec, int pieces) throws IOException {
    int count = 150_000;
    Path path = folder.resolve("t.arrow");
    try (BufferAllocator allocator = ArrowFiles.allocator();
        VarCharVector text = new VarCharVector("text", allocator);
        ViewVarCharVector views = new ViewVarCharVector("views", allocator)) {
      for (int i = 0; i < count; i++) {
        if (i % 7 != 0) {
          text.setSafe(i, ("a text that is number " + i).getBytes(StandardCharsets.UTF_8));
          views.setSafe(i, text.get(i));
        }
      }
      VectorSchemaRoot root = VectorSchemaRoot.of(text, views);
      root.setRowCount(count);
      try (ArrowWriter writer = ArrowFiles.theirWriter(path, root, null, codec)) {
        writer.writeBatch();
      }
    }
    Scan scan = ArrowFiles.open(path).scan(List.of(0, 1), List.of());
    assertThat(scan.pieceCount()).isEqualTo(pieces);
    int[] row = {0};
    long peak =
        TableRows.visit(
            scan,
            (reader, rows) -> {
              int last = row[0] + rows - 1;
              for (int column = 0; column < 2 && last / Batch.CAPACITY % 5 != 3; column++) {
                assertThat(Values.get(reader.column(column, null, rows), rows - 1))
                    .isEqualTo(last % 7 == 0 ? null : "a text that is number " + last);
              }
              row[0] += rows;
            });
    assertThat(row[0]).isEqualTo(count);
    assertThat(peak).isLessThan(2 << 20);
  }

  @Test
  void lz4BlocksMayReferToEarlierOnes() throws IOException {
    byte[] pattern = new byte[20_000];
    new Random(1).nextBytes(pattern);
    byte[] plain = new byte[150_000];
    for (int i = 0; i < plain.length; i++) {
      plain[i] = i % 50_000 < 300 ? (byte) (i % 3) : pattern[i % pattern.length];
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    var linked =
        new FramedLZ4CompressorOutputStream.Parameters(
            FramedLZ4CompressorOutputStream.BlockSize.K64, true, true, true);
    try (OutputStream out = new FramedLZ4CompressorOutputStream(packed, linked)) {
      out.write(plain);
    }
    assertThat(packed.size()).isLessThan(2 * pattern.length);
    assertThat(
            new Lz4Frames(new ByteArrayInputStream(packed.toByteArray()), plain.length)
                .readNBytes(plain.length))
        .isEqualTo(plain);
  }
}
