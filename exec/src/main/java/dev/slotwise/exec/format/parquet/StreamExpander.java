package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.OffHeap;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a Zstandard, gzip, Brotli or uncompressed page in stretches, through the heap. */
final class StreamExpander extends InputStream implements Expander {
  private static final int STEP = 32 << 10;

  private final OpenFile file;
  private final long end;
  private final CompressionCodec codec;
  private final byte[] step = new byte[STEP];
  private long next;
  private @Nullable InputStream expanded;

  StreamExpander(OpenFile file, long start, long end, CompressionCodec codec) {
    this.file = file;
    this.next = start;
    this.end = end;
    this.codec = codec;
  }

  @Override
  public long expand(long history, long output, long stop) {
    try {
      if (expanded == null) {
        expanded =
            switch (codec) {
              case ZSTD -> new ZstdInputStream(this);
              case GZIP -> new GZIPInputStream(this, STEP);
              case BROTLI -> new BrotliInputStream(this);
              default -> this;
            };
      }
      for (long at = output; at < stop; ) {
        int count = expanded.read(step, 0, (int) Math.min(STEP, stop - at));
        if (count < 0) {
          throw new IOException("it ends early");
        }
        OffHeap.copy(step, 0, at, count);
        at += count;
      }
      return stop;
    } catch (QueryException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw ParquetFault.damaged("a page is not valid " + codec + " data");
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    int count = Math.min(length, available());
    file.read(next, ByteBuffer.wrap(into, offset, count).slice());
    next += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int available() {
    return (int) (end - next);
  }
}
