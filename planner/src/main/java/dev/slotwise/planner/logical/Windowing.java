package dev.slotwise.planner.logical;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.plan.WindowCall.Op;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Exclusions.Exclusion;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.IntervalCalls;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Adds the window functions of one select list to a plan, with one operator for each distinct
 * window.
 */
public final class Windowing {
  /** A function: one that only windows have, or an aggregate. */
  public sealed interface Function {}

  /** Ranking, navigation or a percentile, which may count from the top. */
  public record Analytic(Op op, boolean ignoreNulls, boolean descending) implements Function {}

  /** An aggregate, which is built from the same primitives as for GROUP BY. */
  public record Aggregate(AggregateFunction function, boolean distinct) implements Function {}

  /** One key of a window's order. */
  public record Key(Expr value, boolean descending, boolean nullsFirst) {}

  /**
   * A call as the query has it. The frame's offsets may have any type.
   *
   * @param groups whether they count groups of peers; the frame is then given as one of ROWS
   */
  public record Call(
      Function function,
      List<Expr> arguments,
      List<Expr> partition,
      List<Key> order,
      Frame frame,
      boolean groups,
      Exclusion exclusion) {
    /** With each partition divided further. */
    public Call within(List<Expr> keys) {
      return new Call(
          function, arguments, Plans.concat(keys, partition), order, frame, groups, exclusion);
    }
  }

  /** What the calls of one operator share. Here and in the calls, a column goes by its id. */
  private record Shape(List<Integer> partition, List<SortKey> order, List<Integer> tieBreaks) {}

  private final PlanBuilder builder;
  private final Map<Integer, Column> columns = new HashMap<>();
  private final Map<Expr, Column> computed = new HashMap<>();
  private final Map<Shape, Map<WindowCall, Column>> wanted = new LinkedHashMap<>();
  private final Map<List<Object>, List<Column>> early = new HashMap<>();
  private Node node;

  public Windowing(PlanBuilder builder, Node input) {
    this.builder = builder;
    this.node = input;
  }

  /** The type of a call; fails if its function or its frame cannot take these types. */
  public static Type typeOf(Calls calls, Call call) {
    return new Windowing(new PlanBuilder(calls), Node.ONE_ROW).add(call).type();
  }

  /** Returns the call's value in the plan that {@link #build} gives. */
  public Expr add(Call given) {
    given.order().forEach(key -> NestedTypes.checkOrdered(key.value().type(), "ORDER BY"));
    Call call = WindowFrames.typed(given, builder.calls().coercion());
    List<Integer> partition =
        call.partition().stream()
            .filter(key -> !isConstant(key))
            .map(NestedTypes::canonical)
            .map(this::id)
            .distinct()
            .sorted()
            .toList();
    List<SortKey> order =
        call.order().stream()
            .filter(key -> call.frame().measuresKey() || !isConstant(key.value()))
            .map(
                key ->
                    new SortKey(
                        id(IntervalCalls.key(key.value())), key.descending(), key.nullsFirst()))
            .toList();
    Shape shape = new Shape(partition, order, List.of());
    Frame frame = order.isEmpty() && !call.frame().rows() ? Frame.WHOLE : call.frame();
    if (call.groups()) {
      WindowCall rank = plain(Op.DENSE_RANK, List.of(), Plans.integer(1), Frame.WHOLE, Type.INT64);
      int group = now(shape, List.of(rank)).get(0).index();
      shape = new Shape(partition, List.of(new SortKey(group, false, true)), List.of());
      frame = new Frame(false, frame.start(), frame.end());
    }
    return call.function() instanceof Analytic analytic
        ? analytic(analytic, call.arguments(), shape, frame, call.exclusion())
        : aggregate((Aggregate) call.function(), call.arguments(), shape, frame, call.exclusion());
  }

  static boolean isConstant(Expr expr) {
    return Plans.ids(expr).isEmpty() && !Functions.isVolatile(expr);
  }

  private Column column(Expr expr) {
    Column column = computed.get(expr);
    if (column == null) {
      Columns result = builder.compute(node, List.of(expr));
      node = result.node();
      column = result.columns().get(0);
      columns.put(column.index(), column);
      if (!Functions.isVolatile(expr)) {
        computed.put(expr, column);
      }
    }
    return column;
  }

  private int id(Expr expr) {
    return column(expr).index();
  }

  private Column want(Shape shape, WindowCall call) {
    return wanted
        .computeIfAbsent(shape, unused -> new LinkedHashMap<>())
        .computeIfAbsent(call, unused -> builder.newColumn(call.type()));
  }

