package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.text.Framing;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.memory.OffHeap;

/** How a file's records follow one another. A record runs up to the start of the next. */
enum Sequence implements Framing {
  /** Values with white space or commas between them, whether or not each is on one line. */
  LINES,
  /** The elements of one array. */
  ARRAY;

  /** From the end of a value to the position of the next record, or to the end of the text. */
  int next(TextWindow window, long valueEnd) {
    long end = window.address() + window.limit();
    long at = Scanner.skipSpace(valueEnd);
    boolean comma = OffHeap.getByte(at) == ',';
    at = comma ? Scanner.skipSpace(at + 1) : at;
    boolean closed = this == ARRAY && OffHeap.getByte(at) == ']';
    at = closed ? Scanner.skipSpace(at + 1) : at;
    if (at >= end && (!window.isLast() || (this == ARRAY && !closed))) {
      throw new JsonFault(at, "there is more");
    } else if (at < end && closed) {
      throw new JsonFault(
          at, "text follows the array. If each array is a row, set format => 'lines'");
    } else if (at < end && this == ARRAY && !comma) {
      throw Scanner.unexpected(at, "',' or ']'");
    }
    return (int) (Math.min(at, end) - window.address());
  }

  @Override
  public int nextStart(TextWindow window, int target) {
    int at = this == LINES ? lastSureStart(window, target) : window.position();
    try {
      while (at < target) {
        at = next(window, Scanner.skipValue(window.address() + at, 0));
      }
    } catch (JsonFault fault) {
      fault.throwUnlessCutShort(window);
      return -1;
    }
    return at < window.limit() ? at : -1;
  }

  /**
   * A string holds no line end, and inside a value two objects have a comma between them. So where
   * a line end lies between two objects, the second is a record.
   */
  private static int lastSureStart(TextWindow window, int target) {
    long base = window.address();
    for (int at = Math.min(target, window.limit() - 1); at > window.position(); at--) {
      if (OffHeap.getByte(base + at) == '{') {
        int before = at - 1;
        boolean lineEnd = false;
        for (; before > window.position() && Scanner.isSpace(OffHeap.getByte(base + before)); ) {
          lineEnd |= OffHeap.getByte(base + before--) == '\n';
        }
        if (lineEnd && OffHeap.getByte(base + before) == '}') {
          return at;
        }
      }
    }
    return window.position();
  }
}
