package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.FileRange;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A buffer that a file holds as LZ4 frames or Zstandard, after its size. A large one is expanded as
 * it is read, for as long as it is read in order; some writers make a whole table one record batch.
 */
final class CompressedExtent extends Extent {
  /** Stands for the size where the writer left the bytes as they were. */
  static final long NOT_COMPRESSED = -1;

  private static final int STEP = 32 << 10;

  /** One read of offsets or bits starts with the last few bytes of the read before. */
  private static final int OVERLAP = 8;

  private final OpenFile file;
  private final long start;
  private final long end;
  private final boolean zstd;
  private final Buffer whole;
  private final long smallBytes;
  private long size = -1;
  private @Nullable FileExtent plain;
  private @Nullable InputStream stream;
  private byte[] step = {};

  /** The bytes that the stream has given, and the last eight of them. */
  private long position;

  private long tail;

  CompressedExtent(OpenFile file, long start, long end, boolean zstd, MemoryAccount account) {
    this.file = file;
    this.start = start;
    this.end = end;
    this.zstd = zstd;
    this.whole = new Buffer(account);
    this.smallBytes = Math.min(1 << 20, account.arbiter().limit() / 512);
  }

  @Override
  protected long size() {
    if (size < 0) {
      long stored = end - start - Long.BYTES;
      long claimed =
          stored < 0
              ? Long.MIN_VALUE
              : Long.reverseBytes(ByteBuffer.wrap(file.read(start, Long.BYTES)).getLong());
      if (claimed == NOT_COMPRESSED) {
        plain = new FileExtent(file, start + Long.BYTES, stored);
      } else if (claimed < 0 || claimed > stored << (zstd ? 16 : 8)) {
        throw FileFault.damaged("a compressed buffer has an impossible size");
      }
      size = plain == null ? claimed : stored;
    }
    return size;
  }

  @Override
  protected void copy(long offset, long length, long to) {
    if (plain != null) {
      plain.copy(offset, length, to);
    } else if (whole.size() > 0 || size <= smallBytes || offset < position - OVERLAP) {
      OffHeap.copy(expandAll() + offset, to, length);
    } else {
      long again = Math.max(0, Math.min(length, position - offset));
      for (int i = 0; i < again; i++) {
        OffHeap.putByte(to + i, (byte) (tail >>> (8 * (position - 1 - offset - i))));
      }
      expand(offset - position, 0);
      expand(length - again, to + again);
    }
  }

  /** Memory grows with the bytes that are really there. */
  private long expandAll() {
    if (whole.size() == 0) {
      release();
      while (position < size) {
        long more = Math.min(size - position, Math.max(smallBytes, position));
        expand(more, whole.grow(position + more, position) + position);
      }
    }
    return whole.address();
  }

  /** Takes the stream's next bytes, and puts them at {@code to} unless that is 0. */
  private void expand(long length, long to) {
    try {
      for (long done = 0; done < length; ) {
        if (stream == null) {
          FileRange stored = new FileRange(file, start + Long.BYTES, end);
          stream = zstd ? new ZstdInputStream(stored) : new Lz4Frames(stored, size);
          step = new byte[(int) Math.min(STEP, size)];
        }
        int count = stream.read(step, 0, (int) Math.min(step.length, length - done));
        if (count < 0) {
          throw new IOException("it ends early");
        } else if (to != 0) {
          OffHeap.copy(step, 0, to + done, count);
        }
        for (int i = Math.max(0, count - OVERLAP); i < count; i++) {
          tail = tail << 8 | (step[i] & 0xFF);
        }
        done += count;
        position += count;
      }
    } catch (QueryException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw FileFault.damaged("a buffer is not valid " + (zstd ? "Zstandard" : "LZ4") + " data");
    }
    if (position == size) {
      stream = null;
      step = new byte[0];
    }
  }

  @Override
  void release() {
    whole.close();
    stream = null;
    position = 0;
  }
}
