package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import org.jspecify.annotations.Nullable;

/** The encodings of values that have a fixed width. */
final class FixedDecoders {
  private FixedDecoders() {}

  /** PLAIN values, which are used where they lie. */
  record Plain(Bytes in, int width) implements ValueDecoder {
    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      return in.take((long) count * width);
    }
  }

  /** PLAIN or RLE booleans. */
  record Booleans(HybridDecoder bits, Buffer out) implements ValueDecoder {
    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      long bytes = out.reserve(2 * Validity.bytes(count) + 8L + count);
      long bitmap = bytes + count + 8;
      bits.readBits(bitmap, count);
      for (int i = 0; i < count; i += 8) {
        long copies = (OffHeap.getByte(bitmap + (i >>> 3)) & 0xFF) * 0x0101010101010101L;
        long ownBits = copies & 0x8040201008040201L;
        OffHeap.putLong(bytes + i, (ownBits + 0x7F7F7F7F7F7F7F7FL) >>> 7 & 0x0101010101010101L);
      }
      return bytes;
    }

    @Override
    public void skip(int count) {
      bits.skip(count);
    }
  }

  /** DELTA_BINARY_PACKED integers. */
  record Deltas(DeltaDecoder deltas, int width, Buffer out) implements ValueDecoder {
    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      deltas.read(out.reserve((long) count * width), width, count);
      return out.address();
    }
  }

  /** BYTE_STREAM_SPLIT: the first bytes of all values, then all second bytes, and so on. */
  static final class Split implements ValueDecoder {
    private final Bytes firstBytes;
    private final long stride;
    private final int width;
    private final Buffer out;

    Split(Bytes in, int width, Buffer out) {
      if (in.remaining() % width != 0) {
        throw FileFault.damaged("a page's byte streams differ in length");
      }
      this.stride = in.remaining() / width;
      this.firstBytes = in.split(stride);
      this.width = width;
      this.out = out;
    }

    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      long from = firstBytes.take(count);
      long to = out.reserve((long) count * width);
      for (int stream = 0; stream < width; stream++, from += stride) {
        for (int i = 0; i < count; i++) {
          OffHeap.putByte(to + (long) i * width + stream, OffHeap.getByte(from + i));
        }
      }
      return to;
    }

    @Override
    public void skip(int count) {
      firstBytes.take(count);
    }
  }
}
