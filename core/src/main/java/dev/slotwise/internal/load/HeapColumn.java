package dev.slotwise.internal.load;

import com.google.common.base.Utf8;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One column of the rows that a program is giving. It is on the heap, so that a value can be taken
 * without holding the engine open.
 */
final class HeapColumn {
  private static final int FIRST_ROWS = 16;
  private static final int MOST_KEPT_BYTES = 4 << 20;
  private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();
  private static final long SECONDS_PER_DAY = 86_400;

  private final Type type;
  private final Kind kind;

  /** The stored integer, the bits of a double, or for a view where the row's bytes end. */
  private long[] words = new long[FIRST_ROWS];

  /** The upper halves of decimals. */
  private long[] high;

  private final BitSet nulls = new BitSet();
  private byte[] bytes = new byte[0];
  private int byteCount;

  HeapColumn(Type type) {
    this.type = type;
    this.kind = type.kind();
    this.high = new long[kind == Kind.DECIMAL ? FIRST_ROWS : 0];
  }

  Kind kind() {
    return kind;
  }

  int byteCount() {
    return byteCount;
  }

  void putWord(int row, long word) {
    if (row == words.length) {
      words = Arrays.copyOf(words, 2 * row);
      high = Arrays.copyOf(high, 2 * high.length);
    }
    words[row] = word;
  }

  void putNull(int row) {
    nulls.set(row);
    putWord(row, byteCount);
  }

  /** Takes a value if it is valid and of the column's own class, and returns whether it was. */
  boolean tryPut(int row, Object value) {
    if (value instanceof String text) {
      return kind == Kind.STRING && tryPutText(row, text);
    }
    if (value instanceof BigDecimal decimal) {
      return kind == Kind.DECIMAL && tryPutDecimal(row, decimal);
    }
    if (value instanceof byte[] array && kind == Kind.BYTES) {
      putBytes(row, array);
      return true;
    }
    boolean own =
        switch (kind) {
          case DATE -> value instanceof LocalDate date && isInRange(date.toEpochDay());
          case TIME -> value instanceof LocalTime;
          case DATETIME ->
              value instanceof LocalDateTime time && isInRange(time.toLocalDate().toEpochDay());
          case TIMESTAMP ->
              value instanceof Instant time
                  && isInRange(Math.floorDiv(time.getEpochSecond(), SECONDS_PER_DAY));
          default -> false;
        };
    if (own) {
      putWord(row, Values.unbox(type, value));
    }
    return own;
  }

  /** Takes a value in the boxed form of the column's type. */
  void putBoxed(int row, Object value) {
    if (value instanceof String text) {
      putBytes(row, text.getBytes(StandardCharsets.UTF_8));
    } else if (value instanceof ByteString string) {
      putBytes(row, string.toArray());
    } else if (value instanceof Double real) {
      putWord(row, Double.doubleToLongBits(real));
    } else if (kind == Kind.DECIMAL) {
      Int128 unscaled = Values.unboxDecimal(type, value);
      putWord(row, unscaled.low());
      high[row] = unscaled.high();
    } else {
      putWord(row, Values.unbox(type, value));
    }
  }

  /** Copies the first rows into {@code arena}, and forgets all. */
  Vector drain(int rows, Arena arena) {
    int width = kind == Kind.DECIMAL && fitInWords(rows) ? Long.BYTES : type.maxWidth();
    long values = arena.allocate((long) rows * width);
    if (kind.isView()) {
      long data = arena.allocate(byteCount);
      OffHeap.copy(bytes, 0, data, byteCount);
      for (int row = 0, start = 0; row < rows; start = (int) words[row++]) {
        Views.set(values + (long) row * width, data + start, (int) words[row] - start);
      }
    } else if (width > Long.BYTES) {
      for (int row = 0; row < rows; row++) {
        OffHeap.putLong(values + (long) row * width, words[row]);
        OffHeap.putLong(values + (long) row * width + Long.BYTES, high[row]);
      }
    } else {
      for (int row = 0; row < rows; row++) {
        OffHeap.putInteger(values + (long) row * width, width, words[row]);
      }
    }
    Vector vector = Vector.flat(type, width, values, nulls.isEmpty() ? 0 : validity(rows, arena));
    clear();
    return vector;
  }

  void clear() {
    nulls.clear();
    byteCount = 0;
    bytes = bytes.length > MOST_KEPT_BYTES ? new byte[0] : bytes;
  }

  private long validity(int rows, Arena arena) {
    long bitmap = arena.allocate(Validity.bytes(rows));
    Validity.setAllValid(bitmap, rows);
    nulls.stream().takeWhile(row -> row < rows).forEach(row -> Validity.setNull(bitmap, row));
    return bitmap;
  }

  private boolean fitInWords(int rows) {
    for (int row = 0; row < rows; row++) {
      if (high[row] != words[row] >> 63 && !nulls.get(row)) {
        return false;
      }
    }
    return true;
  }

  private boolean tryPutDecimal(int row, BigDecimal value) {
    int missingPlaces = type.scale() - value.scale();
    if (value.scale() < 0
        || missingPlaces < 0
        || value.precision() > type.precision() - missingPlaces) {
      return false;
    }
    if (value.precision() + missingPlaces > Type.MAX_NARROW_PRECISION) {
      putBoxed(row, value);
    } else {
      putWord(row, value.scaleByPowerOfTen(type.scale()).longValue());
      high[row] = words[row] >> 63;
    }
    return true;
  }

  private boolean tryPutText(int row, String text) {
    int length = text.length();
    byte[] target = room(length);
    int start = byteCount;
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        return tryPutUnicode(row, text);
      }
      target[start + i] = (byte) c;
    }
    byteCount += length;
    putWord(row, byteCount);
    return true;
  }

  private boolean tryPutUnicode(int row, String text) {
    try {
      room(Utf8.encodedLength(text));
    } catch (IllegalArgumentException halfOfASurrogatePair) {
      return false;
    }
    putBytes(row, text.getBytes(StandardCharsets.UTF_8));
    return true;
  }

  private void putBytes(int row, byte[] value) {
    System.arraycopy(value, 0, room(value.length), byteCount, value.length);
    byteCount += value.length;
    putWord(row, byteCount);
  }

  private byte[] room(int more) {
    if (more > bytes.length - byteCount) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(byteCount, more), 2 * byteCount));
    }
    return bytes;
  }

  private static boolean isInRange(long epochDay) {
    return epochDay >= FIRST_DAY && epochDay <= LAST_DAY;
  }
}