  private Expr want(Shape shape, WindowCall call, Exclusion exclusion) {
    return Exclusions.of(
        call,
        call.op().hasFrame() ? exclusion : Exclusion.NO_OTHERS,
        builder.calls(),
        part -> want(shape, part));
  }

  private static WindowCall plain(
      Op op, List<Integer> arguments, Expr constant, Frame frame, Type type) {
    return new WindowCall(op, arguments, List.of(), constant, false, frame, type);
  }

  private Expr analytic(
      Analytic function, List<Expr> arguments, Shape shape, Frame frame, Exclusion exclusion) {
    Op op = function.op();
    Expr one = Plans.integer(1);
    if (arguments.isEmpty() || op == Op.NTILE) {
      Type type = op == Op.PERCENT_RANK || op == Op.CUME_DIST ? Type.FLOAT64 : Type.INT64;
      Expr buckets = op == Op.NTILE ? constant(op, arguments.get(0), Kind.INT64) : one;
      return want(shape, plain(op, List.of(), buckets, Frame.WHOLE, type));
    }
    if (op == Op.PERCENTILE_CONT || op == Op.PERCENTILE_DISC) {
      return percentile(function, arguments, shape);
    }
    Expr offset = arguments.size() > 1 ? constant(op, arguments.get(1), Kind.INT64) : one;
    Expr otherwise = arguments.size() > 2 ? arguments.get(2) : Coercion.NULL;
    Type common =
        Coercion.common(List.of(arguments.get(0), otherwise), "The value and the default of " + op);
    Column argument = column(builder.calls().coercion().convert(arguments.get(0), common));
    Expr value =
        want(
            shape,
            new WindowCall(
                op,
                List.of(argument.index()),
                List.of(),
                offset,
                function.ignoreNulls(),
                op.hasFrame() ? frame : Frame.WHOLE,
                argument.type()),
            exclusion);
    if (Folder.isNull(otherwise)) {
      return value;
    }
    if (function.ignoreNulls()) {
      return builder.calls().bind("COALESCE", value, otherwise);
    }
    Frame.Bound there =
        new Frame.Bound(op == Op.LAG ? Frame.Edge.PRECEDING : Frame.Edge.FOLLOWING, offset);
    Column rows =
        want(shape, plain(Op.COUNT, List.of(), one, new Frame(true, there, there), Type.INT64));
    return builder.calls().bind("IF", builder.calls().bind("=", rows, one), value, otherwise);
  }

  private Expr constant(Op op, Expr argument, Kind kind) {
    String what = "The " + (op == Op.NTILE ? "" : "second ") + "argument of " + op;
    if (!Coercion.coerces(argument, kind)) {
      throw new QueryException(SqlState.TYPE_MISMATCH, what + " cannot be " + argument.type());
    }
    if (!isConstant(argument)) {
      throw new QueryException(SqlState.INVALID_STATEMENT, what + " must be a constant");
    }
    return builder.calls().coercion().convert(argument, kind);
  }

  private Expr percentile(Analytic function, List<Expr> arguments, Shape shape) {
    Op op = function.op();
    Coercion coercion = builder.calls().coercion();
    boolean exact = arguments.get(1).type().kind() != Kind.FLOAT64;
    Expr fraction =
        constant(
            op,
            arguments.get(1),
            exact && Coercion.coerces(arguments.get(1), Kind.DECIMAL)
                ? Kind.DECIMAL
                : Kind.FLOAT64);
    Expr value = coercion.settle(arguments.get(0));
    NestedTypes.checkOrdered(value.type(), op.name());
    if (op == Op.PERCENTILE_CONT) {
      if (!Coercion.coerces(value, Kind.FLOAT64)) {
        throw new QueryException(
            SqlState.TYPE_MISMATCH, op + " takes a number, not " + value.type());
      }
      value = coercion.convert(value, AggregateFunction.AVG.resultType(List.of(value.type())));
    }
    int id = id(value);
    return want(
        new Shape(
            shape.partition(), List.of(new SortKey(id, function.descending(), true)), List.of()),
        new WindowCall(
            op,
            List.of(id),
            List.of(),
            fraction,
            function.ignoreNulls(),
            Frame.WHOLE,
            value.type()));
  }

