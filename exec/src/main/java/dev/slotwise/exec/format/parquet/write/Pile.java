package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;

/** Off-heap bytes that are added at the end. Adding may move them. */
final class Pile implements AutoCloseable {
  private final Buffer buffer;
  private long size;

  Pile(MemoryAccount account) {
    this.buffer = new Buffer(account);
  }

  long address() {
    return buffer.address();
  }

  long size() {
    return size;
  }

  /** Returns the end, after which there is then room for {@code bytes}. */
  long room(long bytes) {
    if (size + bytes > buffer.size() || buffer.size() == 0) {
      buffer.grow(Math.max(size + bytes, size + size / 2), size);
    }
    return buffer.address() + size;
  }

  /** Adds {@code bytes} and returns where they go. */
  long add(long bytes) {
    long at = room(bytes);
    size += bytes;
    return at;
  }

  /** Takes in what was written to the room, up to the address {@code end}. */
  void endAt(long end) {
    size = end - buffer.address();
  }

  /** Forgets the bytes, and keeps the memory unless it is more than {@code most}. */
  void clear(long most) {
    size = 0;
    if (buffer.size() > most) {
      buffer.close();
    }
  }

  @Override
  public void close() {
    clear(0);
  }
}
