package dev.slotwise.exec.format.file;

import dev.slotwise.exec.spill.RawBytes;
import java.nio.ByteBuffer;

/**
 * Where a file's bytes go. Several threads may each reserve a range and fill it. Where only one
 * part writes, bytes come in the order of their positions.
 */
public interface ByteSink {
  /** Sets aside the next {@code length} bytes for {@link #write}, and returns their position. */
  long reserve(long length);

  /** Puts what remains of {@code bytes} into a reserved range. */
  void write(long position, ByteBuffer bytes);

  /** Puts off-heap bytes into a reserved range. */
  default void write(long position, long address, long length) {
    int most = 1 << 30;
    for (long done = 0; done < length; done += most) {
      write(position + done, RawBytes.window(address + done, (int) Math.min(most, length - done)));
    }
  }

  /** Adds off-heap bytes as one block, and returns its position. */
  default long append(long address, long length) {
    long position = reserve(length);
    write(position, address, length);
    return position;
  }

  default long append(byte[] bytes) {
    long position = reserve(bytes.length);
    write(position, ByteBuffer.wrap(bytes));
    return position;
  }
}
