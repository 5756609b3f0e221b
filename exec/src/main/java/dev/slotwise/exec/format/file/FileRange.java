package dev.slotwise.exec.format.file;

import java.io.InputStream;
import java.nio.ByteBuffer;

/** A range of a file, as a stream. */
public final class FileRange extends InputStream {
  private final OpenFile file;
  private final long end;
  private long next;

  public FileRange(OpenFile file, long start, long end) {
    this.file = file;
    this.next = start;
    this.end = end;
  }

  /** Where in the file the next byte is. */
  public long position() {
    return next;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    int count = Math.min(length, available());
    file.read(next, ByteBuffer.wrap(into, offset, count).slice());
    next += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int available() {
    return (int) Math.min(Integer.MAX_VALUE, end - next);
  }
}
