package dev.slotwise.spark.task;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.spill.BlockCodec;
import dev.slotwise.exec.type.Type;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes blocks into batches, and joins those that are small. One thread's. */
public final class Blocks implements AutoCloseable {
  private static final long BATCH_BYTES = 256 << 10;

  private final Iterator<byte[]> blocks;
  private final BlockCodec codec;
  private final Buffer encoded;
  private final RowBuffer rows;
  private @Nullable Batch decoded;

  public Blocks(Iterator<byte[]> blocks, List<Type> types, MemoryAccount account) {
    this.blocks = blocks;
    this.codec = new BlockCodec(types, account);
    this.encoded = new Buffer(account);
    this.rows = new RowBuffer(types, account);
  }

  /** The next rows, which last until the next call, or null at the end. */
  public @Nullable Batch next() {
    rows.clear();
    while (rows.dataBytes() < BATCH_BYTES && (decoded != null || blocks.hasNext())) {
      if (decoded == null) {
        byte[] block = blocks.next();
        OffHeap.copy(block, 0, encoded.reserve(block.length), block.length);
        decoded = codec.decode(encoded.address(), block.length);
      }
      if (rows.count() + decoded.count() > Batch.CAPACITY) {
        break;
      }
      rows.appendRange(decoded.columns(), 0, decoded.count());
      decoded = null;
    }
    return rows.count() == 0 ? null : rows.batch(0);
  }

  @Override
  public void close() {
    rows.close();
    encoded.close();
    codec.close();
  }
}
