package dev.slotwise.exec.plan;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;

/** The rows of its partition that a window function reads for one row. */
public record Frame(boolean rows, Bound start, Bound end, Part part) implements Serializable {
  public static final Frame WHOLE =
      new Frame(true, Bound.of(Edge.UNBOUNDED_PRECEDING), Bound.of(Edge.UNBOUNDED_FOLLOWING));

  public Frame(boolean rows, Bound start, Bound end) {
    this(rows, start, end, Part.ALL);
  }

  /** Which of the rows between the bounds count, by where they are from the current row. */
  public enum Part {
    ALL,
    BEFORE_ROW,
    ROW,
    AFTER_ROW,
    BEFORE_PEERS,
    AFTER_PEERS
  }

  public Frame part(Part other) {
    return new Frame(rows, start, end, other);
  }

  /** Where a bound lies, from first to last. */
  public enum Edge {
    UNBOUNDED_PRECEDING,
    PRECEDING,
    CURRENT_ROW,
    FOLLOWING,
    UNBOUNDED_FOLLOWING
  }

  /**
   * One end of a frame.
   *
   * @param offset a constant: for ROWS a count, and for RANGE a distance in the stored form of the
   *     one ordering key
   */
  public record Bound(Edge edge, Expr offset) implements Serializable {
    public static Bound of(Edge edge) {
      return new Bound(edge, new Expr.Literal(0L, Type.INT64));
    }

    public boolean hasOffset() {
      return edge == Edge.PRECEDING || edge == Edge.FOLLOWING;
    }
  }

  /** Whether the ordering key's values decide the frame, and not only which of them are equal. */
  public boolean measuresKey() {
    return !rows && (start.hasOffset() || end.hasOffset());
  }
}
