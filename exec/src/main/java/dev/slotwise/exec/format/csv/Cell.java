package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Ascii;
import org.jspecify.annotations.Nullable;

/** The contents of one field, which moves from field to field. */
final class Cell {
  long data;
  int length;
  boolean quoted;

  /** Whether the row has no such field. */
  boolean absent;

  /** Goes to the field that follows an index in a splitter's ends, and drops its quotes. */
  void moveTo(long base, int[] ends, int index, Dialect dialect) {
    data = base + ends[index] + 1;
    long end = base + ends[index + 1];
    absent = end < data;
    long first = data;
    while (first < end && OffHeap.getByte(first) == ' ') {
      first++;
    }
    quoted = first < end && OffHeap.getByte(first) == dialect.quote();
    if (quoted) {
      data = first + 1;
      do {
        end--;
      } while (OffHeap.getByte(end) == ' ');
    }
    length = absent ? 0 : (int) (end - data);
  }

  /** Drops the white space around the contents, and returns whether there was any. */
  boolean trim() {
    int before = length;
    long end = Ascii.trimSpace(data, data + length);
    data = Ascii.skipSpace(data, end);
    length = (int) (end - data);
    return length < before;
  }

  /** Moves the contents to an arena if they have escapes, and leaves those out. */
  void unescape(Dialect dialect, Arena arena) {
    if (!quoted || Dialect.find(data, 0, length, dialect.escape()) == length) {
      return;
    }
    long copy = arena.allocate(length);
    long to = copy;
    for (long from = data; from < data + length; from++) {
      byte next = OffHeap.getByte(from + 1);
      boolean escapes = next == dialect.quote() || next == dialect.escape();
      from += escapes && OffHeap.getByte(from) == dialect.escape() ? 1 : 0;
      OffHeap.putByte(to++, OffHeap.getByte(from));
    }
    data = copy;
    length = (int) (to - copy);
  }

  boolean is(byte @Nullable [] text) {
    if (text == null || text.length != length) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      if (OffHeap.getByte(data + i) != text[i]) {
        return false;
      }
    }
    return true;
  }
}
