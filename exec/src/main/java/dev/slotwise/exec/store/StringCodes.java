package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Strings as two-byte codes into their distinct values. Rows that come with a dictionary cost one
 * look-up for each entry that they use, and not one for each row.
 */
final class StringCodes implements AutoCloseable {
  private static final int UNKNOWN = -1;

  private final DistinctStrings distinct;
  private final Buffer codes;
  private @Nullable Dictionary source;
  private int[] codeOfSource = new int[0];
  private int count;
  private long outlineBytes;

  StringCodes(Type type, MemoryAccount account) {
    distinct = new DistinctStrings(type, account);
    codes = new Buffer(account);
  }

  DistinctStrings distinct() {
    return distinct;
  }

  /** The bytes, over all rows, of the strings that are too long for their views. */
  long outlineBytes() {
    return outlineBytes;
  }

  /** Adds all the values at some positions, or none if they are too many distinct ones. */
  boolean tryAppend(Vector vector, int[] positions, int added) {
    long needed = 2L * (count + added);
    if (needed > codes.size()) {
      codes.grow(Math.max(needed, 2 * codes.size()), 2L * count);
    }
    long to = codes.address() + 2L * count;
    boolean coded =
        vector.form() == Vector.Form.DICTIONARY
            && vector.dictionary().size() <= 4 * DistinctStrings.MOST;
    long outline =
        coded ? recode(vector, positions, added, to) : lookUp(vector, positions, added, to);
    if (outline >= 0) {
      outlineBytes += outline;
      count += added;
    }
    return outline >= 0;
  }

  private long lookUp(Vector vector, int[] positions, int added, long to) {
    long outline = 0;
    for (int i = 0; i < added; i++) {
      int code = 0;
      if (!vector.isNull(positions[i])) {
        long view = vector.address(positions[i]);
        code = distinct.codeOf(view);
        if (code < 0) {
          return -1;
        }
        outline += outlineLength(view);
      }
      OffHeap.putShort(to + 2L * i, (short) code);
    }
    return outline;
  }

  private long recode(Vector vector, int[] positions, int added, long to) {
    Dictionary dictionary = vector.dictionary();
    if (!dictionary.equals(source)) {
      source = dictionary;
      codeOfSource = new int[dictionary.size()];
      Arrays.fill(codeOfSource, UNKNOWN);
    }
    int[] known = codeOfSource;
    long entries = dictionary.entries().values();
    long outline = 0;
    for (int i = 0; i < added; i++) {
      int code = 0;
      if (!vector.isNull(positions[i])) {
        int theirs = vector.code(positions[i]);
        long view = entries + (long) theirs * Views.WIDTH;
        code = known[theirs];
        if (code == UNKNOWN) {
          code = distinct.codeOf(view);
          if (code < 0) {
            return -1;
          }
          known[theirs] = code;
        }
        outline += outlineLength(view);
      }
      OffHeap.putShort(to + 2L * i, (short) code);
    }
    return outline;
  }

  private static int outlineLength(long view) {
    int length = Views.length(view);
    return length & (Views.MAX_INLINE - length) >> 31;
  }

  /** All rows, until more are added. */
  Vector vector(long validity) {
    Dictionary entries = new Dictionary(distinct.entries(), distinct.size());
    return Vector.coded(entries, 2, codes.address(), validity);
  }

  /** Writes each row's code, through {@code mapping}, in 1 or 2 bytes. */
  void write(int[] mapping, int width, long to) {
    long from = codes.address();
    if (width == 1) {
      for (int row = 0; row < count; row++) {
        OffHeap.putByte(to + row, (byte) mapping[OffHeap.getShort(from + 2L * row)]);
      }
    } else {
      for (int row = 0; row < count; row++) {
        OffHeap.putShort(to + 2L * row, (short) mapping[OffHeap.getShort(from + 2L * row)]);
      }
    }
  }

  void clear() {
    distinct.clear();
    source = null;
    count = 0;
    outlineBytes = 0;
  }

  @Override
  public void close() {
    distinct.close();
    codes.close();
  }
}
