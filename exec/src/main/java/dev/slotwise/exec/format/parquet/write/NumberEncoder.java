package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Integers, times, decimals and doubles, as words. A double is its bits, so that a negative zero
 * and every NaN stay what they are. Booleans are written as shorts, for the page to pack.
 */
final class NumberEncoder implements ValueEncoder {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private final Type type;
  private final int width;
  private final long[] words;
  private final CodeTable table;
  private int size;

  /** Of integers; of doubles, as {@link Values#orderedBits}. */
  private long min;

  private long max;

  /** Of the decimals that need more than 64 bits. */
  private @Nullable Int128 wideMin;

  private @Nullable Int128 wideMax;

  NumberEncoder(Type type, Scratch scratch) {
    this.type = type;
    this.width = FileSchema.widthOf(type);
    this.words = scratch.words;
    this.table = new CodeTable(scratch, Long.BYTES);
    reset();
  }

  @Override
  public boolean code(Vector vector, int[] positions, int count, long to) {
    if (!fitsWords(vector, positions, count)) {
      return false;
    }
    Integers.read(vector, positions, count, words);
    long slots = table.slots();
    long entries = table.entries() - Long.BYTES;
    int mask = table.mask;
    int shift = Long.numberOfLeadingZeros(mask);
    for (int i = 0; i < count; i++) {
      long word = words[i];
      int slot = (int) (((word ^ word >>> 32) * GOLDEN) >>> shift);
      int number = OffHeap.getShort(slots + 2L * slot) & 0xFFFF;
      while (number != 0 && OffHeap.getLong(entries + 8L * number) != word) {
        slot = (slot + 1) & mask;
        number = OffHeap.getShort(slots + 2L * slot) & 0xFFFF;
      }
      if (number == 0) {
        if (size == table.mostEntries) {
          return false;
        }
        number = ++size;
        OffHeap.putShort(slots + 2L * slot, (short) number);
        OffHeap.putLong(entries + 8L * number, word);
      }
      OffHeap.putShort(to + 2L * i, (short) (number - 1));
    }
    return true;
  }

  private static boolean fitsWords(Vector vector, int[] positions, int count) {
    for (int i = 0; vector.valueWidth() == 16 && i < count; i++) {
      long at = vector.address(positions[i]);
      if (OffHeap.getLong(at + 8) != OffHeap.getLong(at) >> 63) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void plain(Vector vector, int[] positions, int count, Pile out) {
    long to = out.add((long) count * Math.max(2, width));
    if (width == 16 && !fitsWords(vector, positions, count)) {
      wide(vector, positions, count, to);
      return;
    }
    Integers.read(vector, positions, count, words);
    widenBounds(count);
    switch (width) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putShort(to + 2L * i, (short) words[i]);
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putInt(to + 4L * i, (int) words[i]);
        }
      }
      case 8 -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putLong(to + 8L * i, words[i]);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          OffHeap.putLong(to + 16L * i, words[i] >> 63);
          OffHeap.putLong(to + 16L * i + 8, Long.reverseBytes(words[i]));
        }
      }
    }
  }

  private void widenBounds(int count) {
    boolean real = type.kind() == Kind.FLOAT64;
    long low = min;
    long high = max;
    for (int i = 0; i < count; i++) {
      long value = real ? Values.orderedBits(Double.longBitsToDouble(words[i])) : words[i];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    min = low;
    max = high;
  }

  private void wide(Vector vector, int[] positions, int count, long to) {
    for (int i = 0; i < count; i++) {
      Int128 value = vector.getInt128(positions[i]);
      OffHeap.putLong(to + 16L * i, Long.reverseBytes(value.high()));
      OffHeap.putLong(to + 16L * i + 8, Long.reverseBytes(value.low()));
      widenWideBounds(value);
    }
  }

  private void widenWideBounds(Int128 value) {
    if (wideMin == null || value.compareTo(wideMin) < 0) {
      wideMin = value;
    }
    if (wideMax == null || value.compareTo(wideMax) > 0) {
      wideMax = value;
    }
  }

  @Override
  public Vector entries() {
    return Vector.flat(type, Long.BYTES, table.entries(), 0);
  }

  @Override
  public int entryCount() {
    return size;
  }

  @Override
  public long longestEntry() {
    return width;
  }

  @Override
  public void describeBounds(Statistics statistics) {
    if (width == 16) {
      if (min <= max) {
        widenWideBounds(Int128.of(min));
        widenWideBounds(Int128.of(max));
      }
      if (wideMin != null && wideMax != null) {
        statistics.setMin_value(bigEndian(wideMin)).setMax_value(bigEndian(wideMax));
      }
    } else if (type.kind() != Kind.FLOAT64 && min <= max) {
      statistics.setMin_value(littleEndian(min)).setMax_value(littleEndian(max));
    } else if (min <= max && min != Long.MIN_VALUE) {
      // With a NaN there are no bounds, since readers differ on where it sorts. The format asks
      // that a bound of zero cover both zeros.
      statistics.setMin_value(littleEndian(min == 0 ? Long.MIN_VALUE : min ^ (min >> 63 >>> 1)));
      statistics.setMax_value(littleEndian(max ^ (max >> 63 >>> 1)));
    }
  }

  private byte[] littleEndian(long word) {
    return Arrays.copyOf(ByteBuffer.allocate(8).putLong(Long.reverseBytes(word)).array(), width);
  }

  private static byte[] bigEndian(Int128 value) {
    return ByteBuffer.allocate(16).putLong(value.high()).putLong(value.low()).array();
  }

  @Override
  public void reset() {
    table.clear();
    size = 0;
    min = Long.MAX_VALUE;
    max = Long.MIN_VALUE;
    wideMin = null;
    wideMax = null;
  }

  @Override
  public void close() {
    table.close();
  }
}
