package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.RowTarget;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Sizes;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * The rows of a join's table, in flat columns whose sizes are known beforehand. Several workers can
 * therefore fill them at once, each in a section of its own.
 */
final class BuildRows implements AutoCloseable {
  private final List<Type> types;
  private final Sizes sizes;
  private final int count;
  private final MemoryAccount account;
  private final int[] widths;
  private final Buffer[] values;
  private final Buffer[] validity;
  private final AtomicIntegerArray nulls;
  private final List<Arena> strings = new ArrayList<>();

  /** Holds no memory until {@link #allocate}. */
  BuildRows(List<Type> types, Range range, MemoryAccount account) {
    this.types = types;
    this.sizes = range.shuffle().sizes();
    this.count = Math.toIntExact(range.rows());
    this.account = account;
    this.widths = new int[types.size()];
    this.values = new Buffer[widths.length];
    this.validity = new Buffer[widths.length];
    this.nulls = new AtomicIntegerArray(widths.length);
    for (int column = 0; column < widths.length; column++) {
      Type type = types.get(column);
      widths[column] = type.kind().isInteger() ? Math.max(1, sizes.width(column)) : type.maxWidth();
      values[column] = new Buffer(account);
      validity[column] = new Buffer(account);
    }
  }

  void allocate() {
    for (int column = 0; count > 0 && column < widths.length; column++) {
      values[column].reserve((long) count * widths[column]);
      if (sizes.nullCount(column) > 0) {
        Validity.setAllValid(validity[column].reserve(Validity.bytes(count)), count);
      }
    }
  }

  /** Takes the rows from {@code first} on, a multiple of 64 so that no bitmap's word is shared. */
  RowTarget section(int first) {
    assert first % Long.SIZE == 0;
    Arena arena = new Arena(account);
    strings.add(arena);
    return new RowTarget() {
      private int next = first;
      private long bytes;

      @Override
      public void appendRange(Vector[] source, int from, int added) {
        for (int column = 0; column < widths.length; column++) {
          bytes += copy(source[column], from, added, column, next, arena);
        }
        next += added;
      }

      @Override
      public long dataBytes() {
        return bytes;
      }
    };
  }

  /** Returns the bytes that the values take. */
  private long copy(Vector source, int from, int added, int column, int at, Arena arena) {
    int width = widths[column];
    long bitmap = validity[column].address();
    long target = values[column].address() + (long) at * width;
    if (bitmap != 0 && source.mayHaveNulls()) {
      nulls.addAndGet(column, Validity.copy(source.validity(), from, added, bitmap, at));
    }
    Gather.resize(source.address(from), source.width(), added, target, width);
    long bytes = (long) added * width;
    for (int i = 0; source.type().kind().isView() && i < added; i++) {
      long view = target + (long) i * Views.WIDTH;
      if (bitmap == 0 || Validity.isValid(bitmap, at + i)) {
        bytes += Views.own(view, arena);
      } else {
        // The column serves as a dictionary, any entry of which may be read.
        Views.set(view, 0, 0);
      }
    }
    return bytes;
  }

  int count() {
    return count;
  }

  int nullCount(int column) {
    return nulls.get(column);
  }

  /**
   * A column over all rows, of which only those that this thread knows to be filled may be read.
   */
  Vector column(int column) {
    return Vector.flat(
        types.get(column),
        widths[column],
        values[column].address(),
        nullCount(column) == 0 ? 0 : validity[column].address());
  }

  Vector[] columns() {
    Vector[] columns = new Vector[widths.length];
    Arrays.setAll(columns, this::column);
    return columns;
  }

  /** Up to a batch of rows, starting at a multiple of 8. */
  Batch batch(int from) {
    Vector[] columns = new Vector[widths.length];
    Arrays.setAll(columns, index -> column(index).slice(from));
    return new Batch(columns, Math.min(Batch.CAPACITY, count - from));
  }

  long heldBytes() {
    long bytes = 0;
    for (Arena arena : strings) {
      bytes += arena.bytes();
    }
    for (int column = 0; column < widths.length; column++) {
      bytes += values[column].size() + validity[column].size();
    }
    return bytes;
  }

  @Override
  public void close() {
    strings.forEach(Arena::close);
    for (int column = 0; column < widths.length; column++) {
      values[column].close();
      validity[column].close();
    }
  }
}
