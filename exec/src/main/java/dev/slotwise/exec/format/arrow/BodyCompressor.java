package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.result.ColumnLayout;
import dev.slotwise.exec.spill.RawBytes;
import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.zstd.ZstdCompressor;
import java.nio.ByteBuffer;
import org.apache.arrow.flatbuf.CompressionType;

/** Compresses the buffers of one record batch after another into a body. One thread's. */
final class BodyCompressor implements AutoCloseable {
  private static final int LZ4_BLOCK = 64 << 10;

  /** Independent blocks of 64 KB with no checksums, and the checksum of those two bytes. */
  private static final byte[] LZ4_DESCRIPTOR = {0x60, 0x40, (byte) 0x82};

  private final boolean zstd;
  private final Compressor compressor;
  private final Buffer body;
  private int size;

  BodyCompressor(byte codec, MemoryAccount account) {
    this.zstd = codec == CompressionType.ZSTD;
    this.compressor = zstd ? new ZstdCompressor() : new Lz4Compressor();
    this.body = new Buffer(account);
  }

  void clear() {
    size = 0;
  }

  long address() {
    return body.address();
  }

  int size() {
    return size;
  }

  /** Adds a buffer, and returns where it is in the body. */
  ColumnLayout.Extent add(long address, int length) {
    if (length == 0) {
      return new ColumnLayout.Extent(size, 0);
    }
    int room = Math.toIntExact(length + length / 32L + 1024);
    if (size + (long) room > body.size()) {
      body.grow(size + size / 2L + room, size);
    }
    ByteBuffer in = RawBytes.window(address, length);
    ByteBuffer out = body.window(size, room).putLong(length);
    if (zstd) {
      compressor.compress(in.duplicate(), out);
    } else {
      frame(in, out);
    }
    if (out.position() - Long.BYTES >= length) {
      out.clear().putLong(CompressedExtent.NOT_COMPRESSED).put(in);
    }
    ColumnLayout.Extent extent = new ColumnLayout.Extent(size, out.position());
    out.putLong(0);
    size = Math.addExact(size, (extent.length() + 7) & -8);
    return extent;
  }

  private void frame(ByteBuffer in, ByteBuffer out) {
    out.putInt(Lz4Frames.MAGIC).put(LZ4_DESCRIPTOR);
    for (int from = 0; from < in.limit(); from += LZ4_BLOCK) {
      ByteBuffer block = in.slice(from, Math.min(LZ4_BLOCK, in.limit() - from));
      int header = out.position();
      compressor.compress(block.duplicate(), out.putInt(0));
      int length = out.position() - header - Integer.BYTES;
      if (length < block.remaining()) {
        out.putInt(header, length);
      } else {
        out.position(header).putInt(Lz4Frames.STORED_BLOCK | block.remaining()).put(block);
      }
    }
    out.putInt(0);
  }

  @Override
  public void close() {
    body.close();
  }
}
