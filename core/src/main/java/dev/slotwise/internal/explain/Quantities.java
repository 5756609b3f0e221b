package dev.slotwise.internal.explain;

import dev.slotwise.exec.stats.StageStatistics;
import java.util.List;
import java.util.Locale;

/** Numbers as people read them. */
public final class Quantities {
  /** Row counts from here on do not fit their column in full. */
  private static final double LEAST_ABBREVIATED = 1e9;

  private static final List<String> PREFIXES = List.of("K", "M", "G", "T", "P");

  private Quantities() {}

  /** Such as {@code 1,234,567}. */
  public static String count(double rows) {
    return rows < LEAST_ABBREVIATED
        ? String.format(Locale.ROOT, "%,d", Math.round(rows))
        : String.format(Locale.ROOT, "%.3e", rows).replace("e+0", "e").replace("e+", "e");
  }

  /** Such as {@code 1.2M}. */
  public static String brief(double rows) {
    int thousands = (int) Math.log10(Math.max(1, rows)) / 3;
    if (rows < 10_000 || thousands > PREFIXES.size()) {
      return count(rows);
    }
    double scaled = rows / Math.pow(1000, thousands);
    return String.format(Locale.ROOT, scaled < 100 ? "%.1f" : "%.0f", scaled)
        + PREFIXES.get(thousands - 1);
  }

  public static String time(long nanos) {
    return scaled(nanos, nanos) + (inSeconds(nanos) ? " s" : " ms");
  }

  /** The average and the maximum, such as {@code 1.2/3.4 ms}. */
  public static String timing(StageStatistics.Timing timing) {
    return scaled(timing.averageNanos(), timing.maxNanos()) + "/" + time(timing.maxNanos());
  }

  public static String percent(long part, long whole) {
    return Math.round(100.0 * part / Math.max(1, whole)) + "%";
  }

  public static String plural(long count, String noun) {
    return count((double) count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** To the nearest millisecond. */
  public static long millis(long nanos) {
    return (nanos + 500_000) / 1_000_000;
  }

  /** A time in the unit that suits {@code largest}. */
  private static String scaled(long nanos, long largest) {
    return inSeconds(largest)
        ? String.format(Locale.ROOT, "%.2f", nanos / 1e9)
        : String.format(Locale.ROOT, "%.1f", nanos / 1e6);
  }

  private static boolean inSeconds(long nanos) {
    return nanos >= 1_000_000_000;
  }
}
