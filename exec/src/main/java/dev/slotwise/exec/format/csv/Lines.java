package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.file.OpenFile;
import java.nio.ByteBuffer;

/**
 * Counts lines as an editor does, whatever the quotes. Readers keep no count, because a piece does
 * not know how many lines come before it; an error pays for one.
 */
final class Lines {
  private static final int STEP = 64 << 10;

  private long offset;
  private long passed;

  private Lines(OpenFile file, long from, long to, long mostLines) {
    ByteBuffer bytes = ByteBuffer.allocate(STEP).limit(0);
    byte previous = 0;
    for (offset = from; offset < to; offset++) {
      if (!bytes.hasRemaining()) {
        file.read(offset, bytes.clear().limit((int) Math.min(STEP, to - offset)));
        bytes.flip();
      }
      byte next = bytes.get();
      if (next != '\n' || previous != '\r') {
        if (passed == mostLines) {
          break;
        }
        passed += next == '\n' || next == '\r' ? 1 : 0;
      }
      previous = next;
    }
  }

  /** The line, from 1, of the byte at {@code offset}. */
  static long numberAt(OpenFile file, long offset) {
    return new Lines(file, 0, offset, Long.MAX_VALUE).passed + 1;
  }

  /** The offset that lies some lines after {@code from}, or the end of the file. */
  static long skip(OpenFile file, long from, long lines) {
    return lines == 0 ? from : new Lines(file, from, file.file().size(), lines).offset;
  }
}
