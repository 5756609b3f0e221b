package dev.slotwise.exec.plan;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** What a stage does to its rows between reading and writing them. */
public sealed interface Step extends Serializable {
  /** The types that come out when {@code input} goes in. */
  default List<Type> outputTypes(List<Type> input) {
    return input;
  }

  /** Keeps the rows for which the condition is TRUE. */
  record Filter(Expr condition) implements Step {}

  /** Computes new columns. */
  record Project(List<Expr> columns) implements Step {
    @Override
    public List<Type> outputTypes(List<Type> input) {
      return Exprs.types(columns);
    }
  }

  /** Returns each row once per projection; all have the same types. */
  record Expand(List<List<Expr>> projections) implements Step {
    @Override
    public List<Type> outputTypes(List<Type> input) {
      return Exprs.types(projections.get(0));
    }
  }

  /**
   * For each element of column {@code array}: the {@code passed} columns, the element and its
   * offset. If {@code outer}, a row with no elements comes out once, with NULL for both.
   */
  record Unnest(List<Integer> passed, int array, boolean outer) implements Step {
    @Override
    public List<Type> outputTypes(List<Type> input) {
      return Stream.concat(
              passed.stream().map(input::get), Stream.of(input.get(array).element(), Type.INT64))
          .toList();
    }
  }

  /**
   * Aggregates as far as is cheap, into keys and then states. A group may come out many times.
   *
   * @param enough a worker that has found so many groups need read no further
   */
  record PartialAggregate(List<Integer> keys, List<AggregateCall> calls, long enough)
      implements Step {
    public PartialAggregate(List<Integer> keys, List<AggregateCall> calls) {
      this(keys, calls, Long.MAX_VALUE);
    }

    @Override
    public List<Type> outputTypes(List<Type> input) {
      return Stream.concat(keys.stream().map(input::get), calls.stream().map(AggregateCall::type))
          .toList();
    }
  }

  /** Probes one table, shared by all workers, of the rows in shuffle {@code build}. */
  record Join(JoinSpec spec, int build) implements Step {
    @Override
    public List<Type> outputTypes(List<Type> input) {
      return spec.outputTypes();
    }
  }

  /** Keeps at least the first {@code offset + count} of each worker's rows, in no given order. */
  record TopN(List<SortKey> keys, Expr offset, Expr count) implements Step {}

  /**
   * Keeps at least the rows whose RANK, or DENSE_RANK, among those of equal keys is within a count.
   */
  record TopPerGroup(List<Integer> keys, List<SortKey> order, int count, boolean dense)
      implements Step {}

  /**
   * Skips {@code offset} rows of the whole stage and passes {@code count}. Both are constant INT64
   * expressions.
   */
  record Limit(Expr offset, Expr count) implements Step {}
}
