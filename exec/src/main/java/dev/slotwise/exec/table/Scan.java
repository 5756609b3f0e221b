package dev.slotwise.exec.table;

import dev.slotwise.exec.memory.MemoryAccount;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One reading of a table, divided into pieces that workers take in ascending order. */
public interface Scan extends AutoCloseable {
  int pieceCount();

  /**
   * Names a piece for the column cache, or is -1 if it must not be cached. In all scans of one
   * table, whatever their columns and ranges, equal ids mean the same rows in the same order. A
   * piece with an id may be read twice in one scan, or not at all.
   */
  default long pieceId(int piece) {
    return -1;
  }

  /**
   * What is known of the {@code index}th requested column in a piece, without reading it. A scan
   * that knows anything must let its pieces be taken in any order, or not at all.
   */
  default @Nullable ColumnStatistics statistics(int piece, int index) {
    return null;
  }

  /**
   * The boxed values, by position among the requested columns, of those that have one value in the
   * piece's whole file. If they fail the filter, none of that file's pieces is opened.
   */
  default Map<Integer, @Nullable Object> constants(int piece) {
    return Map.of();
  }

  /** About the most memory that one reader will hold. Workers wait until that much is free. */
  long readerBytes();

  /** Makes one worker's reader, which takes all its memory from {@code account}. */
  ScanReader newReader(MemoryAccount account);

  /** Called once, after all readers are closed. */
  @Override
  void close();
}
