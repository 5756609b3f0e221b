package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * The row that holds a group: its keys, its states, and then a byte for each that is 1 once it has
 * a value. A row of zeros is a group that has seen nothing.
 *
 * <p>An exact sum is a signed long followed by the number of times that it has wrapped, so adding
 * is one instruction and a branch that is almost never taken.
 */
public final class GroupLayout {
  private static final Int128 SUM_BOUND = Int128.of(BigInteger.TEN.pow(Type.MAX_PRECISION));
  private static final Int128 NEGATIVE_SUM_BOUND =
      Int128.of(BigInteger.TEN.pow(Type.MAX_PRECISION).negate());

  private final int keyCount;
  private final List<AggregateCall> calls;
  private final List<Type> types;
  private final int[] offsets;
  private final int flags;
  private final int width;

  public GroupLayout(List<Type> keyTypes, List<AggregateCall> calls) {
    this.keyCount = keyTypes.size();
    this.calls = calls;
    this.types = new ArrayList<>(keyTypes);
    calls.forEach(call -> types.add(call.type()));
    this.offsets = new int[types.size()];
    int next = 0;
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = next;
      next +=
          i >= keyCount && types.get(i).kind().isView() ? 32 : Math.max(8, types.get(i).maxWidth());
    }
    this.flags = next;
    this.width = Math.max(8, (flags + offsets.length + 7) & -8);
  }

  /** The bytes of one row. */
  public int width() {
    return width;
  }

  /** The types of the keys and then of the states. */
  public List<Type> types() {
    return types;
  }

  int keyCount() {
    return keyCount;
  }

  List<AggregateCall> calls() {
    return calls;
  }

  /** Where a key or state starts in its row. */
  public int offset(int column) {
    return offsets[column];
  }

  int flag(int column) {
    return flags + column;
  }

  static boolean counts(AggregateCall call) {
    return call.op() == AggregateCall.Op.COUNT || call.op() == AggregateCall.Op.MERGE_COUNT;
  }

  /** Copies one column of {@code count} rows into {@code out}. Strings stay where they are. */
  public Vector read(int column, long rows, int count, Buffer out) {
    Type type = types.get(column);
    long bitmapBytes = Validity.bytes(count);
    long validity = out.reserve(bitmapBytes + (long) count * type.maxWidth());
    long values = validity + bitmapBytes;
    long first = rows + offsets[column];
    AggregateCall call = column < keyCount ? null : calls.get(column - keyCount);
    int valueWidth = type.maxWidth();
    if (type.kind() == Kind.DECIMAL && valueWidth == 16) {
      valueWidth =
          readDecimals(first, count, call != null && call.op() == AggregateCall.Op.SUM, values);
    } else if (valueWidth == 16) {
      for (int i = 0; i < count; i++) {
        Views.copy(first + (long) i * width, values + 16L * i);
      }
    } else if (valueWidth == 8) {
      readLongs(first, count, values);
    } else {
      for (int i = 0; i < count; i++) {
        OffHeap.putInteger(
            values + (long) i * valueWidth, valueWidth, OffHeap.getLong(first + (long) i * width));
      }
    }
    boolean nulls =
        (call == null || !counts(call)) && readFlags(rows + flag(column), count, validity);
    return Vector.flat(type, valueWidth, values, nulls ? validity : 0);
  }

  private void readLongs(long first, int count, long values) {
    for (int i = 0; i < count; i++) {
      OffHeap.putLong(values + 8L * i, OffHeap.getLong(first + (long) i * width));
    }
  }

  /** Returns the width that the values took. */
  private int readDecimals(long first, int count, boolean sum, long values) {
    long signMask = sum ? 0 : -1;
    long beyond = 0;
    for (int i = 0; i < count; i++) {
      long low = OffHeap.getLong(first + (long) i * width);
      beyond |= OffHeap.getLong(first + (long) i * width + 8) ^ (low >> 63 & signMask);
      OffHeap.putLong(values + 8L * i, low);
    }
    if (beyond == 0) {
      return 8;
    }
    for (int i = 0; i < count; i++) {
      Int128 value = Intrinsics.getInt128(first + (long) i * width);
      if (sum) {
        value = new Int128(Intrinsics.carry(value.high(), value.low() >> 63), value.low());
        if (value.compareTo(SUM_BOUND) >= 0 || value.compareTo(NEGATIVE_SUM_BOUND) <= 0) {
          throw Intrinsics.sumOverflow();
        }
      }
      Intrinsics.putInt128(values + 16L * i, value);
    }
    return 16;
  }

  /** Returns whether any value is NULL, and only then fills the bitmap. */
  private boolean readFlags(long first, int count, long validity) {
    int all = 1;
    for (int i = 0; i < count; i++) {
      all &= OffHeap.getByte(first + (long) i * width);
    }
    if (all == 1) {
      return false;
    }
    Validity.setAllValid(validity, count);
    for (int i = 0; i < count; i++) {
      if (OffHeap.getByte(first + (long) i * width) == 0) {
        Validity.setNull(validity, i);
      }
    }
    return true;
  }
}
