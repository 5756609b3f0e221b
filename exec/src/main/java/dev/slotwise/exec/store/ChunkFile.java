package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.spill.RawBytes;
import dev.slotwise.exec.spill.SpillFile;
import dev.slotwise.exec.spill.SpillSpace;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where one table's or one INSERT's chunks go when memory is short. The file exists while any chunk
 * is in it, so dropping the table or discarding the INSERT gives its disk back.
 */
final class ChunkFile {
  private static final int MOST_AT_ONCE = 8 << 20;

  private final SpillSpace space;
  private volatile @Nullable ChunkFile successor;
  private @Nullable SpillFile file;
  private int chunks;

  /** A chunk's bytes on disk, in slices; {@code address} is where they were in memory. */
  final class Copy implements AutoCloseable {
    private final SpillFile source;
    private final long[] positions;
    private final long length;
    private final long address;
    private final int checksum;

    private Copy(SpillFile source, long[] positions, long length, long address) {
      this.source = source;
      this.positions = positions;
      this.length = length;
      this.address = address;
      this.checksum = RawBytes.checksum(address, length);
    }

    /** Reads the bytes back, and returns how far they have moved in memory. */
    long readInto(Block block) {
      for (int i = 0; i < positions.length; i++) {
        source.read(positions[i], slice(block, length, i));
      }
      if (RawBytes.checksum(block.address(), length) != checksum) {
        throw RawBytes.damaged();
      }
      return block.address() - address;
    }

    @Override
    public void close() {
      leave();
    }
  }

  ChunkFile(SpillSpace space) {
    this.space = space;
  }

  /** Sends later writes to another file, so that many INSERTs do not mean many files. */
  void forwardTo(ChunkFile other) {
    successor = other;
  }

  Copy write(Block block, long length) {
    ChunkFile other = successor;
    if (other != null) {
      return other.write(block, length);
    }
    SpillFile target = enter();
    try {
      long[] positions = new long[(int) ((length + MOST_AT_ONCE - 1) / MOST_AT_ONCE)];
      Arrays.setAll(positions, i -> target.append(slice(block, length, i)));
      return new Copy(target, positions, length, block.address());
    } catch (RuntimeException | Error e) {
      leave();
      throw e;
    }
  }

  private static ByteBuffer slice(Block block, long length, int index) {
    long offset = (long) index * MOST_AT_ONCE;
    return block.window(offset, (int) Math.min(MOST_AT_ONCE, length - offset));
  }

  private synchronized SpillFile enter() {
    if (file == null) {
      file = space.create();
    }
    chunks++;
    return file;
  }

  private synchronized void leave() {
    if (--chunks == 0) {
      requireNonNull(file).close();
      file = null;
    }
  }
}
