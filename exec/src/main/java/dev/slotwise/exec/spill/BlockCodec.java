package dev.slotwise.exec.spill;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.List;

/**
 * Turns rows into compact, checksummed blocks and back. One thread's. Encoding takes at most 56 KB
 * of scratch memory, and decoding at most the size of the rows.
 */
public final class BlockCodec implements AutoCloseable {
  /** The bytes of a block that {@link #blockLength} reads. Every block is at least this long. */
  public static final int HEADER_BYTES = BlockLayout.HEADER;

  private final BlockEncoder encoder;
  private final BlockDecoder decoder;

  public BlockCodec(List<Type> types, MemoryAccount account) {
    this.encoder = new BlockEncoder(types, account);
    this.decoder = new BlockDecoder(types, account);
  }

  /**
   * Writes the first {@code count} rows of some flat vectors as one block at {@code offset}, and
   * returns the block's length. It grows {@code out} and keeps what is before the offset; what is
   * after the block is lost.
   */
  public int encode(Vector[] flat, int count, Buffer out, int offset) {
    assert count >= 1 && count <= Batch.CAPACITY;
    return encoder.encode(flat, count, out, offset);
  }

  /**
   * Verifies one block and returns its rows as flat vectors, which are valid until the next decode
   * or until the block's bytes go. Integers come at the narrowest width that holds them.
   */
  public Batch decode(long address, int length) {
    return decoder.decode(address, length);
  }

  /** The length that the block at {@code address} claims, which only decoding verifies. */
  public static int blockLength(long address) {
    int length = OffHeap.getInt(address + BlockLayout.LENGTH);
    if (length < HEADER_BYTES) {
      throw RawBytes.damaged();
    }
    return length;
  }

  /** Releases the scratch memory. The codec can be used again. */
  @Override
  public void close() {
    encoder.close();
    decoder.close();
  }
}
