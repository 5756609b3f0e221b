package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.OffHeap;

/** A cursor over off-heap bytes that refuses to pass their end. */
final class Bytes {
  private final long end;
  private long position;

  Bytes(long start, long end) {
    this.position = start;
    this.end = end;
  }

  /** Fails unless {@code length} bytes from {@code at} end by {@code end}. */
  static void require(long length, long at, long end) {
    if (length < 0 || length > end - at) {
      throw FileFault.damaged("values run past the end of their page");
    }
  }

  long position() {
    return position;
  }

  long end() {
    return end;
  }

  long remaining() {
    return end - position;
  }

  /** Passes over some bytes and returns their address. */
  long take(long length) {
    require(length, position, end);
    position += length;
    return position - length;
  }

  /** Passes over some bytes and returns a cursor over them. */
  Bytes split(long length) {
    long start = take(length);
    return new Bytes(start, start + length);
  }

  /** As {@link #split}, for bytes that follow their four-byte length. */
  Bytes splitPrefixed() {
    return split(OffHeap.getInt(take(4)));
  }

  int unsignedByte() {
    return OffHeap.getByte(take(1)) & 0xFF;
  }

  long varint() {
    long value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      int next = unsignedByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw FileFault.damaged("a number in a page is too long");
  }

  long zigzag() {
    long value = varint();
    return value >>> 1 ^ -(value & 1);
  }
}
