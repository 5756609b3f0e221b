package dev.slotwise.planner.optimize;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.JoinKey;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.cost.Estimator;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.relation.Relation;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.IntervalCalls;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Writes an optimized plan as a relation, whose columns are positions and are all read. */
final class Lowering {
  /** A relation and, for each of its columns, the plan's expression for it. */
  private record Lowered(Relation relation, List<? extends Expr> layout) {
    Expr place(Expr expr) {
      return placeIn(layout, expr);
    }

    int position(Expr expr) {
      return layout.indexOf(expr);
    }
  }

  private static final int LARGEST_MERGED = 200;

  private final Estimator estimator;
  private final PlanBuilder builder;
  private final Calls calls;

  Lowering(Estimator estimator, PlanBuilder builder) {
    this.builder = builder;
    this.estimator = estimator;
    this.calls = builder.calls();
  }

  Relation lower(Node node, List<Column> output) {
    return exactly(node, output, true).relation();
  }

  private static Expr placeIn(List<? extends Expr> layout, Expr expr) {
    return Exprs.mapColumns(
        expr,
        column -> {
          int position = layout.indexOf(column);
          if (position < 0) {
            throw new IllegalStateException("the plan reads " + column + " where there is none");
          }
          return new Column(position, column.type());
        });
  }

  /** A relation of just these expressions, in order. */
  private Lowered exactly(Node node, List<? extends Expr> exprs, boolean ordered) {
    return project(lower(node, Plans.ids(exprs), ordered), exprs, exprs);
  }

  /** A relation of just the needed columns, and then of some further expressions. */
  private Lowered trimmed(Node node, BitSet needed, List<Expr> further) {
    Lowered input = lower(node, Plans.with(needed, further), false);
    List<Expr> layout =
        Plans.concat(keep(input.layout(), needed), further).stream().distinct().toList();
    return project(input, layout, layout);
  }

  private static <T extends Expr> List<T> keep(List<T> columns, BitSet needed) {
    return columns.stream()
        .filter(expr -> expr instanceof Column column && needed.get(column.index()))
        .toList();
  }

  private Lowered project(Lowered input, List<? extends Expr> exprs, List<? extends Expr> layout) {
    Relation relation = input.relation();
    List<Expr> columns = exprs.stream().map(input::place).toList();
    if (relation instanceof Relation.Project below && canMerge(columns, below)) {
      columns =
          columns.stream()
              .map(e -> Exprs.mapColumns(e, c -> below.columns().get(c.index())))
              .toList();
      relation = below.input();
    }
    boolean identity = columns.size() == relation.types().size();
    for (int i = 0; identity && i < columns.size(); i++) {
      identity = columns.get(i) instanceof Column column && column.index() == i;
    }
    return new Lowered(identity ? relation : new Relation.Project(relation, columns), layout);
  }

  /** Whether merging two projections would evaluate nothing twice, and keep expressions shallow. */
  private static boolean canMerge(List<Expr> columns, Relation.Project below) {
    int[] uses = new int[below.columns().size()];
    columns.forEach(expr -> count(expr, uses));
    return IntStream.range(0, uses.length)
        .allMatch(
            i ->
                uses[i] == 0
                    || (uses[i] == 1 && Plans.size(below.columns().get(i)) <= LARGEST_MERGED)
                    || below.columns().get(i) instanceof Column);
  }

  private static void count(Expr expr, int[] uses) {
    if (expr instanceof Column column) {
      uses[column.index()]++;
    }
    Exprs.arguments(expr).forEach(argument -> count(argument, uses));
  }

  /** A relation with at least the needed columns; it keeps a sort only if {@code ordered}. */
  private Lowered lower(Node node, BitSet needed, boolean ordered) {
    double rows = Math.rint(estimator.of(node).rows());
    if (node instanceof Node.Leaf leaf) {
      return leaf(leaf, needed, rows);
    }
    if (node instanceof Node.Filter filter) {
      Lowered input = lower(filter.input(), Plans.with(needed, filter.conditions()), ordered);
      Expr condition = input.place(Exprs.and(filter.conditions()));
      return new Lowered(
          new Relation.Filter(
              WindowShortcuts.underFilter(input.relation(), condition), condition, rows),
          input.layout());
    }
    if (node instanceof Node.Compute compute) {
      List<Column> targets = keep(compute.targets(), needed);
      List<Expr> values = targets.stream().map(compute::valueOf).toList();
      Lowered input = lower(compute.input(), Plans.with(needed, values), ordered);
      List<? extends Expr> passed = keep(input.layout(), needed);
      return targets.isEmpty()
          ? input
          : project(input, Plans.concat(passed, values), Plans.concat(passed, targets));
    }
    if (node instanceof Node.Sort sort) {
      return ordered ? sort(sort, needed) : lower(sort.input(), needed, false);
    }
    if (node instanceof Node.Limit limit) {
      Lowered input = lower(limit.input(), needed, true);
      return new Lowered(
          new Relation.Limit(input.relation(), limit.offset(), limit.count(), rows),
          input.layout());
    }
    if (node instanceof Node.Analytic analytic) {
      return analytic(analytic, needed);
    }
    if (node instanceof Node.Unnest unnest) {
      return unnest(unnest, needed, rows);
    }
    if (node instanceof Node.Expand expand) {
      return expand(expand, needed);
    }
    if (node instanceof Node.Aggregate aggregate) {
      return aggregate(aggregate, rows);
    }
    if (node instanceof Node.Union union) {
      return union(union);
    }
    Node.Join join = (Node.Join) node;
    Node side = JoinShortcuts.onlyNeededSide(join, needed);
    return side != null
        ? lower(side, needed, false)
        : join(JoinShortcuts.hashed(join, builder, estimator), needed, rows);
  }

