package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/** Strings and bytes. The entries of a dictionary vector are each looked up once. */
final class BinaryEncoder implements ValueEncoder {
  private static final int LONGEST_BOUND = 128;
  private static final int LARGEST_REMEMBERED_DICTIONARY = 1 << 16;

  private final Type type;
  private final long[] views;
  private final CodeTable table;
  private final Arena strings;
  private final long mostBytes;
  private int size;
  private long bytes;
  private int longest;

  /** For each code of {@link #remembered}, a short of our code plus one, or 0 until it is met. */
  private final Buffer recoding;

  private @Nullable Dictionary remembered;

  /** One byte longer than a bound may be, if the value is. */
  private byte @Nullable [] min;

  private byte @Nullable [] max;

  BinaryEncoder(Type type, Scratch scratch) {
    this.type = type;
    this.views = scratch.words;
    this.table = new CodeTable(scratch, Views.WIDTH);
    this.strings = new Arena(scratch.account);
    this.recoding = new Buffer(scratch.account);
    this.mostBytes = 2L * scratch.pageBytes;
  }

  @Override
  public boolean code(Vector vector, int[] positions, int count, long to) {
    if (vector.form() == Vector.Form.DICTIONARY
        && vector.dictionary().size() <= LARGEST_REMEMBERED_DICTIONARY) {
      return recode(vector, positions, count, to);
    }
    long slots = table.slots();
    long entries = table.entries();
    for (int i = 0; i < count; i++) {
      int number = numberOf(vector.address(positions[i]), slots, entries);
      if (number == 0) {
        return false;
      }
      OffHeap.putShort(to + 2L * i, (short) (number - 1));
    }
    return true;
  }

  private boolean recode(Vector vector, int[] positions, int count, long to) {
    Dictionary source = vector.dictionary();
    if (source != remembered) {
      OffHeap.fill(recoding.reserve(2L * source.size()), 2L * source.size(), (byte) 0);
      remembered = source;
    }
    long known = recoding.address();
    for (int i = 0; i < count; i++) {
      int code = vector.code(positions[i]);
      int number = OffHeap.getShort(known + 2L * code) & 0xFFFF;
      if (number == 0) {
        number = numberOf(source.entries().address(code), table.slots(), table.entries());
        if (number == 0) {
          return false;
        }
        OffHeap.putShort(known + 2L * code, (short) number);
      }
      OffHeap.putShort(to + 2L * i, (short) (number - 1));
    }
    return true;
  }

  /** A value's code plus one, or 0 if it is new and there is no room for it. */
  private int numberOf(long view, long slots, long entries) {
    int slot = (int) Hashing.mix(0, Hashing.viewWord(view)) & table.mask;
    for (; ; slot = (slot + 1) & table.mask) {
      int number = OffHeap.getShort(slots + 2L * slot) & 0xFFFF;
      if (number == 0) {
        break;
      } else if (Views.equal(view, entries + (number - 1L) * Views.WIDTH)) {
        return number;
      }
    }
    int length = Views.length(view);
    if (size == table.mostEntries || bytes + length > mostBytes) {
      return 0;
    }
    long entry = entries + (long) size * Views.WIDTH;
    Views.copy(view, entry);
    Views.own(entry, strings);
    bytes += length;
    longest = Math.max(longest, length);
    OffHeap.putShort(slots + 2L * slot, (short) ++size);
    return size;
  }

  @Override
  public void plain(Vector vector, int[] positions, int count, Pile out) {
    long total = 4L * count;
    for (int i = 0; i < count; i++) {
      views[i] = vector.address(positions[i]);
      total += Views.length(views[i]);
    }
    long to = out.add(total);
    long low = views[0];
    long high = views[0];
    for (int i = 0; i < count; i++) {
      long view = views[i];
      int length = Views.length(view);
      if (length <= Views.MAX_INLINE) {
        // A short view is the length and the bytes already. Its end runs into the padding.
        Views.copy(view, to);
      } else {
        OffHeap.putInt(to, length);
        OffHeap.copy(Views.data(view), to + 4, length);
      }
      to += 4 + length;
      if (Views.compare(view, low) < 0) {
        low = view;
      } else if (Views.compare(view, high) > 0) {
        high = view;
      }
    }
    widenBounds(start(low), start(high));
  }

  private static byte[] start(long view) {
    byte[] start = new byte[Math.min(Views.length(view), LONGEST_BOUND + 1)];
    OffHeap.copy(Views.data(view), start, 0, start.length);
    return start;
  }

  private void widenBounds(byte[] low, byte[] high) {
    if (min == null || Arrays.compareUnsigned(low, min) < 0) {
      min = low;
    }
    if (max == null || Arrays.compareUnsigned(high, max) > 0) {
      max = high;
    }
  }

  @Override
  public Vector entries() {
    return Vector.flat(type, Views.WIDTH, table.entries(), 0);
  }

  @Override
  public int entryCount() {
    return size;
  }

  @Override
  public long longestEntry() {
    return 4L + longest;
  }

  @Override
  public void describeBounds(Statistics statistics) {
    if (min == null || max == null || (type.kind() != Kind.STRING && type.kind() != Kind.BYTES)) {
      return;
    }
    byte[] above = max.length > LONGEST_BOUND ? above(max) : max;
    if (above != null) {
      statistics.setMin_value(min.length > LONGEST_BOUND ? below(min) : min).setMax_value(above);
      statistics.setIs_min_value_exact(min.length <= LONGEST_BOUND);
      statistics.setIs_max_value_exact(max.length <= LONGEST_BOUND);
    }
  }

  /** Cuts a long value before a character. */
  private static byte[] below(byte[] value) {
    int length = LONGEST_BOUND;
    while (length > 0 && (value[length] & 0xC0) == 0x80) {
      length--;
    }
    return Arrays.copyOf(value, length);
  }

  /** Cuts a long value after an ASCII character, and raises that. Null if it has none. */
  private static byte @Nullable [] above(byte[] value) {
    for (int i = LONGEST_BOUND - 1; i >= 0; i--) {
      if (value[i] >= 0 && value[i] < Byte.MAX_VALUE) {
        byte[] bound = Arrays.copyOf(value, i + 1);
        bound[i]++;
        return bound;
      }
    }
    return null;
  }

  @Override
  public void reset() {
    table.clear();
    strings.reset();
    remembered = null;
    size = 0;
    bytes = 0;
    longest = 0;
    min = null;
    max = null;
  }

  @Override
  public void close() {
    table.close();
    strings.close();
    recoding.close();
  }
}
