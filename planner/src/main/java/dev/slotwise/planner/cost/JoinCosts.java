package dev.slotwise.planner.cost;

import dev.slotwise.exec.type.Type;

/** The executor's costs for a row, where probing a table that fits the cache is 1. */
public final class JoinCosts {
  private static final double BUILD = 4;
  private static final double BUILD_PER_WORD = 0.4;
  private static final double OUTPUT = 0.3;
  private static final double OUTPUT_PER_WORD = 0.15;
  private static final double CACHED_ROWS = 32_768;
  private static final double MISS_PER_DOUBLING = 0.3;
  private static final double STRING_WORDS = 4;

  private JoinCosts() {}

  /** How much a column adds to the width of a row. */
  public static double words(Type type) {
    return type.kind().isView() ? STRING_WORDS : 1;
  }

  /** Looking up one key in a table of so many rows. */
  public static double lookUp(double tableRows) {
    return tableRows <= CACHED_ROWS
        ? 1
        : 1 + MISS_PER_DOUBLING * Math.min(8, Math.log(tableRows / CACHED_ROWS) / Math.log(2));
  }

  /** Putting one row in a table of so many rows. */
  public static double build(double tableRows, double words) {
    return BUILD + lookUp(tableRows) - 1 + BUILD_PER_WORD * words;
  }

  /** Returning one row, of which so much is copied. */
  public static double output(double words) {
    return OUTPUT + OUTPUT_PER_WORD * words;
  }
}