  private static Lowered leaf(Node.Leaf node, BitSet needed, double rows) {
    if (node instanceof Node.Planned planned) {
      return new Lowered(planned.relation(), planned.columns());
    }
    if (node instanceof Node.Series series) {
      return new Lowered(
          new Relation.Series(series.start(), series.stop(), series.step(), rows),
          series.columns());
    }
    List<Column> columns = keep(node.columns(), needed);
    List<Integer> positions =
        IntStream.range(0, node.columns().size())
            .filter(i -> needed.get(node.columns().get(i).index()))
            .boxed()
            .toList();
    if (node instanceof Node.TableScan scan) {
      return new Lowered(new Relation.Read(scan.table(), positions, rows), columns);
    }
    List<List<Expr>> values =
        ((Node.Constants) node)
            .rows().stream().map(row -> positions.stream().map(row::get).toList()).toList();
    return new Lowered(new Relation.Rows(Exprs.types(columns), values), columns);
  }

  private Lowered sort(Node.Sort sort, BitSet needed) {
    Lowered input = trimmed(sort.input(), Plans.with(needed, sort.reads()), List.of());
    List<SortKey> keys =
        sort.keys().stream()
            .map(
                key ->
                    new SortKey(input.position(key.column()), key.descending(), key.nullsFirst()))
            .toList();
    return new Lowered(new Relation.Sort(input.relation(), keys), input.layout());
  }

  private Lowered analytic(Node.Analytic node, BitSet needed) {
    Lowered input = trimmed(node.input(), Plans.with(needed, node.reads()), List.of());
    Window window = node.window().renumber(read -> input.position(node.reads().get(read)));
    return new Lowered(
        new Relation.Analytic(input.relation(), window, null),
        Plans.concat(input.layout(), node.targets()));
  }

  private Lowered expand(Node.Expand expand, BitSet needed) {
    List<Column> targets = keep(expand.targets(), needed);
    List<List<Expr>> values =
        expand.values().stream()
            .map(row -> targets.stream().map(t -> row.get(expand.targets().indexOf(t))).toList())
            .toList();
    Lowered input =
        lower(
            expand.input(),
            Plans.with(needed, values.stream().flatMap(List::stream).toList()),
            false);
    List<? extends Expr> passed = keep(input.layout(), needed);
    List<List<Expr>> projections =
        values.stream()
            .map(row -> Plans.<Expr>concat(passed, row).stream().map(input::place).toList())
            .toList();
    return new Lowered(
        new Relation.Expand(input.relation(), projections), Plans.concat(passed, targets));
  }

  private Lowered unnest(Node.Unnest unnest, BitSet needed, double rows) {
    Lowered input = trimmed(unnest.input(), needed, List.of(unnest.array()));
    List<? extends Expr> passed = keep(input.layout(), needed);
    Step.Unnest step =
        new Step.Unnest(
            passed.stream().map(input::position).toList(),
            input.position(unnest.array()),
            unnest.outer());
    return new Lowered(
        new Relation.Unnest(input.relation(), step, rows),
        Plans.concat(passed, List.of(unnest.element(), unnest.offset())));
  }

  /** Groups by what equal intervals share, and keeps one of them to stand for its group. */
  private Node.Aggregate byKeyOf(Column interval, Node.Aggregate aggregate) {
    Column key = builder.newColumn(Type.BYTES);
    return new Node.Aggregate(
        new Node.Compute(aggregate.input(), List.of(key), List.of(IntervalCalls.key(interval))),
        aggregate.keys().stream().map(other -> other.equals(interval) ? key : other).toList(),
        Plans.concat(
            aggregate.measures(),
            List.of(new Node.Measure(interval, AggregateCall.Op.ANY_VALUE, interval))));
  }

  private Lowered aggregate(Node.Aggregate aggregate, double rows) {
    for (Column key : aggregate.keys()) {
      if (key.type().equals(Type.INTERVAL)) {
        return aggregate(byKeyOf(key, aggregate), rows);
      }
    }
    Lowered input = lower(aggregate.input(), Plans.ids(aggregate.reads()), false);
    if (aggregate.keys().stream().anyMatch(key -> !NestedTypes.canonical(key).equals(key))) {
      List<Column> read = aggregate.reads().stream().distinct().toList();
      input =
          project(
              input,
              read.stream()
                  .map(c -> aggregate.keys().contains(c) ? NestedTypes.canonical(c) : c)
                  .toList(),
              read);
    }
    return aggregate(aggregate, input, rows);
  }

