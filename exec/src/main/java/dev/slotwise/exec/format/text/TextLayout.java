package dev.slotwise.exec.format.text;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;

/** All that a format has detected of one file. Immutable. */
public interface TextLayout {
  /** The records of a file: those that start from one offset and before another. */
  record Body(TextFile file, long start, long end) {}

  Body body();

  Framing framing();

  List<Field> fields();

  TableStatistics statistics();

  /** Throws if a column cannot be read until an option says what it means. */
  void checkReadable(int column);

  /** About the most memory that a reader of some columns holds, apart from its window. */
  long readerBytes(List<Integer> columns);

  RecordReader newReader(TextWindow window, List<Integer> columns, MemoryAccount account);
}
