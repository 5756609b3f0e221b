package dev.slotwise.exec.operator.aggregate;

/** Passes over ever more batches after each try that did not pay. */
final class Backoff {
  private static final int FIRST_REST = 16;
  private static final int LONGEST_REST = 1 << 12;

  private int resting;
  private int nextRest = FIRST_REST;

  /** Counts a batch, and returns whether to pass over it. */
  boolean rests() {
    boolean rests = resting > 0;
    resting -= rests ? 1 : 0;
    return rests;
  }

  void failed() {
    resting = nextRest;
    nextRest = Math.min(LONGEST_REST, 4 * nextRest);
  }
}
