package dev.slotwise.exec.format.arrow;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/**
 * Expands LZ4 frames. Arrow's own writer lets a block refer to the one before it, which our library
 * of codecs cannot follow. Bad data throws an IOException or runs off an array.
 */
final class Lz4Frames extends InputStream {
  static final int MAGIC = 0x184D2204;
  static final int STORED_BLOCK = 1 << 31;

  private static final int HISTORY = 64 << 10;
  private static final int VERSION = 0x40;
  private static final int BLOCK_CHECKSUMS = 0x10;
  private static final int CONTENT_SIZE = 0x08;
  private static final int CONTENT_CHECKSUM = 0x04;
  private static final int SHORTEST_MATCH = 4;

  private final InputStream in;
  private final long size;
  private byte[] block = {};
  private byte[] out = {};
  private int flags;
  private int blockBytes;
  private int next;
  private int end;

  /** {@code size} is what all the frames expand to. */
  Lz4Frames(InputStream in, long size) {
    this.in = in;
    this.size = size;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (next == end && length > 0) {
      if (flags == 0) {
        startFrame();
      }
      readBlock();
    }
    int count = Math.min(length, end - next);
    System.arraycopy(out, next, into, offset, count);
    next += count;
    return count;
  }

  private void startFrame() throws IOException {
    boolean framed = littleEndian(4) == MAGIC;
    int descriptor = littleEndian(2);
    flags = descriptor & 0xFF;
    if (!framed || (flags & 0xC1) != VERSION) {
      throw new IOException("not a frame");
    }
    blockBytes = 1 << (8 + 2 * (descriptor >>> 12 & 7));
    fill((flags & CONTENT_SIZE) == 0 ? 1 : 9);
    out = new byte[(int) Math.min(size, HISTORY + blockBytes)];
    next = 0;
    end = 0;
  }

  private void readBlock() throws IOException {
    int header = littleEndian(4);
    int length = header & ~STORED_BLOCK;
    if (header == 0) {
      fill((flags & CONTENT_CHECKSUM) == 0 ? 0 : 4);
      flags = 0;
      return;
    } else if (length > blockBytes) {
      throw new IOException("a block is too long");
    }
    if (end > HISTORY) {
      System.arraycopy(out, end - HISTORY, out, 0, HISTORY);
      next = HISTORY;
      end = HISTORY;
    }
    fill(length + ((flags & BLOCK_CHECKSUMS) == 0 ? 0 : 4));
    if (header < 0) {
      System.arraycopy(block, 0, out, end, length);
      end += length;
    } else {
      end = decode(block, length, out, end);
    }
  }

  private static int decode(byte[] block, int length, byte[] out, int start) throws IOException {
    int at = 0;
    int to = start;
    while (true) {
      int token = block[at++] & 0xFF;
      int literals = token >>> 4;
      for (int more = literals == 15 ? 255 : 0; more == 255; literals += more) {
        more = block[at++] & 0xFF;
      }
      System.arraycopy(block, at, out, to, literals);
      at += literals;
      to += literals;
      if (at >= length) {
        return to;
      }
      int distance = (block[at] & 0xFF) | (block[at + 1] & 0xFF) << 8;
      at += 2;
      int match = token & 15;
      for (int more = match == 15 ? 255 : 0; more == 255; match += more) {
        more = block[at++] & 0xFF;
      }
      if (distance == 0) {
        throw new IOException("a match refers to itself");
      }
      // A match that overlaps itself repeats, so each copy may be twice as long as the last.
      for (int from = to - distance, left = match + SHORTEST_MATCH; left > 0; ) {
        int count = Math.min(left, to - from);
        System.arraycopy(out, from, out, to, count);
        to += count;
        left -= count;
      }
    }
  }

  private int littleEndian(int bytes) throws IOException {
    fill(bytes);
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (block[i] & 0xFF) << (8 * i);
    }
    return value;
  }

  private void fill(int length) throws IOException {
    if (block.length < length) {
      block = new byte[length];
    }
    if (in.readNBytes(block, 0, length) < length) {
      throw new EOFException();
    }
  }
}
