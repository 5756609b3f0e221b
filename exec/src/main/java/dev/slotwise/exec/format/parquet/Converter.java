package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.StoredValues;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Civil;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.Type;
import java.util.UUID;

/** Makes vectors of a column's SQL type from its physical values, in place where it can. */
final class Converter implements AutoCloseable {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final int UUID_LENGTH = 36;
  private static final int INTERVAL_LENGTH = Interval.KEY_BYTES + 2 * Integer.BYTES;

  private final Buffer out;

  Converter(MemoryAccount account) {
    this.out = new Buffer(account);
  }

  /** The vector lasts until the next call, and no longer than the values at {@code in}. */
  Vector convert(ParquetColumn column, long in, int count) {
    return switch (column.conversion()) {
      case NONE -> Vector.flat(column.type(), column.width(), in, 0);
      case UNSIGNED_32, UNSIGNED_64 -> unsigned(column, in, count);
      case FLOAT_16, FLOAT_32 -> floats(column, in, count);
      case IN_RANGE -> inRange(Vector.flat(column.type(), column.width(), in, 0), count);
      case MILLIS, NANOS, INT96 -> inRange(micros(column, in, count), count);
      case BIG_ENDIAN_DECIMAL -> decimals(column, in, count);
      case FIXED_BYTES -> views(column, in, count);
      case UUID -> uuids(in, count);
      case INTERVAL, INTERVAL_TEXT -> intervals(column, in, count);
    };
  }

  private Vector unsigned(ParquetColumn column, long in, int count) {
    int width = column.width();
    long signs = 0;
    for (int i = 0; i < count; i++) {
      signs |= OffHeap.getInteger(in + (long) i * width, width);
    }
    if (signs >= 0) {
      return Vector.flat(column.type(), width, in, 0);
    }
    long to = out.reserve(2L * width * count);
    OffHeap.fill(to, 2L * width * count, (byte) 0);
    for (int i = 0; i < count; i++) {
      long value = OffHeap.getInteger(in + (long) i * width, width);
      OffHeap.putInteger(to + 2L * width * i, width, value);
    }
    return Vector.flat(column.type(), 2 * width, to, 0);
  }

  private Vector floats(ParquetColumn column, long in, int count) {
    long to = out.reserve(8L * count);
    boolean half = column.width() == 2;
    for (int i = 0; i < count; i++) {
      OffHeap.putDouble(
          to + 8L * i,
          half ? StoredValues.half(OffHeap.getShort(in + 2L * i)) : OffHeap.getFloat(in + 4L * i));
    }
    return Vector.flat(Type.FLOAT64, 8, to, 0);
  }

  private Vector micros(ParquetColumn column, long in, int count) {
    long to = out.reserve(8L * count);
    int width = column.width();
    Conversion conversion = column.conversion();
    for (int i = 0; i < count; i++) {
      long at = in + (long) i * width;
      OffHeap.putLong(
          to + 8L * i,
          conversion == Conversion.INT96
              ? int96(OffHeap.getInt(at + 8), OffHeap.getLong(at))
              : rescale(conversion, OffHeap.getInteger(at, width)));
    }
    return Vector.flat(column.type(), 8, to, 0);
  }

  private static long int96(int julianDay, long nanos) {
    long day = julianDay - JULIAN_DAY_OF_EPOCH;
    return day < Civil.MIN_DATE - 1 || day > Civil.MAX_DATE + 1
        ? Long.MAX_VALUE
        : day * Civil.DAY + Math.floorDiv(nanos, 1000);
  }

  /** Brings a time to microseconds. One that would overflow stays out of every type's range. */
  static long rescale(Conversion conversion, long value) {
    if (conversion == Conversion.MILLIS) {
      return Math.max(Long.MIN_VALUE / 1000, Math.min(Long.MAX_VALUE / 1000, value)) * 1000;
    }
    return conversion == Conversion.NANOS ? Math.floorDiv(value, 1000) : value;
  }

  private static Vector inRange(Vector times, int count) {
    long earliest = StoredValues.earliest(times.type());
    long latest = StoredValues.latest(times.type());
    long values = times.values();
    boolean narrow = times.width() == 4;
    long outside = 0;
    for (int i = 0; i < count; i++) {
      long value = narrow ? OffHeap.getInt(values + 4L * i) : OffHeap.getLong(values + 8L * i);
      outside |= (value - earliest) | (latest - value);
    }
    if (outside < 0) {
      throw StoredValues.outOfRange(times.type());
    }
    return times;
  }

