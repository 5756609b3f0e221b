package dev.slotwise.exec.spill;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * LZ4 over the bytes of string columns, in place and a chunk at a time, so that its scratch memory
 * does not grow with the data. The stored form is the length of each chunk and then the chunks; one
 * that did not shrink enough stays as it was. A column that fails to shrink is left alone for twice
 * as many chunks each time.
 */
final class ByteCompression implements AutoCloseable {
  private static final int CHUNK = 48 << 10;
  private static final int SMALLEST_CHUNK = 512;
  private static final int LONGEST_PAUSE = 128;
  private static final int PERCENT_THAT_PAYS = 70;

  private final Buffer scratch;
  private final int[] pause;
  private final int[] skipped;
  private @Nullable Lz4Compressor compressor;

  ByteCompression(int columns, MemoryAccount account) {
    this.scratch = new Buffer(account);
    this.pause = new int[columns];
    this.skipped = new int[columns];
  }

  /** The room to leave before {@code length} bytes. */
  static long headerBytes(long length) {
    return (length + CHUNK - 1) / CHUNK * Integer.BYTES;
  }

  /** Compresses the bytes that follow the room at {@code header}; returns their new length. */
  int compress(int column, long header, int length) {
    long data = header + headerBytes(length);
    int stored = 0;
    for (int done = 0; done < length; ) {
      int size = Math.min(CHUNK, length - done);
      int packed = compressChunk(column, data + done, size);
      if (packed == size && stored < done) {
        // The ranges may overlap.
        OffHeap.copy(data + done, scratch.reserve(size), size);
      }
      if (packed < size || stored < done) {
        OffHeap.copy(scratch.address(), data + stored, packed);
      }
      OffHeap.putInt(header + headerBytes(done), packed);
      stored += packed;
      done += size;
    }
    return stored;
  }

  /** Returns {@code size}, or the smaller size of what it has put in the scratch buffer. */
  private int compressChunk(int column, long chunk, int size) {
    if (size < SMALLEST_CHUNK || skipped[column]++ < pause[column]) {
      return size;
    }
    if (compressor == null) {
      compressor = new Lz4Compressor();
    }
    int room = compressor.maxCompressedLength(size);
    ByteBuffer output = RawBytes.window(scratch.reserve(room), room);
    compressor.compress(RawBytes.window(chunk, size), output);
    boolean pays = output.position() * 100 <= size * PERCENT_THAT_PAYS;
    skipped[column] = 0;
    pause[column] = pays ? 0 : Math.min(2 * pause[column] + 1, LONGEST_PAUSE);
    return pays ? output.position() : size;
  }

  /** Restores {@code length} bytes to {@code to}. */
  static void expand(long header, int length, long to) {
    long from = header + headerBytes(length);
    for (int done = 0; done < length; ) {
      int size = Math.min(CHUNK, length - done);
      int packed = OffHeap.getInt(header + headerBytes(done));
      if (packed == size) {
        OffHeap.copy(from, to + done, size);
      } else {
        new Lz4Decompressor()
            .decompress(RawBytes.window(from, packed), RawBytes.window(to + done, size));
      }
      from += packed;
      done += size;
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
