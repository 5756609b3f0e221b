package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.FileRange;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.OffHeap;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a Zstandard, gzip, Brotli or uncompressed page in stretches, through the heap. */
final class StreamExpander implements Expander {
  private static final int STEP = 32 << 10;

  private final InputStream stored;
  private final CompressionCodec codec;
  private final byte[] step = new byte[STEP];

  private @Nullable InputStream expanded;

  StreamExpander(OpenFile file, long start, long end, CompressionCodec codec) {
    this.stored = new FileRange(file, start, end);
    this.codec = codec;
  }

  @Override
  public long expand(long history, long output, long stop) {
    try {
      if (expanded == null) {
        expanded =
            switch (codec) {
              case ZSTD -> new ZstdInputStream(stored);
              case GZIP -> new GZIPInputStream(stored, STEP);
              case BROTLI -> new BrotliInputStream(stored);
              default -> stored;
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
      throw FileFault.damaged("a page is not valid " + codec + " data");
    }
  }
}
