package dev.slotwise.exec.plan;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One function of a {@link Window}.
 *
 * @param arguments input columns
 * @param repeats for DISTINCT, two input columns that have the ROW_NUMBER of the previous and of
 *     the next row with the same arguments, or NULL; otherwise none
 * @param constant the offset, number of buckets or fraction, for a function that has one
 */
public record WindowCall(
    Op op,
    List<Integer> arguments,
    List<Integer> repeats,
    Expr constant,
    boolean ignoreNulls,
    Frame frame,
    Type type)
    implements Serializable {
  /** Those that {@link AggregateCall.Op} also has mean the same, and have the same types. */
  public enum Op {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST,
    NTILE,
    LAG,
    LEAD,
    FIRST_VALUE,
    LAST_VALUE,
    NTH_VALUE,
    /** The window is ordered by the argument. */
    PERCENTILE_CONT,
    /** The window is ordered by the argument. */
    PERCENTILE_DISC,
    COUNT,
    SUM,
    MIN,
    MAX,
    COMBINE,
    ANY_VALUE;

    public boolean hasConstant() {
      return switch (this) {
        case NTILE, LAG, LEAD, NTH_VALUE, PERCENTILE_CONT, PERCENTILE_DISC -> true;
        default -> false;
      };
    }

    public boolean hasFrame() {
      return compareTo(FIRST_VALUE) >= 0 && this != PERCENTILE_CONT && this != PERCENTILE_DISC;
    }
  }

  /** The same call with each column at another position. */
  public WindowCall renumber(UnaryOperator<Integer> position) {
    return new WindowCall(
        op,
        arguments.stream().map(position).toList(),
        repeats.stream().map(position).toList(),
        constant,
        ignoreNulls,
        frame,
        type);
  }

  /** The same call over another frame. */
  public WindowCall over(Frame other) {
    return new WindowCall(op, arguments, repeats, constant, ignoreNulls, other, type);
  }

  /** Whether it matters which rows tie under the window's order. */
  public boolean readsPeers() {
    return switch (op) {
      case RANK, DENSE_RANK, PERCENT_RANK, CUME_DIST -> true;
      default ->
          !frame.rows()
              || frame.part() == Frame.Part.BEFORE_PEERS
              || frame.part() == Frame.Part.AFTER_PEERS;
    };
  }
}
