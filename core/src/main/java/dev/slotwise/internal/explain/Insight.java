package dev.slotwise.internal.explain;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cause of slowness that a job's numbers show.
 *
 * @param stages the ids of the stages that it affects, the worst first
 * @param evidence the numbers, in a sentence
 * @param join for a join that multiplies rows, its sizes
 * @param sources for skew, the stages that wrote the uneven partitions
 */
public record Insight(
    Kind kind,
    List<Integer> stages,
    String evidence,
    @Nullable JoinRows join,
    List<Integer> sources) {
  /** The causes, with their words. */
  public enum Kind {
    JOIN(
        "A join multiplied its rows",
        "Check that its condition names the whole key. Filter or aggregate a side before the join."),
    CONTENTION(
        "It waited for slots",
        "Other jobs held them, or its reservation allows no more. Run fewer jobs at once, or give its project more slots."),
    QUEUE(
        "It waited in the queue",
        "Its reservation or warehouse was running as many jobs as it admits. Allow more, or run it at a quieter time."),
    SPILL(
        "It spilled to disk",
        "Raise memory_limit, run fewer jobs at once, or carry fewer rows and columns this far."),
    SKEW(
        "Its keys were skewed",
        "A few key values, often NULL or a placeholder, hold many of the rows. Filter them out, or treat them apart."),
    PAUSE(
        "It was paused",
        "Its result was not being read, or other jobs held the memory that its workers needed.");

    private final String headline;
    private final String advice;

    Kind(String headline, String advice) {
      this.headline = headline;
      this.advice = advice;
    }

    public String headline() {
      return headline;
    }

    public String advice() {
      return advice;
    }
  }

  /** The rows into and out of the join that is the step at {@code stepIndex} of its stage. */
  public record JoinRows(long left, long right, long output, int stepIndex) {}

  Insight(Kind kind, List<Integer> stages, String evidence) {
    this(kind, stages, evidence, null, List.of());
  }
}
