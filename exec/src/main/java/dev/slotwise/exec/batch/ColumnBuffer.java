package dev.slotwise.exec.batch;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;

/**
 * A growing flat column that owns a copy of what is appended to it. It is as narrow as the widest
 * vector it has been given, and its vector has a validity bitmap only once it holds a NULL.
 */
final class ColumnBuffer implements AutoCloseable {
  private final Type type;
  private final Buffer values;
  private final Buffer validity;
  private final Arena strings;
  private int width;
  private int count;
  private int capacity;
  private int nulls;
  private boolean hasBitmap;
  private long stringBytes;

  ColumnBuffer(Type type, MemoryAccount account, Arena strings) {
    this.type = type;
    this.values = new Buffer(account);
    this.validity = new Buffer(account);
    this.strings = strings;
    this.width = type.kind().isInteger() ? 1 : type.maxWidth();
  }

  Vector vector() {
    return Vector.flat(type, width, values.address(), nulls == 0 ? 0 : validity.address());
  }

  /** Plans for this many rows; the memory is taken when the width is known. */
  void setCapacity(int rows) {
    capacity = rows;
  }

  /** Appends the values at {@code positions}; {@code codes} is scratch of at least that length. */
  void append(Vector source, int[] positions, int added, int[] codes) {
    long target = makeRoom(source.valueWidth());
    int nullsBefore = nulls;
    if (source.mayHaveNulls() && source.form() == Vector.Form.CONSTANT) {
      Arrays.fill(codes, 0, added, 0);
      nulls += Validity.gather(source.validity(), codes, added, bitmap(), count);
    } else if (source.mayHaveNulls()) {
      nulls += Validity.gather(source.validity(), positions, added, bitmap(), count);
    }
    if (nulls - nullsBefore < added) {
      if (source.form() == Vector.Form.FLAT) {
        Gather.dense(source.values(), source.width(), positions, added, target);
      } else if (source.form() == Vector.Form.CONSTANT) {
        Arrays.fill(codes, 0, added, 0);
        Gather.dense(source.values(), source.width(), codes, added, target);
      } else {
        Gather.codes(source, positions, added, codes);
        Gather.dense(
            source.dictionary().entries().values(), source.valueWidth(), codes, added, target);
      }
    }
    adopt(target, source.valueWidth(), added);
  }

  /** Appends consecutive values of a flat vector. */
  void appendRange(Vector source, int from, int added) {
    long target = makeRoom(source.width());
    if (source.mayHaveNulls()) {
      nulls += Validity.copy(source.validity(), from, added, bitmap(), count);
    }
    OffHeap.copy(
        source.values() + (long) from * source.width(), target, (long) added * source.width());
    adopt(target, source.width(), added);
  }

  private long makeRoom(int sourceWidth) {
    int wider = Math.max(width, sourceWidth);
    values.grow((long) capacity * wider, (long) count * width);
    if (wider > width) {
      Gather.widen(values.address(), count, width, wider);
      width = wider;
    }
    if (hasBitmap && Validity.bytes(capacity) > validity.size()) {
      long kept = validity.size();
      validity.grow(Validity.bytes(capacity), kept);
      OffHeap.fill(validity.address() + kept, validity.size() - kept, (byte) -1);
    }
    return values.address() + (long) count * width;
  }

  /** The validity bitmap, which is all ones past the last row. */
  private long bitmap() {
    if (!hasBitmap) {
      validity.reserve(Validity.bytes(capacity));
      OffHeap.fill(validity.address(), validity.size(), (byte) -1);
      hasBitmap = true;
    }
    return validity.address();
  }

  /** Brings values that were just copied to {@code target} to this column's width and arena. */
  private void adopt(long target, int sourceWidth, int added) {
    if (sourceWidth < width) {
      Gather.widen(target, added, sourceWidth, width);
    } else if (type.kind().isView()) {
      for (int i = 0; i < added; i++) {
        if (nulls == 0 || Validity.isValid(validity.address(), count + i)) {
          stringBytes += Views.own(target + (long) i * Views.WIDTH, strings);
        }
      }
    }
    count += added;
  }

  int nullCount() {
    return nulls;
  }

  long stringBytes() {
    return stringBytes;
  }

  long dataBytes() {
    return (long) count * width + stringBytes;
  }

  long heldBytes() {
    return values.size() + validity.size();
  }

  void clear() {
    count = 0;
    nulls = 0;
    hasBitmap = false;
    stringBytes = 0;
    if (type.kind().isInteger()) {
      width = 1;
    }
  }

  @Override
  public void close() {
    clear();
    values.close();
    validity.close();
  }
}
