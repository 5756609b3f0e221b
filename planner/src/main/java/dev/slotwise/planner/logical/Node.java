package dev.slotwise.planner.logical;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.table.Table;
import dev.slotwise.planner.relation.Relation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An operator of the logical plan. Columns that nothing reads are dropped only at the very end. */
public sealed interface Node {
  /** One row of no columns. */
  Node ONE_ROW = new Constants(List.of(), List.of(List.of()));

  List<Node> inputs();

  /** The columns that operators above may read. */
  List<Column> columns();

  /** The expressions that this operator itself evaluates. */
  List<? extends Expr> reads();

  /** The same operator over other inputs, with its columns, read or defined, renamed. */
  Node rebuild(List<Node> inputs, UnaryOperator<Column> rename);

  /** An operator with no input, which cannot be correlated. */
  sealed interface Leaf extends Node {
    @Override
    default List<Node> inputs() {
      return List.of();
    }

    @Override
    default List<Expr> reads() {
      return List.of();
    }
  }

  /** An operator with one input. */
  sealed interface Unary extends Node {
    Node input();

    @Override
    default List<Node> inputs() {
      return List.of(input());
    }

    @Override
    default List<Column> columns() {
      return input().columns();
    }
  }

  /** All of a table's columns, in order. */
  record TableScan(Table table, List<Column> columns) implements Leaf {
    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new TableScan(table, renamed(columns, rename));
    }
  }

  /** Rows of expressions that read no column. */
  record Constants(List<Column> columns, List<List<Expr>> rows) implements Leaf {
    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Constants(renamed(columns, rename), rows);
    }
  }

  /** {@code generate_series}. */
  record Series(Column column, Expr start, Expr stop, Expr step) implements Leaf {
    @Override
    public List<Column> columns() {
      return List.of(column);
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Series(rename.apply(column), start, stop, step);
    }
  }

  /** A part of the query that was optimized by itself, and is the same at each of its uses. */
  record Planned(Relation relation, List<Column> columns) implements Leaf {
    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Planned(relation, renamed(columns, rename));
    }
  }

  /** Computed once for all its copies, which keep its id. The optimizer starts by replacing it. */
  record Once(Node input, int id) implements Unary {
    @Override
    public List<Expr> reads() {
      return List.of();
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Once(inputs.get(0), id);
    }
  }

  /** Keeps the rows that pass all conditions, of which a later one may rely on an earlier one. */
  record Filter(Node input, List<Expr> conditions) implements Unary {
    public static Node of(Node input, List<Expr> conditions) {
      return conditions.isEmpty() ? input : new Filter(input, List.copyOf(conditions));
    }

    @Override
    public List<Expr> reads() {
      return conditions;
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Filter(inputs.get(0), rewritten(conditions, rename));
    }
  }

  /** Adds columns, computed from the input's, to the input's. */
  record Compute(Node input, List<Column> targets, List<Expr> values) implements Unary {
    private static final int MAX_GROWTH = 256;
    private static final int MAX_DEPTH = 64;

    /** Whether an expression stays small with these values in it; nested queries can double it. */
    public boolean fitsInto(Expr expr) {
      Expr inlined = Exprs.mapColumns(expr, this::valueOf);
      return Plans.size(inlined) <= Plans.size(expr) + MAX_GROWTH
          && Plans.depth(inlined) <= Math.max(Plans.depth(expr), MAX_DEPTH);
    }

    @Override
    public List<Column> columns() {
      return Plans.concat(input.columns(), targets);
    }

    @Override
    public List<Expr> reads() {
      return values;
    }

    /** The value of a column that this computes; any other column is itself. */
    public Expr valueOf(Column column) {
      int at = targets.indexOf(column);
      return at < 0 ? column : values.get(at);
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Compute(inputs.get(0), renamed(targets, rename), rewritten(values, rename));
    }
  }

  /** As {@link Compute}, but returns each row once for each list of values. */
  record Expand(Node input, List<Column> targets, List<List<Expr>> values) implements Unary {
    @Override
    public List<Column> columns() {
      return Plans.concat(input.columns(), targets);
    }

    @Override
    public List<Expr> reads() {
      return values.stream().flatMap(List::stream).toList();
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Expand(
          inputs.get(0),
          renamed(targets, rename),
          values.stream().map(v -> rewritten(v, rename)).toList());
    }
  }

  /**
   * Each row once for each element of an array; if {@code outer}, once with NULLs if it has none.
   */
  record Unnest(Node input, Expr array, Column element, Column offset, boolean outer)
      implements Unary {
    @Override
    public List<Column> columns() {
      return Plans.concat(input.columns(), List.of(element, offset));
    }

    @Override
    public List<Expr> reads() {
      return List.of(array);
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Unnest(
          inputs.get(0),
          Exprs.mapColumns(array, rename::apply),
          rename.apply(element),
          rename.apply(offset),
          outer);
    }
  }

  /** One call of an {@link Aggregate}; COUNT(*) has no argument. */
  record Measure(Column target, AggregateCall.Op op, @Nullable Column argument) {
    public boolean isCount() {
      return op == AggregateCall.Op.COUNT || op == AggregateCall.Op.MERGE_COUNT;
    }
  }

  /** Groups by some of the input's columns, which keep their ids. With no keys there is one row. */
  record Aggregate(Node input, List<Column> keys, List<Measure> measures) implements Unary {
    @Override
    public List<Column> columns() {
      return Plans.concat(keys, measures.stream().map(Measure::target).toList());
    }

    @Override
    public List<Column> reads() {
      List<Column> reads = new ArrayList<>(keys);
      for (Measure measure : measures) {
        if (measure.argument() != null) {
          reads.add(measure.argument());
        }
      }
      return reads;
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Aggregate(
          inputs.get(0),
          renamed(keys, rename),
          measures.stream()
              .map(
                  m ->
                      new Measure(
                          rename.apply(m.target()),
                          m.op(),
                          m.argument() == null ? null : rename.apply(m.argument())))
              .toList());
    }
  }

  /** Adds the values of window functions. A position in {@code window} is one in {@code reads}. */
  record Analytic(Node input, List<Column> reads, Window window, List<Column> targets)
      implements Unary {
    /** From a window whose numbers stand for columns in some other way. */
    public static Analytic of(
        Node input, Window window, Function<Integer, Column> column, List<Column> targets) {
      Map<Column, Integer> reads = new LinkedHashMap<>();
      Window placed =
          window.renumber(number -> reads.computeIfAbsent(column.apply(number), c -> reads.size()));
      return new Analytic(input, List.copyOf(reads.keySet()), placed, targets);
    }

    @Override
    public List<Column> columns() {
      return Plans.concat(input.columns(), targets);
    }

    public List<Column> partition() {
      return window.partition().stream().map(reads::get).toList();
    }

    /** With only the calls whose targets are among some ids. */
    public Analytic keeping(BitSet ids) {
      List<Column> kept = targets.stream().filter(target -> ids.get(target.index())).toList();
      List<WindowCall> calls =
          kept.stream().map(target -> window.calls().get(targets.indexOf(target))).toList();
      return of(
          input,
          new Window(window.partition(), window.order(), window.tieBreaks(), calls),
          reads::get,
          kept);
    }

    /** With each partition divided further. */
    public Analytic within(List<Column> keys) {
      List<Column> all = Plans.concat(reads, keys);
      List<Integer> partition =
          Plans.concat(keys, partition()).stream().distinct().map(all::indexOf).toList();
      return of(
          input,
          new Window(partition, window.order(), window.tieBreaks(), window.calls()),
          all::get,
          targets);
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Analytic(inputs.get(0), renamed(reads, rename), window, renamed(targets, rename));
    }
  }

  /** What a MARK join adds: a column that tells whether {@code membership} holds for some match. */
  record Mark(Column column, Expr membership) {}

  /**
   * A join on all of some conditions. Until joins are ordered, the kind is never one of the RIGHT
   * ones; afterwards the left input is the probe side and the right input the build side.
   */
  record Join(JoinKind kind, Node left, Node right, List<Expr> conditions, @Nullable Mark mark)
      implements Node {
    public Join(JoinKind kind, Node left, Node right, List<Expr> conditions) {
      this(kind, left, right, conditions, null);
    }

    @Override
    public List<Node> inputs() {
      return List.of(left, right);
    }

    @Override
    public List<Column> columns() {
      return switch (kind) {
        case INNER, LEFT, RIGHT, FULL -> Plans.concat(left.columns(), right.columns());
        case SEMI, ANTI -> left.columns();
        case RIGHT_SEMI, RIGHT_ANTI -> right.columns();
        case MARK -> Plans.concat(left.columns(), List.of(requireNonNull(mark).column()));
      };
    }

    @Override
    public List<Expr> reads() {
      return mark == null ? conditions : Plans.concat(conditions, List.of(mark.membership()));
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Join(
          kind,
          inputs.get(0),
          inputs.get(1),
          rewritten(conditions, rename),
          mark == null
              ? null
              : new Mark(
                  rename.apply(mark.column()), Exprs.mapColumns(mark.membership(), rename::apply)));
    }
  }

  /** One key of a {@link Sort}. */
  record Order(Column column, boolean descending, boolean nullsFirst) {}

  /** Orders the rows. It is dropped where nothing above it can tell. */
  record Sort(Node input, List<Order> keys) implements Unary {
    @Override
    public List<Column> reads() {
      return keys.stream().map(Order::column).toList();
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Sort(
          inputs.get(0),
          keys.stream()
              .map(k -> new Order(rename.apply(k.column()), k.descending(), k.nullsFirst()))
              .toList());
    }
  }

  /** Some rows, and of those some columns. Both bounds are constant INT64 expressions. */
  record Limit(Node input, List<Column> columns, Expr offset, Expr count) implements Unary {
    @Override
    public List<Expr> reads() {
      return List.of();
    }

    /** The count, if it is a literal and nothing is skipped; otherwise -1. */
    public long firstRows() {
      return offset.equals(Plans.integer(0))
              && count instanceof Expr.Literal literal
              && literal.value() instanceof Long rows
          ? rows
          : -1;
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Limit(inputs.get(0), renamed(columns, rename), offset, count);
    }
  }

  /** UNION ALL; {@code sources} has, for each input, its columns that become {@code columns}. */
  record Union(List<Node> inputs, List<List<Column>> sources, List<Column> columns)
      implements Node {
    @Override
    public List<Column> reads() {
      return sources.stream().flatMap(List::stream).toList();
    }

    @Override
    public Node rebuild(List<Node> inputs, UnaryOperator<Column> rename) {
      return new Union(
          inputs, sources.stream().map(s -> renamed(s, rename)).toList(), renamed(columns, rename));
    }
  }

  private static List<Column> renamed(List<Column> columns, UnaryOperator<Column> rename) {
    return columns.stream().map(rename).toList();
  }

  private static List<Expr> rewritten(List<Expr> exprs, UnaryOperator<Column> rename) {
    return exprs.stream().map(expr -> Exprs.mapColumns(expr, rename::apply)).toList();
  }
}
