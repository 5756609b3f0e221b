package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;

/** Up to a batch of fixed-width values that are written one at a time. */
final class Results implements AutoCloseable {
  private static final long BITMAP_BYTES = Validity.bytes(Batch.CAPACITY);

  private final Type type;
  private final Buffer buffer;
  private int width;
  private long validity;
  private long values;
  private boolean nulls;

  Results(Type type, MemoryAccount account) {
    this.type = type;
    this.buffer = new Buffer(account);
  }

  /** Forgets the values, and makes room for {@code count}. */
  void start(int count) {
    validity = buffer.reserve(BITMAP_BYTES + (long) count * Math.max(8, type.maxWidth()));
    values = validity + BITMAP_BYTES;
    width = type.kind().isView() ? Views.WIDTH : 8;
    nulls = false;
  }

  void setLong(int position, long value) {
    OffHeap.putLong(values + 8L * position, value);
  }

  void setDouble(int position, double value) {
    OffHeap.putDouble(values + 8L * position, value);
  }

  /** Positions must ascend. The column stays narrow until a value needs 128 bits. */
  void setDecimal(int position, long high, long low) {
    if (width == 8) {
      if (high == low >> 63) {
        setLong(position, low);
        return;
      }
      Gather.widen(values, position, 8, 16);
      width = 16;
    }
    OffHeap.putLong(values + 16L * position, low);
    OffHeap.putLong(values + 16L * position + 8, high);
  }

  /** Shares the bytes of a view, or with an address of 0 sets NULL. */
  void setView(int position, long view) {
    long target = values + (long) Views.WIDTH * position;
    if (view == 0) {
      OffHeap.fill(target, Views.WIDTH, (byte) 0);
      setNull(position);
    } else {
      Views.copy(view, target);
    }
  }

  void setNull(int position) {
    if (!nulls) {
      nulls = true;
      Validity.setAllValid(validity, Batch.CAPACITY);
    }
    Validity.setNull(validity, position);
  }

  Vector vector() {
    return Vector.flat(type, width, values, nulls ? validity : 0);
  }

  @Override
  public void close() {
    buffer.close();
  }
}
