package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import io.airlift.compress.Decompressor;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;

/** Reads, verifies and decompresses pages. The columns of one reader share it and its buffer. */
final class PageLoader implements AutoCloseable {
  private static final int STREAM_STEP = 16 << 10;

  private final Buffer stored;
  private @Nullable ZstdDecompressor zstd;

  PageLoader(MemoryAccount account) {
    this.stored = new Buffer(account);
  }

  /** Puts the page's {@link Page#size} bytes at the start of {@code into}. */
  void load(OpenFile file, Chunk chunk, Page page, Buffer into) {
    CompressionCodec codec = page.codec(chunk);
    int levels = page.uncompressedLevels();
    if (codec == CompressionCodec.UNCOMPRESSED) {
      if (page.size() != page.storedSize()) {
        throw wrongSize();
      }
      read(file, page, into);
      return;
    }
    if (page.size() > mostExpanded(codec, page.storedSize(), chunk)) {
      throw wrongSize();
    }
    read(file, page, stored);
    OffHeap.copy(stored.address(), into.reserve(page.size()), levels);
    int size = page.size() - levels;
    if (size > 0) {
      decompress(codec, levels, page.storedSize() - levels, into, size);
    }
  }

  /** What a codec can make of so many bytes, so that a false size allocates nothing. */
  private static long mostExpanded(CompressionCodec codec, long bytes, Chunk chunk) {
    return switch (codec) {
      case SNAPPY -> 22 * bytes;
      case LZ4, LZ4_RAW, LZO -> 256 * bytes;
      case GZIP -> 1040 * bytes;
      case ZSTD -> Math.min(bytes << 16, Math.max(256 * bytes, chunk.uncompressedBytes()));
      case BROTLI -> Math.max(256 * bytes, chunk.uncompressedBytes());
      case UNCOMPRESSED -> bytes;
    };
  }

  private static void read(OpenFile file, Page page, Buffer into) {
    into.reserve(page.storedSize());
    ByteBuffer window = into.window(0, page.storedSize());
    file.read(page.start(), window);
    if (page.header().isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(window.flip());
      page.requireChecksum(crc);
    }
  }

  private void decompress(CompressionCodec codec, int offset, int length, Buffer into, int size) {
    if (codec == CompressionCodec.SNAPPY) {
      Snappy.decompress(stored.address() + offset, length, into.address() + offset, size);
      return;
    }
    ByteBuffer in = stored.window(offset, length);
    ByteBuffer out = into.window(offset, size);
    try {
      switch (codec) {
        case ZSTD -> zstd().decompress(in, out);
        case GZIP -> drain(new GZIPInputStream(stream(in), STREAM_STEP), out);
        case BROTLI -> drain(new BrotliInputStream(stream(in)), out);
        case LZ4, LZO -> {
          Decompressor blocks =
              codec == CompressionCodec.LZO ? new LzoDecompressor() : new Lz4Decompressor();
          if (!decompressHadoopFrames(blocks, in.slice(), out)) {
            blocks.decompress(in, out.clear());
          }
        }
        default -> new Lz4Decompressor().decompress(in, out);
      }
    } catch (IOException | RuntimeException e) {
      zstd = null;
      throw FileFault.damaged("a page is not valid " + codec + " data");
    }
    if (out.hasRemaining()) {
      throw wrongSize();
    }
  }

  private Decompressor zstd() {
    if (zstd == null) {
      zstd = new ZstdDecompressor();
    }
    return zstd;
  }

  /**
   * LZ4 and LZO are Hadoop's frames from some writers, and a bare block from others. A frame is its
   * expanded size, and then blocks that each follow their length.
   */
  private static boolean decompressHadoopFrames(
      Decompressor blocks, ByteBuffer in, ByteBuffer out) {
    int left = 0;
    while (in.remaining() >= (left == 0 ? 8 : 4)) {
      left = left == 0 ? in.getInt() : left;
      int length = in.getInt();
      if (left < 0 || left > out.remaining() || length < 0 || length > in.remaining()) {
        return false;
      }
      ByteBuffer frame = out.slice(out.position(), left);
      try {
        blocks.decompress(in.slice(in.position(), length), frame);
      } catch (MalformedInputException | IllegalArgumentException e) {
        return false;
      }
      in.position(in.position() + length);
      out.position(out.position() + frame.position());
      left -= frame.position();
    }
    return !in.hasRemaining() && !out.hasRemaining();
  }

  private static InputStream stream(ByteBuffer in) {
    return new InputStream() {
      @Override
      public int read() {
        return in.hasRemaining() ? in.get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] into, int offset, int length) {
        int count = Math.min(length, in.remaining());
        in.get(into, offset, count);
        return count == 0 && length > 0 ? -1 : count;
      }

      @Override
      public int available() {
        return in.remaining();
      }
    };
  }

  private static void drain(InputStream expanded, ByteBuffer out) throws IOException {
    byte[] step = new byte[STREAM_STEP];
    try (expanded) {
      for (int read = expanded.read(step); read >= 0; read = expanded.read(step)) {
        out.put(step, 0, read);
      }
    }
  }

  private static FileFault wrongSize() {
    return FileFault.damaged("a page does not have the size that its header gives");
  }

  @Override
  public void close() {
    stored.close();
  }
}
