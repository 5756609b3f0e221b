package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.StoredValues;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.Tens;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigInteger;

/**
 * Converts Arrow values of a fixed width to those of their SQL type, in place where it can. What
 * lies under a NULL is never judged.
 */
final class Numbers {
  private static final long MICROSECOND = 1000;

  private Numbers() {}

  /** {@code values} is the caller's own copy, and the result lives in it or in the arena. */
  static Vector convert(ArrowField field, long values, int count, long validity, Arena arena) {
    Vector stored = Vector.flat(field.type(), field.width(), values, validity);
    return switch (field.layout()) {
      case UNSIGNED -> unsigned(stored, count, arena);
      case FLOAT -> field.width() == Double.BYTES ? stored : floats(stored, count, arena);
      case DECIMAL -> decimals(stored, count);
      case TIME -> times(stored, field.unit(), count, arena);
      case DURATION, INTERVAL -> intervals(field, stored, count, arena);
      default -> stored;
    };
  }

  private static Vector unsigned(Vector stored, int count, Arena arena) {
    int width = stored.width();
    long to = arena.allocate(2L * width * count);
    OffHeap.fill(to, 2L * width * count, (byte) 0);
    for (int i = 0; i < count; i++) {
      OffHeap.putInteger(to + 2L * width * i, width, stored.getLong(i));
    }
    return Vector.flat(stored.type(), 2 * width, to, stored.validity());
  }

  private static Vector floats(Vector stored, int count, Arena arena) {
    long to = arena.allocate(8L * count);
    for (int i = 0; i < count; i++) {
      long at = stored.address(i);
      OffHeap.putDouble(
          to + 8L * i,
          stored.width() == 2 ? StoredValues.half(OffHeap.getShort(at)) : OffHeap.getFloat(at));
    }
    return Vector.flat(Type.FLOAT64, 8, to, stored.validity());
  }

  /** Leaves 16 bytes a value only if some value needs more than 8. */
  private static Vector decimals(Vector stored, int count) {
    Type type = stored.type();
    int width = stored.width();
    long narrowLimit = type.maxWidth() == 16 ? Long.MAX_VALUE : Tens.power(type.precision()) - 1;
    Int128 wideLimit = null;
    for (int i = 0; i < count; i++) {
      long at = stored.address(i);
      long low = OffHeap.getInteger(at, width);
      long high = width > 8 ? OffHeap.getLong(at + 8) : low >> 63;
      if (stored.isNull(i)) {
        continue;
      }
      boolean fits =
          width < 32
              || (OffHeap.getLong(at + 16) == high >> 63 && OffHeap.getLong(at + 24) == high >> 63);
      if (high != low >> 63) {
        wideLimit = wideLimit == null ? Int128.of(BigInteger.TEN.pow(type.precision())) : wideLimit;
        Int128 size =
            high >= 0 ? new Int128(high, low) : new Int128(low == 0 ? -high : ~high, -low);
        fits &= size.high() >= 0 && size.compareTo(wideLimit) < 0;
      } else {
        fits &= type.maxWidth() == 16 || (low <= narrowLimit && low >= -narrowLimit);
      }
      if (!fits) {
        throw StoredValues.outOfRange(type);
      }
    }
    int kept = Math.min(width, wideLimit == null ? 8 : 16);
    for (int i = 0; kept < width && i < count; i++) {
      for (int word = 0; word < kept; word += 8) {
        OffHeap.putLong(
            stored.values() + (long) i * kept + word, OffHeap.getLong(stored.address(i) + word));
      }
    }
    return Vector.flat(type, kept, stored.values(), stored.validity());
  }

  private static Vector times(Vector stored, long unit, int count, Arena arena) {
    Type type = stored.type();
    int width = type.maxWidth();
    long own = type.kind() == Kind.DATE ? Civil.DAY * MICROSECOND : MICROSECOND;
    long earliest = StoredValues.earliest(type);
    long latest = StoredValues.latest(type);
    boolean same = unit == own && width == stored.width();
    long to = same ? stored.values() : arena.allocate((long) width * count);
    for (int i = 0; i < count; i++) {
      long value =
          stored.isNull(i) ? 0 : same ? stored.getLong(i) : rescale(stored.getLong(i), unit, own);
      if (value < earliest || value > latest) {
        throw StoredValues.outOfRange(type);
      }
      OffHeap.putInteger(to + (long) width * i, width, value);
    }
    return Vector.flat(type, width, to, stored.validity());
  }

  /** Rounds down. A value that would overflow stays out of every type's range. */
  private static long rescale(long value, long unit, long wanted) {
    if (unit < wanted) {
      return Math.floorDiv(value, wanted / unit);
    }
    long factor = unit / wanted;
    return Math.max(Long.MIN_VALUE / factor, Math.min(Long.MAX_VALUE / factor, value)) * factor;
  }

  private static Vector intervals(ArrowField field, Vector stored, int count, Arena arena) {
    long views = arena.allocate((long) Views.WIDTH * count);
    for (int i = 0; i < count; i++) {
      if (!stored.isNull(i)) {
        Views.copy(
            Views.of(interval(field, stored.address(i)).toBytes(), arena),
            views + (long) Views.WIDTH * i);
      }
    }
    return Vector.flat(Type.INTERVAL, Views.WIDTH, views, stored.validity());
  }

  private static Interval interval(ArrowField field, long at) {
    try {
      if (field.layout() == Layout.DURATION) {
        return new Interval(0, 0, rescale(OffHeap.getLong(at), field.unit(), MICROSECOND));
      }
      int first = OffHeap.getInt(at);
      return switch (field.width()) {
        case 4 -> new Interval(first, 0, 0);
        case 8 -> new Interval(0, first, OffHeap.getInt(at + 4) * Civil.MILLISECOND);
        default ->
            new Interval(
                first, OffHeap.getInt(at + 4), Math.floorDiv(OffHeap.getLong(at + 8), MICROSECOND));
      };
    } catch (QueryException e) {
      throw StoredValues.outOfRange(Type.INTERVAL);
    }
  }
}
