package dev.slotwise.exec.memory;

import java.util.Arrays;

/**
 * A map of which 64-byte lines belong to live blocks, kept only while assertions are on. It turns
 * an overrun or a use after release into an {@link AssertionError}. It describes the address space,
 * so all engines of a process share it.
 */
final class LiveMemory {
  private static final int LINE_BITS = 6;
  private static final int REGION_BITS = 26;
  private static final int LINES = 1 << (REGION_BITS - LINE_BITS);
  private static final byte[][] REGIONS = new byte[1 << (48 - REGION_BITS)][];

  private LiveMemory() {}

  static synchronized void mark(long address, long length, boolean live) {
    long end = ((address + length - 1) >>> LINE_BITS) + 1;
    for (long line = address >>> LINE_BITS; line < end; ) {
      int region = (int) (line / LINES);
      if (REGIONS[region] == null) {
        REGIONS[region] = new byte[LINES];
      }
      int from = (int) (line % LINES);
      int count = (int) Math.min(LINES - from, end - line);
      Arrays.fill(REGIONS[region], from, from + count, (byte) (live ? 1 : 0));
      line += count;
    }
  }

  static void check(long address, long length) {
    if (length != 0 && (length < 0 || !isLive(address) || !isLive(address + length - 1))) {
      throw new AssertionError(
          length + " bytes at 0x" + Long.toHexString(address) + " are not in a live block");
    }
  }

  private static boolean isLive(long address) {
    long index = address >>> REGION_BITS;
    byte[] region = index < REGIONS.length ? REGIONS[(int) index] : null;
    return region != null && region[(int) (address >>> LINE_BITS) & (LINES - 1)] != 0;
  }
}
