package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;

/**
 * A moving window on a large page of PLAIN values. Some writers make a row group's whole column one
 * page, which would cost megabytes for each column and slot, and a long turn to decompress.
 */
final class PageWindow implements AutoCloseable {
  /** About what a window holds beyond the values of a batch. */
  static final int BYTES = 384 << 10;

  /** How far back Snappy writers refer. */
  private static final int HISTORY = 64 << 10;

  private static final int STEP = 64 << 10;
  private static final int SLACK = 64;

  private final long largePage;
  private final Buffer window;
  private final Buffer stored;
  private Supplier<Expander> opener = () -> (history, output, stop) -> stop;
  private Expander expander = opener.get();
  private boolean slides;

  /**
   * Offsets in the decompressed bytes: of the window, of the next unread, of its end, and of
   * theirs.
   */
  private long first;

  private long position;
  private long filled;
  private long size;

  PageWindow(MemoryAccount account) {
    this.largePage = account.arbiter().limit() / 32;
    this.window = new Buffer(account);
    this.stored = new Buffer(account);
  }

  /** Whether a page is better read through a window. Only Snappy is as fast that way as whole. */
  boolean suits(ParquetColumn column, CompressionCodec codec, Page page) {
    boolean oldLevels =
        !page.isVersion2()
            && page.levelEncodings(column).stream().anyMatch(levels -> levels != Encoding.RLE);
    if (page.encoding() != Encoding.PLAIN
        || column.physical() == Physical.BOOLEAN
        || oldLevels
        || page.size() <= BYTES) {
      return false;
    }
    return switch (codec) {
      case SNAPPY -> true;
      case UNCOMPRESSED, ZSTD, GZIP, BROTLI -> page.size() > largePage;
      default -> false;
    };
  }

  /** Starts on a page, and returns its levels, which it puts in {@code levels}. */
  Bytes open(
      OpenFile file, ParquetColumn column, CompressionCodec codec, Page page, Buffer levels) {
    verify(file, page);
    int length = page.uncompressedLevels();
    long start = page.start() + length;
    int expandedSize = page.size() - length;
    opener =
        () ->
            codec == CompressionCodec.SNAPPY
                ? new SnappyExpander(file, start, page.end(), expandedSize, stored)
                : new StreamExpander(file, start, page.end(), codec);
    size = expandedSize;
    position = 0;
    restart(true);
    levels.reserve(length);
    if (page.isVersion2()) {
      file.read(page.start(), levels.window(0, length));
    } else {
      for (int kinds = page.levelEncodings(column).size(); kinds > 0; kinds--) {
        long bytes = 4 + Integer.toUnsignedLong(OffHeap.getInt(require(4)));
        Bytes prefixed = take(bytes);
        OffHeap.copy(prefixed.position(), levels.grow(length + bytes, length) + length, bytes);
        length += (int) bytes;
      }
    }
    return new Bytes(levels.address(), levels.address() + length);
  }

  private void verify(OpenFile file, Page page) {
    if (page.header().isSetCrc()) {
      CRC32 crc = new CRC32();
      stored.reserve(STEP);
      for (long at = page.start(); at < page.end(); at += STEP) {
        ByteBuffer part = stored.window(0, (int) Math.min(STEP, page.end() - at));
        file.read(at, part);
        crc.update(part.flip());
      }
      page.requireChecksum(crc);
    }
  }

  private void restart(boolean sliding) {
    expander = opener.get();
    slides = sliding;
    first = 0;
    filled = 0;
  }

  /** The values that follow the levels. Those of a call last until the next. */
  ValueDecoder values(ParquetColumn column, Buffer out) {
    return (count, selection, selected) -> {
      long bytes =
          column.physical() == Physical.BYTE_ARRAY
              ? lengthOfArrays(count)
              : (long) count * column.width();
      return DataPage.plain(column, take(bytes), out).read(count, selection, selected);
    };
  }

  private long lengthOfArrays(int count) {
    long length = 0;
    for (int left = count; left > 0; ) {
      long address = require(length + 4);
      for (long last = filled - position - 4; left > 0 && length <= last; left--) {
        length += 4 + Integer.toUnsignedLong(OffHeap.getInt(address + length));
      }
    }
    return length;
  }

  private Bytes take(long length) {
    long address = require(length);
    position += length;
    return new Bytes(address, address + length);
  }

  /** Returns the address of the next {@code length} bytes. */
  private long require(long length) {
    Bytes.require(length, position, size);
    while (filled < position + length) {
      try {
        OutOfLine.run(this::expand);
      } catch (FileFault fault) {
        if (first == 0) {
          throw fault;
        }
        // The format lets a writer refer further back than any usual one does.
        restart(false);
      }
    }
    return window.address() + position - first;
  }

  /** Adds one step, so that memory grows with the bytes that are really there. */
  private void expand() {
    long step = Math.min(STEP, size - filled);
    if (filled - first + step + SLACK > window.size()) {
      long keptFrom = Math.min(position, filled - HISTORY);
      if (slides && keptFrom - first >= filled - keptFrom) {
        OffHeap.copy(window.address() + keptFrom - first, window.address(), filled - keptFrom);
        first = keptFrom;
      } else {
        window.grow(Math.max(4 * STEP, window.size() * 3 / 2), filled - first);
      }
    }
    long output = window.address() + filled - first;
    filled += expander.expand(window.address(), output, output + step) - output;
  }

  @Override
  public void close() {
    window.close();
    stored.close();
  }
}
