package dev.slotwise.exec.plan;

/** What a join returns. The probe side is the left one, and the build side the right one. */
public enum JoinKind {
  INNER,
  /** Also the probe rows that have no match. */
  LEFT,
  /** Also the build rows that have no match. */
  RIGHT,
  FULL,
  /** The probe rows that have a match. */
  SEMI,
  /** The probe rows that have no match. */
  ANTI,
  /** The build rows that have a match. */
  RIGHT_SEMI,
  /** The build rows that have no match. */
  RIGHT_ANTI,
  /** Every probe row once, with a BOOL that says whether it has a match. */
  MARK;

  /** Whether the output has a row for each matching pair. */
  public boolean emitsPairs() {
    return this == INNER || this == LEFT || this == RIGHT || this == FULL;
  }

  /** Whether a probe row with no match shows in the output. */
  public boolean keepsUnmatchedProbe() {
    return this == LEFT || this == FULL || this == ANTI || this == MARK;
  }

  /** Whether a build row with no match shows in the output. */
  public boolean keepsUnmatchedBuild() {
    return this == RIGHT || this == FULL || this == RIGHT_ANTI;
  }

  /** Whether build rows are output after the probing, according to whether they matched. */
  public boolean tracksBuild() {
    return this == RIGHT || this == FULL || this == RIGHT_SEMI || this == RIGHT_ANTI;
  }

  /** The kind that gives the same rows with the sides exchanged. MARK has none. */
  public JoinKind swapped() {
    return switch (this) {
      case INNER, FULL -> this;
      case LEFT -> RIGHT;
      case RIGHT -> LEFT;
      case SEMI -> RIGHT_SEMI;
      case ANTI -> RIGHT_ANTI;
      case RIGHT_SEMI -> SEMI;
      case RIGHT_ANTI -> ANTI;
      case MARK -> throw new IllegalStateException("a mark join has no mirror");
    };
  }
}
