package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;
import java.util.List;

/**
 * Any number of rows, copied into flat columns that it owns, string bytes included. One thread
 * appends; once that is over, any number may read. Appending may move the columns.
 */
public final class RowBuffer implements RowTarget, AutoCloseable {
  private static final int[] NO_CODES = new int[0];

  private final List<Type> types;
  private final ColumnBuffer[] columns;
  private final Arena strings;
  private int[] codes = NO_CODES;
  private int count;
  private int capacity;

  public RowBuffer(List<Type> types, MemoryAccount account) {
    this.types = types;
    this.strings = new Arena(account);
    this.columns = new ColumnBuffer[types.size()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = new ColumnBuffer(types.get(i), account, strings);
    }
  }

  public List<Type> types() {
    return types;
  }

  public int count() {
    return count;
  }

  /** Makes room for this many rows in all, so that appending them moves nothing. */
  public void expect(int rows) {
    if (rows > capacity) {
      capacity = rows;
      for (ColumnBuffer column : columns) {
        column.setCapacity(rows);
      }
    }
  }

  public void append(Batch batch) {
    if (batch.selection() != null) {
      append(batch.columns(), batch.positions(), batch.count());
    } else if (batch.count() > 0) {
      makeRoom(batch.count());
      for (int i = 0; i < columns.length; i++) {
        Vector source = batch.column(i);
        if (source.form() == Vector.Form.FLAT) {
          columns[i].appendRange(source, 0, batch.count());
        } else {
          columns[i].append(
              source, batch.positions(), batch.count(), codesFor(source, batch.count()));
        }
      }
      count += batch.count();
    }
  }

  /** Appends the rows at {@code positions}, which may repeat and come in any order. */
  public void append(Vector[] source, int[] positions, int added) {
    if (added > 0) {
      makeRoom(added);
      for (int i = 0; i < columns.length; i++) {
        columns[i].append(source[i], positions, added, codesFor(source[i], added));
      }
      count += added;
    }
  }

  @Override
  public void appendRange(Vector[] source, int from, int added) {
    if (added > 0) {
      makeRoom(added);
      for (int i = 0; i < columns.length; i++) {
        columns[i].appendRange(source[i], from, added);
      }
      count += added;
    }
  }

  private void makeRoom(int added) {
    if (count + added > capacity) {
      expect(Math.max(Math.addExact(count, added), capacity * 2));
    }
  }

  private int[] codesFor(Vector source, int added) {
    if (source.form() != Vector.Form.FLAT && codes.length < added) {
      codes = new int[Math.max(added, Math.min(2 * codes.length, Batch.CAPACITY))];
    }
    return codes;
  }

  /** Flat vectors over all rows, so with positions that may pass {@link Batch#CAPACITY}. */
  public Vector[] vectors() {
    Vector[] vectors = new Vector[columns.length];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = columns[i].vector();
    }
    return vectors;
  }

  /** Up to a batch of rows, starting at a multiple of 8. */
  public Batch batch(int from) {
    Vector[] vectors = vectors();
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] = vectors[i].slice(from);
    }
    return new Batch(vectors, Math.min(Batch.CAPACITY, count - from));
  }

  public int nullCount(int column) {
    return columns[column].nullCount();
  }

  @Override
  public long dataBytes() {
    long bytes = 0;
    for (ColumnBuffer column : columns) {
      bytes += column.dataBytes();
    }
    return bytes;
  }

  /** The size of the strings that are too long for their views. */
  public long stringBytes() {
    long bytes = 0;
    for (ColumnBuffer column : columns) {
      bytes += column.stringBytes();
    }
    return bytes;
  }

  /** The memory held, which includes room to grow. */
  public long heldBytes() {
    long bytes = strings.bytes();
    for (ColumnBuffer column : columns) {
      bytes += column.heldBytes();
    }
    return bytes;
  }

  /** Forgets the rows and keeps the memory. */
  public void clear() {
    count = 0;
    strings.reset();
    for (ColumnBuffer column : columns) {
      column.clear();
    }
  }

  /** Drops scratch space that only appending needs. */
  public void trim() {
    codes = NO_CODES;
  }

  /** Releases the memory. The buffer can be used again. */
  @Override
  public void close() {
    count = 0;
    capacity = 0;
    strings.close();
    for (ColumnBuffer column : columns) {
      column.close();
    }
  }
}
