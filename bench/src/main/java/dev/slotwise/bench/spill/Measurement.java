package dev.slotwise.bench.spill;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What one case took. A number of bytes is -1 where it is not known. */
record Measurement(double seconds, long spilledBytes, long peakResidentBytes, boolean right)
    implements Serializable {
  /** Measures from {@code startNanos} to now, and this process's peak memory so far. */
  static Measurement since(long startNanos, long spilledBytes, boolean right) throws IOException {
    return new Measurement(
        (System.nanoTime() - startNanos) / 1e9, spilledBytes, readPeakResident(), right);
  }

  private static long readPeakResident() throws IOException {
    Path status = Path.of("/proc/self/status");
    Matcher peak =
        Pattern.compile("VmHWM:\\s*(\\d+) kB")
            .matcher(Files.isReadable(status) ? Files.readString(status) : "");
    return peak.find() ? Long.parseLong(peak.group(1)) << 10 : -1;
  }
}