  /** Has the call planned as if for GROUP BY, and takes over the primitives that come of that. */
  private Expr aggregate(
      Aggregate function, List<Expr> arguments, Shape shape, Frame frame, Exclusion exclusion) {
    if (function.distinct() && exclusion != Exclusion.NO_OTHERS) {
      throw Exclusions.unsupported("a call with DISTINCT");
    }
    List<Column> inputs =
        arguments.stream()
            .map(a -> function.distinct() ? NestedTypes.canonical(a) : a)
            .map(this::column)
            .toList();
    Bound grouped =
        new Grouping(builder, node, List.of(), List.of(Set.of()))
            .build(List.of(new Grouping.Call(function.function(), false, inputs)));
    Expr result = grouped.values().get(0);
    Node plan = grouped.node();
    if (plan instanceof Node.Compute compute) {
      result = Exprs.mapColumns(result, compute::valueOf);
      plan = compute.input();
    }
    node = ((Node.Aggregate) plan).input();
    ((Node.Aggregate) plan).reads().forEach(read -> columns.put(read.index(), read));
    Map<Column, Expr> primitives = new HashMap<>();
    for (Node.Measure measure : ((Node.Aggregate) plan).measures()) {
      Op op = Op.valueOf(measure.op().name());
      Column argument = measure.argument();
      Type type = measure.target().type();
      primitives.put(
          measure.target(),
          argument != null
                  && function.distinct()
                  && op != Op.MIN
                  && op != Op.MAX
                  && op != Op.ANY_VALUE
              ? distinct(op, List.of(argument.index()), type, shape, frame)
              : want(
                  shape,
                  plain(
                      op,
                      argument == null ? List.of() : List.of(argument.index()),
                      Plans.integer(1),
                      frame,
                      type),
                  exclusion));
    }
    return Exprs.mapColumns(result, primitives::get);
  }

  /**
   * Over a whole partition, only a value's first row is kept. For any other frame the rows are
   * numbered, and each is told where its value occurs before and after it.
   */
  private Column distinct(Op op, List<Integer> arguments, Type type, Shape shape, Frame frame) {
    Expr one = Plans.integer(1);
    WindowCall rowNumber = plain(Op.ROW_NUMBER, List.of(), one, Frame.WHOLE, Type.INT64);
    List<Integer> byValue =
        Plans.concat(shape.partition(), arguments.subList(0, 1)).stream().distinct().toList();
    if (frame.equals(Frame.WHOLE)) {
      Expr first =
          builder
              .calls()
              .bind(
                  "=",
                  now(new Shape(byValue, List.of(), List.of()), List.of(rowNumber)).get(0),
                  one);
      int once =
          id(
              builder
                  .calls()
                  .bind("IF", first, requireNonNull(columns.get(arguments.get(0))), Coercion.NULL));
      return want(shape, plain(op, List.of(once), one, frame, type));
    }
    List<Integer> number = List.of(now(shape, List.of(rowNumber)).get(0).index());
    List<Column> repeats =
        now(
            new Shape(byValue, List.of(), number),
            List.of(
                plain(Op.LAG, number, one, Frame.WHOLE, Type.INT64),
                plain(Op.LEAD, number, one, Frame.WHOLE, Type.INT64)));
    return want(
        new Shape(shape.partition(), shape.order(), number),
        new WindowCall(
            op, arguments, repeats.stream().map(Column::index).toList(), one, false, frame, type));
  }

  /** Adds calls to the plan at once, so that others can read them. */
  private List<Column> now(Shape shape, List<WindowCall> calls) {
    return early.computeIfAbsent(
        List.of(shape, calls),
        unused -> {
          List<Column> targets = builder.newColumns(calls.stream().map(WindowCall::type).toList());
          targets.forEach(target -> columns.put(target.index(), target));
          append(shape, calls, targets);
          return targets;
        });
  }

  private void append(Shape shape, List<WindowCall> calls, List<Column> targets) {
    node =
        Node.Analytic.of(
            node,
            new Window(shape.partition(), shape.order(), shape.tieBreaks(), calls),
            columns::get,
            targets);
  }

  /** The input with all the calls. Those that need no order join a window that has one. */
  public Node build() {
    for (Shape shape : List.copyOf(wanted.keySet())) {
      Map<WindowCall, Column> calls = requireNonNull(wanted.get(shape));
      if (shape.order().isEmpty()
          && calls.keySet().stream()
              .allMatch(call -> call.op().hasFrame() && call.frame().equals(Frame.WHOLE))) {
        wanted.entrySet().stream()
            .filter(
                other ->
                    !other.getKey().equals(shape)
                        && other.getKey().partition().equals(shape.partition())
                        && Collections.disjoint(other.getValue().keySet(), calls.keySet()))
            .findFirst()
            .ifPresent(other -> other.getValue().putAll(requireNonNull(wanted.remove(shape))));
      }
    }
    wanted.forEach(
        (shape, calls) -> append(shape, List.copyOf(calls.keySet()), List.copyOf(calls.values())));
    return node;
  }
}
