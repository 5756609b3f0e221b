package dev.slotwise.exec.plan;

import dev.slotwise.exec.type.Type;
import java.io.Serializable;

/**
 * An aggregate whose partial results merge by another of these, so that its state is an ordinary
 * column. The planner builds AVG, DISTINCT, FILTER and the rest from them.
 *
 * @param argument an input column, or -1 for COUNT(*)
 */
public record AggregateCall(Op op, int argument, Type type) implements Serializable {
  /** All skip NULLs, and all but the counts give NULL for no rows. */
  public enum Op {
    /** INT64. */
    COUNT,
    /** Adds up partial counts. */
    MERGE_COUNT,
    /**
     * FLOAT64 for FLOAT64; DECIMAL(38,s) for DECIMAL(p,s); DECIMAL(38,0) for INT64, so that only a
     * final result can overflow, when it is cast back.
     */
    SUM,
    /** NaN if any value is. */
    MIN,
    /** NaN if any value is. */
    MAX,
    /** Combines BYTES that are {@link dev.slotwise.exec.state.States}, in any order. */
    COMBINE,
    ANY_VALUE
  }

  /** The aggregate that merges this one's partial results, found in column {@code state}. */
  public AggregateCall merge(int state) {
    return new AggregateCall(op == Op.COUNT ? Op.MERGE_COUNT : op, state, type);
  }
}
