package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.nested.NestedColumn;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the levels and values of a leaf inside a list or struct. Values are decoded a block
 * at a time, and only if one of the block's is wanted.
 */
final class LeafCursor implements AutoCloseable {
  static final int BLOCK = 1024;

  private final ParquetColumn column;
  private final ColumnReader reader;
  private final int[] scratch;
  private final char[] levels = new char[BLOCK];
  private final int present;
  private int count;
  private int next;
  private int nextValue;
  private @Nullable Vector values;

  LeafCursor(ParquetColumn column, ColumnReader reader, int[] scratch) {
    this.column = column;
    this.reader = reader;
    this.scratch = scratch;
    this.present = column.maxDefinition();
  }

  void open(OpenFile file, RowGroup group) {
    reader.open(file, column, group.chunk(column));
    count = 0;
    next = 0;
  }

  private boolean refill() {
    count = reader.readLevels(levels, scratch);
    next = 0;
    nextValue = 0;
    values = null;
    return count > 0;
  }

  /** The next repetition level; at the end, that of a new row. */
  int repetition() {
    return next < count || refill() ? levels[next] >>> 8 : 0;
  }

  /** The next definition level, which must come with this repetition level. */
  int definition(int repetition) {
    if ((next == count && !refill()) || levels[next] >>> 8 != repetition) {
      throw inconsistent();
    }
    return levels[next] & 0xFF;
  }

  /** Adds the next value, or a NULL. Its parent is known to be defined up to {@code floor}. */
  void addTo(NestedColumn out, int itemWidth, int repetition, int floor) {
    int definition = definition(repetition);
    next++;
    if (definition == present) {
      if (values == null) {
        values = reader.readValues();
      }
      out.add(values, nextValue++, itemWidth);
    } else if (definition >= floor && definition < present) {
      out.addNull(itemWidth);
    } else {
      throw inconsistent();
    }
  }

  /** Passes the one entry that stands for a NULL or empty ancestor. */
  void pass(int repetition, int definition) {
    if (definition(repetition) != definition || definition >= present) {
      throw inconsistent();
    }
    next++;
  }

  void skipRows(long rows) {
    for (long left = rows; left > 0; left--) {
      definition(0);
      do {
        nextValue += (levels[next++] & 0xFF) >= present ? 1 : 0;
      } while (repetition() != 0);
    }
  }

  static FileFault inconsistent() {
    return FileFault.damaged("the levels of its lists and structs do not agree");
  }

  @Override
  public void close() {
    reader.close();
  }
}
