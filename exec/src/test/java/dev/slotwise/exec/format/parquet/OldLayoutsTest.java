package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import io.airlift.compress.lzo.LzoCompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only old or rare writers produce. */
final class OldLayoutsTest {
  @TempDir Path folder;

  @Test
  void aListMayGoOnInTheNextPage() throws IOException {
    PageFile file = new PageFile(Physical.INT64, false);
    file.element.setRepetition_type(FieldRepetitionType.REPEATED);
    file.continuations = 3;
    file.page(3, Encoding.PLAIN, levels(0, 0, 1), levels(0, 1, 1), PageFile.plain(List.of(1L, 2L)));
    file.page(
        3, Encoding.PLAIN, levels(1, 1, 0), levels(1, 1, 1), PageFile.plain(List.of(3L, 4L, 5L)));
    Table table = file.open(folder);
    List<List<Object>> rows = TableRows.of(table);
    assertThat(
            rows.stream()
                .map(row -> BoxedNested.items(Type.array(Type.INT64), row.get(0)))
                .toList())
        .hasToString("[[], [1, 2, 3, 4], [5]]");
    for (int seed = 0; seed < 20; seed++) {
      TableRows.assertSelectionsAgree(table, List.of(0), rows, seed);
    }
  }

  private static byte[] levels(int... levels) {
    byte[] packed = PageFile.packed(1, levels);
    return ByteBuffer.allocate(4 + packed.length)
        .put(PageFile.ints(packed.length))
        .put(packed)
        .array();
  }

  @Test
  void levelsMayBePackedHighBitsFirst() {
    try (MemoryArbiter arbiter = new MemoryArbiter(1 << 20);
        MemoryAccount account = arbiter.newAccount("levels");
        Block block = account.allocate(4)) {
      OffHeap.copy(PageFile.hex("05 39 77 C4"), 0, block.address(), 4);
      int[] levels = new int[10];
      HybridDecoder.ofHighBitsFirst(new Bytes(block.address(), block.address() + 4), 3)
          .read(levels, 10);
      assertThat(levels).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 6, 1);
    }
  }

  @Test
  void anLzoFrameMayHaveSeveralBlocks() throws IOException {
    byte[] half = PageFile.plain(Collections.nCopies(50, 7L));
    byte[] block = new byte[1000];
    int length = new LzoCompressor().compress(half, 0, half.length, block, 0, block.length);
    ByteBuffer frame = ByteBuffer.allocate(12 + 2 * length).putInt(2 * half.length);
    frame.putInt(length).put(block, 0, length).putInt(length).put(block, 0, length);
    PageFile file = new PageFile(Physical.INT64, false);
    file.codec = CompressionCodec.LZO;
    assertThat(
            TableRows.of(
                file.page(100, Encoding.PLAIN, 2 * half.length, frame.array()).open(folder)))
        .isEqualTo(Collections.nCopies(100, List.of(7L)));
  }
}
