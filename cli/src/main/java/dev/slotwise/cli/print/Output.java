package dev.slotwise.cli.print;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Buffered UTF-8 output that prints integers without making strings. */
public final class Output {
  private static final int CAPACITY = 1 << 16;
  private static final int LONGEST_INTEGER = 20;

  private final OutputStream target;
  private final Runnable beforeWrite;
  private final byte[] buffer = new byte[CAPACITY];
  private int length;

  /** {@code beforeWrite} clears whatever else is on the line. */
  public Output(OutputStream target, Runnable beforeWrite) {
    this.target = target;
    this.beforeWrite = beforeWrite;
  }

  /** Writes one byte, which may be an ASCII character. */
  void put(int value) throws IOException {
    if (length == CAPACITY) {
      flush();
    }
    buffer[length++] = (byte) value;
  }

  void text(String text) throws IOException {
    bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  void bytes(byte[] bytes) throws IOException {
    if (bytes.length > CAPACITY - length) {
      flush();
    }
    if (bytes.length > CAPACITY) {
      target.write(bytes);
    } else {
      System.arraycopy(bytes, 0, buffer, length, bytes.length);
      length += bytes.length;
    }
  }

  void integer(long value) throws IOException {
    if (length > CAPACITY - LONGEST_INTEGER) {
      flush();
    }
    if (value < 0) {
      buffer[length++] = '-';
    }
    // Negative numbers reach one further than positive ones.
    long rest = value < 0 ? value : -value;
    int digits = 1;
    for (long bound = -10; digits < LONGEST_INTEGER - 1 && rest <= bound; bound *= 10) {
      digits++;
    }
    length += digits;
    int at = length;
    for (; rest <= -100; rest /= 100) {
      int pair = (int) -(rest % 100);
      buffer[--at] = (byte) ('0' + pair % 10);
      buffer[--at] = (byte) ('0' + pair / 10);
    }
    buffer[--at] = (byte) ('0' - rest % 10);
    if (rest <= -10) {
      buffer[at - 1] = (byte) ('0' - rest / 10);
    }
  }

  public void flush() throws IOException {
    int count = length;
    length = 0;
    beforeWrite.run();
    target.write(buffer, 0, count);
    target.flush();
  }
}
