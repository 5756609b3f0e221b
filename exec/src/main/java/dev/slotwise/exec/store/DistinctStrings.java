package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct strings of a column in order of appearance, as long as they are few. */
final class DistinctStrings implements AutoCloseable {
  private static final int MOST = 16 << 10;
  private static final int ROWS_PER_ENTRY = 4;

  private final Vector strings;
  private final int rows;
  private final int most;

  /** An open-addressed table of codes plus one. */
  private final char[] slots;

  private final Buffer memory;
  private final long entries;
  private final long codes;
  private int size;
  private long outlineBytes;

  DistinctStrings(Vector strings, int rows, MemoryAccount account) {
    this.strings = strings;
    this.rows = rows;
    this.most = Math.min(MOST, rows / ROWS_PER_ENTRY);
    this.slots = new char[4 * Integer.highestOneBit(Math.max(most, 1))];
    this.memory = new Buffer(account);
    this.entries = memory.reserve((long) most * Views.WIDTH + 2L * rows);
    this.codes = entries + (long) most * Views.WIDTH;
  }

  /** Gives every row a code, or returns false if a dictionary would not pay. */
  boolean assignCodes() {
    for (int row = 0; row < rows; row++) {
      int code = 0;
      if (!strings.isNull(row)) {
        long view = strings.values() + (long) row * Views.WIDTH;
        int slot = slotOf(view);
        if (slots[slot] == 0) {
          if (size == most) {
            return false;
          }
          Views.copy(view, entries + (long) size * Views.WIDTH);
          slots[slot] = (char) ++size;
        }
        code = slots[slot] - 1;
        int length = Views.length(view);
        outlineBytes += length > Views.MAX_INLINE ? length : 0;
      }
      OffHeap.putShort(codes + 2L * row, (short) code);
    }
    return size > 0;
  }

  private int slotOf(long view) {
    int slot = (int) Hashing.mix(0, Hashing.viewWord(view)) & (slots.length - 1);
    while (slots[slot] != 0 && !Views.equal(view, entries + (slots[slot] - 1L) * Views.WIDTH)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  int size() {
    return size;
  }

  /** The distinct strings, whose bytes are the column's. */
  Vector entries() {
    return Vector.flat(strings.type(), Views.WIDTH, entries, 0);
  }

  /** The bytes, over all rows, of the strings that are too long for their views. */
  long outlineBytes() {
    return outlineBytes;
  }

  /** For each code, the same string's code in {@code other}; or null if that lacks any. */
  int @Nullable [] codesIn(Dictionary other) {
    int[] mapping = new int[size];
    int found = 0;
    for (int code = 0; code < other.size(); code++) {
      int own = slots[slotOf(other.entries().address(code))];
      if (own != 0) {
        mapping[own - 1] = code;
        found++;
      }
    }
    return found == size ? mapping : null;
  }

  /** Writes each row's code, through {@code mapping}, in 1 or 2 bytes. */
  void writeCodes(int[] mapping, int width, long to) {
    for (int row = 0; row < rows; row++) {
      OffHeap.putInteger(
          to + (long) row * width, width, mapping[OffHeap.getShort(codes + 2L * row)]);
    }
  }

  @Override
  public void close() {
    memory.close();
  }
}
