package dev.slotwise.exec.function;

import java.util.Map;

/**
 * An aggregate made of three steps: a function that gives the state of one row, the executor's
 * COMBINE of those states, and a function that reads the result from the state of a group.
 */
public record StateAggregate(String start, String finish, String doc) {
  private static final String ONE = "$MOMENTS";
  private static final String TWO = "$PAIR_MOMENTS";
  private static final StateAggregate STDDEV =
      new StateAggregate(
          ONE, "$STDDEV_SAMP", "The standard deviation of a sample; NULL for one value.");
  private static final StateAggregate VARIANCE =
      new StateAggregate(ONE, "$VAR_SAMP", "The variance of a sample; NULL for one value.");

  /** Each by its name in SQL. */
  public static final Map<String, StateAggregate> BY_NAME =
      Map.ofEntries(
          Map.entry("STDDEV", STDDEV),
          Map.entry("STDDEV_SAMP", STDDEV),
          Map.entry("VARIANCE", VARIANCE),
          Map.entry("VAR_SAMP", VARIANCE),
          Map.entry(
              "STDDEV_POP",
              new StateAggregate(ONE, "$STDDEV_POP", "The standard deviation of a population.")),
          Map.entry(
              "VAR_POP", new StateAggregate(ONE, "$VAR_POP", "The variance of a population.")),
          Map.entry(
              "COVAR_POP",
              new StateAggregate(TWO, "$COVAR_POP", "The covariance of a population of pairs.")),
          Map.entry(
              "COVAR_SAMP",
              new StateAggregate(
                  TWO, "$COVAR_SAMP", "The covariance of a sample of pairs; NULL for one pair.")),
          Map.entry(
              "CORR",
              new StateAggregate(
                  TWO,
                  "$CORR",
                  "Pearson's correlation; NULL for one pair, and NaN if either side is constant.")),
          Map.entry(
              "BIT_AND",
              new StateAggregate("$BIT_AND", "$BITS", "The bits that are set in every value.")),
          Map.entry(
              "BIT_OR",
              new StateAggregate("$BIT_OR", "$BITS", "The bits that are set in any value.")),
          Map.entry(
              "BIT_XOR",
              new StateAggregate(
                  "$BIT_XOR", "$BITS", "The bits that are set in an odd number of values.")),
          Map.entry(
              "APPROX_COUNT_DISTINCT",
              new StateAggregate(
                  "$SKETCH_ANY",
                  "HLL_COUNT.EXTRACT",
                  "The number of distinct values: exact up to 4,096, and then with a standard error of 0.6%.")),
          Map.entry(
              "HLL_COUNT.INIT",
              new StateAggregate(
                  "$SKETCH",
                  "$SETTLED_SKETCH",
                  "A sketch of the distinct values, with a precision from 10 to 24, or else 15.")),
          Map.entry(
              "HLL_COUNT.MERGE",
              new StateAggregate(
                  "$CHECKED_SKETCH",
                  "HLL_COUNT.EXTRACT",
                  "The number of distinct values in the union of sketches.")),
          Map.entry(
              "HLL_COUNT.MERGE_PARTIAL",
              new StateAggregate(
                  "$CHECKED_SKETCH",
                  "$SETTLED_SKETCH",
                  "The union of sketches, at the lowest of their precisions.")));
}
