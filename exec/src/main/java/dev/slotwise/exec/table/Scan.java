package dev.slotwise.exec.table;

import dev.slotwise.exec.memory.MemoryAccount;

/** One reading of a table, divided into pieces that workers take in ascending order. */
public interface Scan extends AutoCloseable {
  int pieceCount();

  /** About the most memory that one reader will hold. Workers wait until that much is free. */
  long readerBytes();

  /** Makes one worker's reader, which takes all its memory from {@code account}. */
  ScanReader newReader(MemoryAccount account);

  /** Called once, after all readers are closed. */
  @Override
  void close();
}
