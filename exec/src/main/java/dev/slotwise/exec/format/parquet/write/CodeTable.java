package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;

/** The memory of a dictionary: its entries, and an open-addressed table of their codes plus one. */
final class CodeTable implements AutoCloseable {
  final int mostEntries;
  final int mask;

  private final Buffer memory;
  private final int width;
  private boolean cleared;

  CodeTable(Scratch scratch, int entryWidth) {
    this.memory = new Buffer(scratch.account);
    this.width = entryWidth;
    this.mostEntries = Integer.highestOneBit(scratch.pageBytes) / Long.BYTES;
    this.mask = 2 * mostEntries - 1;
  }

  /** The address of the table, which has a short for each slot. */
  long slots() {
    if (!cleared) {
      OffHeap.fill(memory.reserve((4L + width) * mostEntries), 4L * mostEntries, (byte) 0);
      cleared = true;
    }
    return memory.address();
  }

  long entries() {
    return slots() + 4L * mostEntries;
  }

  void clear() {
    cleared = false;
  }

  @Override
  public void close() {
    memory.close();
  }
}
