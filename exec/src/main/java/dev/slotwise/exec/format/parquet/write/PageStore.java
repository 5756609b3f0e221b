package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.spill.RawBytes;
import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Compresses the pages of one row group, and keeps them until they are written. */
final class PageStore implements AutoCloseable {
  private static final long LARGEST_PAGE = 1 << 30;

  /** A page with its header, and the size that both have before compression. */
  record Stored(long address, int length, int uncompressedLength) {}

  final Codec codec;

  private final @Nullable Compressor compressor;
  private final Buffer compressed;
  private final Arena pages;
  private final ByteArrayOutputStream header = new ByteArrayOutputStream();

  PageStore(Codec codec, MemoryAccount account) {
    this.codec = codec;
    this.compressor =
        switch (codec) {
          case SNAPPY -> new SnappyCompressor();
          case ZSTD -> new ZstdCompressor();
          case LZ4 -> new Lz4Compressor();
          case NONE, GZIP -> null;
        };
    this.compressed = new Buffer(account);
    this.pages = new Arena(account);
  }

  /** Completes {@code description} with the page's sizes and checksum. */
  Stored add(PageHeader description, Pile body) {
    if (body.size() > LARGEST_PAGE) {
      throw new QueryException(SqlState.LIMIT_EXCEEDED, "A value is too large for a Parquet page");
    }
    ByteBuffer stored = compress(RawBytes.window(body.address(), (int) body.size()));
    CRC32 crc = new CRC32();
    crc.update(stored.duplicate());
    description.setUncompressed_page_size((int) body.size());
    description.setCompressed_page_size(stored.remaining()).setCrc((int) crc.getValue());
    header.reset();
    try {
      Util.writePageHeader(description, header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int length = header.size() + stored.remaining();
    long address = pages.allocate(length);
    RawBytes.window(address, length).put(header.toByteArray()).put(stored);
    return new Stored(address, length, header.size() + (int) body.size());
  }

  private ByteBuffer compress(ByteBuffer body) {
    if (compressor != null) {
      ByteBuffer out = room(compressor.maxCompressedLength(body.remaining()));
      compressor.compress(body, out);
      return out.flip();
    }
    return codec == Codec.GZIP ? gzip(body) : body;
  }

  private ByteBuffer room(int bytes) {
    compressed.reserve(bytes);
    return compressed.window(0, bytes);
  }

  private ByteBuffer gzip(ByteBuffer body) {
    int size = body.remaining();
    CRC32 crc = new CRC32();
    crc.update(body.duplicate());
    ByteBuffer out = room(size + size / 8 + 128);
    out.put(new byte[] {0x1F, (byte) 0x8B, Deflater.DEFLATED, 0, 0, 0, 0, 0, 0, -1});
    Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    try {
      deflater.setInput(body);
      deflater.finish();
      while (!deflater.finished()) {
        deflater.deflate(out);
      }
    } finally {
      deflater.end();
    }
    return out.putInt((int) crc.getValue()).putInt(size).flip();
  }

  long bytes() {
    return pages.bytes();
  }

  void clear() {
    pages.reset();
  }

  @Override
  public void close() {
    compressed.close();
    pages.close();
  }
}