  private static Lowered aggregate(Node.Aggregate aggregate, Lowered input, double rows) {
    List<AggregateCall> measures =
        aggregate.measures().stream()
            .map(
                m ->
                    new AggregateCall(
                        m.op(),
                        m.argument() == null ? -1 : input.position(m.argument()),
                        m.target().type()))
            .toList();
    List<Integer> keys = aggregate.keys().stream().map(input::position).toList();
    return new Lowered(
        new Relation.Aggregate(input.relation(), keys, measures, rows), aggregate.columns());
  }

  private Lowered union(Node.Union union) {
    List<Relation> inputs = new ArrayList<>();
    for (int i = 0; i < union.inputs().size(); i++) {
      inputs.add(exactly(union.inputs().get(i), union.sources().get(i), false).relation());
    }
    return new Lowered(new Relation.Union(List.copyOf(inputs)), union.columns());
  }

  private Lowered join(Node.Join join, BitSet needed, double rows) {
    Node.Mark mark = join.mark();
    if (mark != null && !needed.get(mark.column().index())) {
      return lower(join.left(), needed, false);
    }
    BitSet left = Plans.ids(join.left().columns());
    List<Conditions.Equality> keys = new ArrayList<>();
    List<Expr> residual = new ArrayList<>();
    boolean anySafeKey =
        join.conditions().stream()
            .anyMatch(c -> Conditions.equality(c, left) != null && Conditions.isMovable(c));
    for (Expr condition : join.conditions()) {
      // A key is evaluated for all rows of its side, so one that can fail must not have a guard.
      Conditions.Equality key = Conditions.equality(condition, left);
      boolean guarded =
          !Conditions.isMovable(condition)
              && (anySafeKey
                  || residual.stream()
                      .anyMatch(c -> Plans.readsOnly(c, left) || !Plans.reads(c, left)));
      if (key == null || guarded) {
        residual.add(condition);
      } else {
        keys.add(aligned(key, true));
      }
    }
    // The stage cutter can hash on a membership that compares two columns.
    Expr membership = mark == null ? Expr.TRUE : mark.membership();
    Conditions.Equality member =
        join.conditions().isEmpty() ? Conditions.equality(membership, left) : null;
    List<Conditions.Equality> projected = member == null ? keys : List.of(aligned(member, false));
    BitSet read =
        Plans.with(needed, member == null ? Plans.concat(residual, List.of(membership)) : residual);
    Lowered probe =
        trimmed(join.left(), read, projected.stream().map(Conditions.Equality::left).toList());
    Lowered build =
        trimmed(join.right(), read, projected.stream().map(Conditions.Equality::right).toList());

    List<Expr> both = Plans.concat(probe.layout(), build.layout());
    if (mark != null) {
      both.add(mark.column());
    }
    Expr placed =
        member == null
            ? placeIn(both, membership)
            : Exprs.call(
                "=",
                Type.BOOL,
                at(both, projected.get(0).left()),
                at(both, projected.get(0).right()));
    BitSet returned = Plans.ids(join.columns());
    returned.and(needed);
    List<Expr> output = keep(both, returned);
    JoinSpec spec =
        new JoinSpec(
            join.kind(),
            Exprs.types(probe.layout()),
            Exprs.types(build.layout()),
            keys.stream()
                .map(
                    k ->
                        new JoinKey(
                            probe.position(k.left()), build.position(k.right()), k.nullsMatch()))
                .distinct()
                .toList(),
            placeIn(both, Exprs.and(residual)),
            placed,
            output.stream().map(both::indexOf).toList());
    return new Lowered(new Relation.Join(probe.relation(), build.relation(), spec, rows), output);
  }

  private static Expr at(List<Expr> layout, Expr expr) {
    return new Column(layout.indexOf(expr), expr.type());
  }

  /** Gives two decimals one scale. A value too large for that equals nothing, so may be NULL. */
  private Conditions.Equality aligned(Conditions.Equality key, boolean nullIsNoMatch) {
    Type left = key.left().type();
    Type right = key.right().type();
    if (left.scale() == right.scale()) {
      return key;
    }
    Type common = requireNonNull(Coercion.common(left, right));
    UnaryOperator<Expr> convert =
        e ->
            e.type().scale() == common.scale()
                ? e
                : calls
                    .coercion()
                    .cast(
                        e,
                        common,
                        nullIsNoMatch
                            && !key.nullsMatch()
                            && common.precision() == Type.MAX_PRECISION);
    return new Conditions.Equality(
        convert.apply(key.left()), convert.apply(key.right()), key.nullsMatch());
  }
}
