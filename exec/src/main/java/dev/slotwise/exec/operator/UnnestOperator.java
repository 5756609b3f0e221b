package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.GatheredColumn;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Returns each row once for each element of its array, in batches that may end inside an array. */
public final class UnnestOperator implements Operator {
  private static final long BITMAP_BYTES = Validity.bytes(Batch.CAPACITY);

  private final Step.Unnest step;
  private final Type type;
  private final int width;
  private final GatheredColumn[] passed;
  private final Buffer elements;
  private final Buffer offsets;
  private final int[] rows = new int[Batch.CAPACITY];
  private Batch input = Batch.EMPTY;
  private int row;
  private int offset;

  public UnnestOperator(Step.Unnest step, List<Type> input, MemoryAccount account) {
    this.step = step;
    this.type = input.get(step.array()).element();
    this.width = type.kind().isView() ? Views.WIDTH : Nested.widthOf(type);
    this.passed = new GatheredColumn[step.passed().size()];
    Arrays.setAll(passed, column -> new GatheredColumn(account));
    this.elements = new Buffer(account);
    this.offsets = new Buffer(account);
  }

  @Override
  public void push(Batch batch) {
    input = batch;
    row = 0;
    offset = 0;
  }

  @Override
  public @Nullable Batch pull() {
    if (row == input.count()) {
      return null;
    }
    long elementBits = elements.reserve(BITMAP_BYTES + (long) Batch.CAPACITY * width);
    long offsetBits = offsets.reserve(BITMAP_BYTES + 4L * Batch.CAPACITY);
    Validity.setAllValid(elementBits, Batch.CAPACITY);
    Validity.setAllValid(offsetBits, Batch.CAPACITY);
    int count = fill(elementBits, offsetBits);
    if (count == 0) {
      return null;
    }
    Vector[] columns = new Vector[passed.length + 2];
    for (int i = 0; i < passed.length; i++) {
      columns[i] = passed[i].gather(input.column(step.passed().get(i)), rows, count, null);
    }
    int usedWidth = type.kind() == Kind.DECIMAL ? narrow(elementBits + BITMAP_BYTES, count) : width;
    columns[passed.length] = vector(type, usedWidth, elementBits, count);
    columns[passed.length + 1] = vector(Type.INT64, 4, offsetBits, count);
    return new Batch(columns, count);
  }

  private int fill(long elementBits, long offsetBits) {
    Vector arrays = input.column(step.array());
    int[] positions = input.positions();
    int count = 0;
    while (row < input.count() && count < Batch.CAPACITY) {
      int position = positions[row];
      long array = arrays.isNull(position) ? 0 : Views.data(arrays.address(position));
      int length = array == 0 ? 0 : Nested.count(array);
      if (length == 0 && step.outer()) {
        Validity.setNull(elementBits, count);
        Validity.setNull(offsetBits, count);
        OffHeap.fill(elementBits + BITMAP_BYTES + (long) count * width, width, (byte) 0);
        rows[count++] = position;
      }
      int taken = Math.min(length - offset, Batch.CAPACITY - count);
      if (taken > 0) {
        copyElements(array, taken, elementBits + BITMAP_BYTES + (long) count * width);
      }
      for (int i = 0; i < taken; i++) {
        if (Nested.isNull(array, offset)) {
          Validity.setNull(elementBits, count);
        }
        OffHeap.putInt(offsetBits + BITMAP_BYTES + 4L * count, offset++);
        rows[count++] = position;
      }
      if (offset == length) {
        row++;
        offset = 0;
      }
    }
    return count;
  }

  private void copyElements(long array, int count, long to) {
    if (!type.kind().isView()) {
      OffHeap.copy(Nested.address(array, offset), to, (long) count * width);
      return;
    }
    for (int i = 0; i < count; i++) {
      Views.set(
          to + (long) i * width,
          Nested.address(array, offset + i),
          Nested.length(array, offset + i));
    }
  }

  /** Packs decimals into 64 bits if they all fit, and returns their width. */
  private static int narrow(long values, int count) {
    for (int i = 0; i < count; i++) {
      if (OffHeap.getLong(values + 16L * i + 8) != OffHeap.getLong(values + 16L * i) >> 63) {
        return 16;
      }
    }
    for (int i = 0; i < count; i++) {
      OffHeap.putLong(values + 8L * i, OffHeap.getLong(values + 16L * i));
    }
    return 8;
  }

  private static Vector vector(Type type, int width, long bitmap, int count) {
    return Vector.flat(
        type, width, bitmap + BITMAP_BYTES, Validity.countNulls(bitmap, count) == 0 ? 0 : bitmap);
  }

  @Override
  public void close() {
    for (GatheredColumn column : passed) {
      column.close();
    }
    elements.close();
    offsets.close();
  }
}
