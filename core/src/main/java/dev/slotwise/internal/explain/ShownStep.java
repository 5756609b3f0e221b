package dev.slotwise.internal.explain;

import java.util.List;

/**
 * A step as a plan shows it: BigQuery's kind and substeps.
 *
 * @param rows which count describes what comes out: a position in the stage's row counts, or one of
 *     the constants here
 */
public record ShownStep(String kind, List<String> substeps, int rows) {
  /** The stage's records read, before its source has filtered or merged them. */
  static final int RECORDS_READ = -1;

  static final int RECORDS_WRITTEN = -2;
}
