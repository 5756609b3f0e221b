package dev.slotwise.exec.format.text;

import dev.slotwise.exec.format.file.OpenFile;
import io.airlift.compress.zstd.ZstdCompressor;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** How a whole file is compressed. Either codec may hold several blocks, one after another. */
enum Compression {
  NONE,
  GZIP,
  ZSTD;

  private static final int INPUT_BYTES = 32 << 10;

  /** By the first bytes of a file, as ISO 8859-1. */
  static Compression ofContents(String head) {
    if (head.startsWith("\u001F\u008B")) {
      return GZIP;
    }
    return head.startsWith("(\u00B5/\u00FD") ? ZSTD : NONE;
  }

  static Compression ofName(Path path) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    return name.matches("(?s).*\\.gz(ip)?") ? GZIP : name.matches("(?s).*\\.zstd?") ? ZSTD : NONE;
  }

  InputStream expand(InputStream raw, OpenFile file) throws IOException {
    return switch (this) {
      case NONE -> raw;
      case GZIP -> new WholeGzip(raw, file);
      case ZSTD -> new ZstdInputStream(raw);
    };
  }

  /** Adds a block that needs no other in order to be expanded. */
  void compress(byte[] text, ByteArrayOutputStream out) {
    switch (this) {
      case NONE -> out.writeBytes(text);
      case GZIP -> {
        try (GZIPOutputStream block = new GZIPOutputStream(out, INPUT_BYTES)) {
          block.write(text);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      case ZSTD -> {
        ZstdCompressor codec = new ZstdCompressor();
        byte[] block = new byte[codec.maxCompressedLength(text.length)];
        out.write(block, 0, codec.compress(text, 0, text.length, block, 0, block.length));
      }
    }
  }

  /** The JDK takes a later block whose header is damaged for the end of the file. */
  private static final class WholeGzip extends GZIPInputStream {
    private final OpenFile file;

    WholeGzip(InputStream raw, OpenFile file) throws IOException {
      super(raw, INPUT_BYTES);
      this.file = file;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      if (count < 0) {
        ByteBuffer lastLength = ByteBuffer.wrap(file.read(file.file().size() - 4, 4));
        if (lastLength.order(ByteOrder.LITTLE_ENDIAN).getInt() != (int) inf.getBytesWritten()) {
          throw new IOException("other bytes follow the last whole block");
        }
      }
      return count;
    }
  }
}