  /** Takes 16 bytes a value only if some value needs more than 8. */
  private Vector decimals(ParquetColumn column, long in, int count) {
    Type type = column.type();
    long to = out.reserve(16L * count);
    boolean views = column.physical() == Physical.BYTE_ARRAY;
    int width = 8;
    for (int i = 0; i < count; i++) {
      long at = in + (long) i * column.width();
      int length = views ? Views.length(at) : column.width();
      long data = views ? Views.data(at) : at;
      long low;
      long high;
      if (length <= 8) {
        low = length == 0 ? 0 : bigEndian(data) >> (64 - 8 * length);
        high = low >> 63;
      } else {
        low = bigEndian(data + length - 8);
        high = length < 16 ? bigEndian(data) >> (128 - 8 * length) : bigEndian(data + length - 16);
      }
      boolean fits = high == low >> 63 || type.maxWidth() == 16;
      for (int extra = 0; extra < length - 16; extra++) {
        fits &= OffHeap.getByte(data + extra) == high >> 63;
      }
      if (!fits) {
        throw StoredValues.outOfRange(type);
      }
      if (width == 8 && high != low >> 63) {
        Gather.widen(to, i, 8, 16);
        width = 16;
      }
      OffHeap.putLong(to + (long) i * width, low);
      OffHeap.putLong(to + (long) i * width + 8, high);
    }
    return Vector.flat(type, width, to, 0);
  }

  private static long bigEndian(long address) {
    return Long.reverseBytes(OffHeap.getLong(address));
  }

  private Vector views(ParquetColumn column, long in, int count) {
    long to = out.reserve((long) Views.WIDTH * count);
    for (int i = 0; i < count; i++) {
      Views.set(to + (long) Views.WIDTH * i, in + (long) i * column.width(), column.width());
    }
    if (column.isText()) {
      ByteArrayDecoders.requireUtf8(to, count, null);
    }
    return Vector.flat(column.type(), Views.WIDTH, to, 0);
  }

  private Vector uuids(long in, int count) {
    long to = out.reserve((long) (Views.WIDTH + UUID_LENGTH) * count);
    long text = to + (long) Views.WIDTH * count;
    for (int i = 0; i < count; i++) {
      for (int b = 0; b < 16; b++) {
        if (b == 4 || b == 6 || b == 8 || b == 10) {
          OffHeap.putByte(text++, (byte) '-');
        }
        int octet = OffHeap.getByte(in + 16L * i + b);
        OffHeap.putByte(text++, (byte) Character.forDigit(octet >> 4 & 15, 16));
        OffHeap.putByte(text++, (byte) Character.forDigit(octet & 15, 16));
      }
      Views.set(to + (long) Views.WIDTH * i, text - UUID_LENGTH, UUID_LENGTH);
    }
    return Vector.flat(Type.STRING, Views.WIDTH, to, 0);
  }

  private Vector intervals(ParquetColumn column, long in, int count) {
    long to = out.reserve((long) (Views.WIDTH + INTERVAL_LENGTH) * count);
    long bytes = to + (long) Views.WIDTH * count;
    for (int i = 0; i < count; i++, bytes += INTERVAL_LENGTH) {
      byte[] value = interval(column, in + (long) i * column.width()).toBytes();
      OffHeap.copy(value, 0, bytes, INTERVAL_LENGTH);
      Views.set(to + (long) Views.WIDTH * i, bytes, INTERVAL_LENGTH);
    }
    return Vector.flat(Type.INTERVAL, Views.WIDTH, to, 0);
  }

  /** The format's parts are unsigned, but a writer that takes negative ones stores them signed. */
  private static Interval interval(ParquetColumn column, long at) {
    try {
      Interval interval =
          column.conversion() == Conversion.INTERVAL_TEXT
              ? Interval.parse(Views.toText(at))
              : new Interval(
                  OffHeap.getInt(at),
                  OffHeap.getInt(at + 4),
                  Integer.toUnsignedLong(OffHeap.getInt(at + 8)) * Civil.MILLISECOND);
      if (interval == null) {
        throw FileFault.damaged("an INTERVAL cannot be parsed");
      }
      return interval;
    } catch (QueryException e) {
      throw StoredValues.outOfRange(Type.INTERVAL);
    }
  }

  @Override
  public void close() {
    out.close();
  }
}
