package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.Arena;

/** One buffer of an Arrow array, in a file or in someone else's memory. One thread's. */
public abstract class Extent {
  /** The bytes that it holds, once it is decompressed. */
  protected abstract long size();

  /** Copies a range that is known to be within it. */
  protected abstract void copy(long offset, long length, long to);

  /** Frees what it holds to speed up reading. It can still be read. */
  void release() {}

  /** Checks a range, and returns a copy of it in {@code arena}. */
  final long read(long offset, long length, Arena arena) {
    if (offset < 0 || length < 0 || length > size() - offset) {
      throw FileFault.damaged("values run past the end of their buffer");
    }
    long to = arena.allocate(length);
    if (length > 0) {
      copy(offset, length, to);
    }
    return to;
  }
}
