package dev.slotwise.exec.spill;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.apache.arrow.memory.util.MemoryUtil;

/** Hands off-heap bytes to libraries that take a {@link ByteBuffer}. */
public final class RawBytes {
  private static final int MOST_AT_ONCE = 1 << 30;

  private RawBytes() {}

  public static ByteBuffer window(long address, int length) {
    return MemoryUtil.directBuffer(address, length);
  }

  /** The CRC32C of some bytes. */
  public static int checksum(long address, long length) {
    CRC32C crc = new CRC32C();
    for (long done = 0; done < length; done += MOST_AT_ONCE) {
      crc.update(window(address + done, (int) Math.min(MOST_AT_ONCE, length - done)));
    }
    return (int) crc.getValue();
  }

  /** The failure for bytes that came back from disk with another checksum. */
  public static QueryException damaged() {
    return new QueryException(
        SqlState.IO,
        "Spilled data came back damaged: its checksum does not match. Check the disk under spill_directory.");
  }
}
