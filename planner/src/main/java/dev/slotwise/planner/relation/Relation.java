package dev.slotwise.planner.relation;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A physical operator tree: joins are ordered, build sides chosen and unused columns gone. Equal
 * subtrees are equal records, which is how the stage cutter finds those it can compute once.
 */
public sealed interface Relation {
  List<Type> types();

  /** The estimated number of rows. */
  double rows();

  /** A relation with one input. */
  sealed interface Unary extends Relation {
    Relation input();
  }

  /**
   * Some columns of a table, possibly none. A filter directly above it is applied as it is read.
   */
  record Read(Table table, List<Integer> columns, double rows) implements Relation {
    @Override
    public List<Type> types() {
      return columns.stream().map(column -> table.fields().get(column).type()).toList();
    }
  }

  /** Rows of constant expressions. */
  record Rows(List<Type> types, List<List<Expr>> values) implements Relation {
    @Override
    public double rows() {
      return values.size();
    }
  }

  /** {@code generate_series}, of constant INT64 expressions. */
  record Series(Expr start, Expr stop, Expr step, double rows) implements Relation {
    @Override
    public List<Type> types() {
      return List.of(Type.INT64);
    }
  }

  /**
   * Conjuncts that can fail run in the given order, after all that precede them. The executor
   * orders the others by their measured cost.
   */
  record Filter(Relation input, Expr condition, double rows) implements Unary {
    @Override
    public List<Type> types() {
      return input.types();
    }
  }

  /** Computes new columns, and keeps the order of a sort below it. */
  record Project(Relation input, List<Expr> columns) implements Unary {
    @Override
    public List<Type> types() {
      return Exprs.types(columns);
    }

    @Override
    public double rows() {
      return input.rows();
    }
  }

  /** Each row once per projection: the base of grouping sets and of several DISTINCT aggregates. */
  record Expand(Relation input, List<List<Expr>> projections) implements Unary {
    @Override
    public List<Type> types() {
      return Exprs.types(projections.get(0));
    }

    @Override
    public double rows() {
      return input.rows() * projections.size();
    }
  }

  /** Each row once for each element of an array. */
  record Unnest(Relation input, Step.Unnest step, double rows) implements Unary {
    @Override
    public List<Type> types() {
      return step.outputTypes(input.types());
    }
  }

  /** Returns the keys and then the calls. With no keys there is exactly one row. */
  record Aggregate(Relation input, List<Integer> keys, List<AggregateCall> calls, double rows)
      implements Unary {
    @Override
    public List<Type> types() {
      return new Step.PartialAggregate(keys, calls).outputTypes(input.types());
    }
  }

  /** Streams {@code probe} past a table of {@code build}. */
  record Join(Relation probe, Relation build, JoinSpec spec, double rows) implements Relation {
    @Override
    public List<Type> types() {
      return spec.outputTypes();
    }
  }

  /**
   * Adds a column for each of a window's functions. Only the rows that {@code top} keeps matter.
   */
  record Analytic(Relation input, Window window, Step.@Nullable TopPerGroup top) implements Unary {
    @Override
    public List<Type> types() {
      return window.outputTypes(input.types());
    }

    @Override
    public double rows() {
      return input.rows();
    }
  }

  /** Orders the rows. Projections, filters and limits above it keep the order. */
  record Sort(Relation input, List<SortKey> keys) implements Unary {
    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public double rows() {
      return input.rows();
    }
  }

  /**
   * Directly above a sort, a top-N. Both bounds are constant INT64 expressions; no limit is a count
   * of {@link Long#MAX_VALUE}.
   */
  record Limit(Relation input, Expr offset, Expr count, double rows) implements Unary {
    @Override
    public List<Type> types() {
      return input.types();
    }
  }

  /** Computed once for all its uses, although it is volatile. The id tells it from its like. */
  record Once(int id, Relation input) implements Unary {
    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public double rows() {
      return input.rows();
    }
  }

  /**
   * The rows of {@code seed}, and those that {@code step} gives in round after round until it gives
   * none. The step has {@link Earlier} leaves of this id, and of no other recursion around it.
   */
  record Recursion(int id, String name, Relation seed, Relation step, double rows)
      implements Relation {
    @Override
    public List<Type> types() {
      return seed.types();
    }
  }

  /** The rows that a recursion gave in its last round, or in {@code all} of them so far. */
  record Earlier(int id, boolean all, List<Type> types, double rows) implements Relation {}

  /** UNION ALL of inputs that have exactly the same types. */
  record Union(List<Relation> inputs) implements Relation {
    @Override
    public List<Type> types() {
      return inputs.get(0).types();
    }

    @Override
    public double rows() {
      return inputs.stream().mapToDouble(Relation::rows).sum();
    }
  }
}
