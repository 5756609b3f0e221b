package dev.slotwise.exec.memory;

import java.util.List;
import java.util.Locale;

/** Byte counts as people read them. A KB is 1,024 bytes. */
public final class ByteSize {
  private static final List<String> UNITS = List.of("B", "KB", "MB", "GB", "TB", "PB", "EB");

  private ByteSize() {}

  public static String format(long bytes) {
    int unit = bytes < 1024 ? 0 : (63 - Long.numberOfLeadingZeros(bytes)) / 10;
    long one = 1L << (10 * unit);
    return bytes % one == 0
        ? bytes / one + UNITS.get(unit)
        : String.format(Locale.ROOT, "%.1f%s", (double) bytes / one, UNITS.get(unit));
  }
}
