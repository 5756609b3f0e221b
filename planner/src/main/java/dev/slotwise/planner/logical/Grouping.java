package dev.slotwise.planner.logical;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Node.Measure;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds one GROUP BY, with its grouping sets, DISTINCT calls and averages, from plain ones. */
public final class Grouping {
  /** A call as the query has it. The arguments of GROUPING are keys. */
  public record Call(AggregateFunction function, boolean distinct, List<Column> arguments) {}

  private record Wanted(Op op, @Nullable Column argument, boolean distinct) {}

  private final PlanBuilder builder;
  private final List<Column> keys;
  private final List<Set<Column>> sets;
  private final Map<Wanted, Column> wanted = new LinkedHashMap<>();
  private Node node;
  private List<Column> groupBy;

  /** Each of {@code sets} is a subset of {@code keys}; a plain GROUP BY has just one, of all. */
  public Grouping(PlanBuilder builder, Node input, List<Column> keys, List<Set<Column>> sets) {
    this.builder = builder;
    this.node = input;
    this.keys = keys;
    this.sets = sets;
    this.groupBy = keys.stream().distinct().toList();
  }

  /** Returns the keys and then the calls. */
  public Bound build(List<Call> calls) {
    List<Column> distinctKeys = groupBy;
    Column set = builder.newColumn(Type.INT64);
    List<Expr> results = calls.stream().map(call -> result(call, set)).toList();
    List<Measure> plain = measures(false);
    List<Measure> distinct = measures(true);
    if (sets.size() > 1) {
      if (distinct.isEmpty() && !groupBy.isEmpty() && sets.contains(Set.copyOf(groupBy))) {
        // The finest set has to be made anyway, and the others can be made from its groups.
        plain = partially(groupBy, plain);
      }
      List<Measure> all = expandSets(set, Plans.concat(plain, distinct));
      distinct = all.subList(plain.size(), all.size());
      plain = all.subList(0, plain.size());
    }
    List<Expr> values = new ArrayList<>();
    keys.forEach(key -> values.add(groupBy.get(distinctKeys.indexOf(key))));
    Column setKey = sets.size() > 1 ? groupBy.get(groupBy.size() - 1) : set;
    results.forEach(
        result -> values.add(Exprs.mapColumns(result, c -> c.equals(set) ? setKey : c)));
    Node aggregate =
        distinct.isEmpty() ? new Node.Aggregate(node, groupBy, plain) : twoLevels(plain, distinct);
    return builder.compute(aggregate, values).bound();
  }

  private Expr result(Call call, Column set) {
    if (call.function() == AggregateFunction.GROUPING) {
      return groupingBits(call.arguments(), set);
    }
    Column argument = call.arguments().isEmpty() ? null : call.arguments().get(0);
    Type type = call.function().resultType(Exprs.types(call.arguments()));
    if ((call.function() == AggregateFunction.SUM || call.function() == AggregateFunction.AVG)
        && call.arguments().get(0).type().equals(Type.FLOAT64)
        && HugeFloats.occurIn(node)) {
      return inTwoScales(call);
    }
    return switch (call.function()) {
      case MIN -> want(Op.MIN, argument, false, type);
      case MAX -> want(Op.MAX, argument, false, type);
      case ANY_VALUE -> want(Op.ANY_VALUE, argument, false, type);
      case COMBINE -> want(Op.COMBINE, argument, call.distinct(), type);
      case SUM -> Exprs.cast(sum(call), type);
      case AVG -> {
        Expr count = want(Op.COUNT, argument, call.distinct(), Type.INT64);
        yield type.kind() == Kind.FLOAT64
            ? Exprs.call("/", type, Exprs.cast(sum(call), type), Exprs.cast(count, type))
            : Exprs.call("/", type, sum(call), Exprs.cast(count, Coercion.WHOLE_DECIMAL));
      }
      default -> want(Op.COUNT, argument, call.distinct(), type);
    };
  }

  /** Adds up huge values apart and scaled down, so that only the result can overflow. */
  private Expr inTwoScales(Call call) {
    Calls calls = builder.calls();
    Column value = call.arguments().get(0);
    Expr scale = new Expr.Literal(0x1p64, Type.FLOAT64);
    Expr zero = new Expr.Literal(0.0, Type.FLOAT64);
    Expr huge =
        calls.bind(
            ">=", calls.bind("ABS", value), new Expr.Literal(HugeFloats.LEAST, Type.FLOAT64));
    PlanBuilder.Columns parts =
        builder.compute(
            node,
            List.of(
                calls.bind("IF", huge, calls.bind("/", value, scale), zero),
                calls.bind("IF", huge, zero, value)));
    node = parts.node();
    List<Expr> sums = new ArrayList<>();
    for (Column part : parts.columns()) {
      Expr sum = want(Op.SUM, part, call.distinct(), Type.FLOAT64);
      sums.add(
          call.function() == AggregateFunction.SUM
              ? sum
              : calls.bind("SAFE_DIVIDE", sum, want(Op.COUNT, value, call.distinct(), Type.INT64)));
    }
    return calls.bind("+", calls.bind("*", sums.get(0), scale), sums.get(1));
  }

  private Column sum(Call call) {
    Column argument = call.arguments().get(0);
    Type type = argument.type();
    return want(
        Op.SUM,
        argument,
        call.distinct(),
        type.kind() == Kind.FLOAT64 ? type : Type.decimal(Type.MAX_PRECISION, type.scale()));
  }

  private Column want(Op op, @Nullable Column argument, boolean distinct, Type type) {
    return wanted.computeIfAbsent(new Wanted(op, argument, distinct), w -> builder.newColumn(type));
  }

  private List<Measure> measures(boolean distinct) {
    return wanted.entrySet().stream()
        .filter(entry -> entry.getKey().distinct() == distinct)
        .map(entry -> new Measure(entry.getValue(), entry.getKey().op(), entry.getKey().argument()))
        .toList();
  }

  private Expr groupingBits(List<Column> arguments, Column set) {
    List<Expr> operands = new ArrayList<>(List.of(set));
    for (int i = 0; i < sets.size(); i++) {
      long bits = 0;
      for (Column argument : arguments) {
        bits = 2 * bits + (sets.get(i).contains(argument) ? 0 : 1);
      }
      if (i < sets.size() - 1) {
        operands.add(Plans.integer(i));
      }
      operands.add(Plans.integer(bits));
    }
    return sets.size() == 1 ? operands.get(1) : builder.calls().bind("SWITCH", operands);
  }

  /** Repeats each row for each set, with the set's number and with NULL for the keys it lacks. */
  private List<Measure> expandSets(Column set, List<Measure> measures) {
    List<List<Expr>> projections = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      List<Expr> projection = new ArrayList<>();
      for (Column key : groupBy) {
        projection.add(sets.get(i).contains(key) ? key : nullLike(key));
      }
      projection.add(Plans.integer(i));
      projections.add(projection);
    }
    groupBy = Plans.concat(builder.newColumns(Exprs.types(groupBy)), List.of(set));
    node = new Node.Expand(node, groupBy, projections);
    if (!sets.contains(Set.<Column>of())) {
      return measures;
    }
    // The empty set has a row even when the input has none, so it is fed one that no call counts.
    List<Measure> counted = countColumn(measures);
    List<Column> sources = Plans.concat(groupBy, arguments(counted));
    List<List<Expr>> blanks = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      if (sets.get(i).isEmpty()) {
        Expr number = Plans.integer(i);
        blanks.add(sources.stream().map(c -> c.equals(set) ? number : nullLike(c)).toList());
      }
    }
    List<Column> blankColumns = builder.newColumns(Exprs.types(sources));
    PlanBuilder.Columns union =
        builder.union(
            List.of(
                new PlanBuilder.Columns(node, sources),
                new PlanBuilder.Columns(new Node.Constants(blankColumns, blanks), blankColumns)));
    node = union.node();
    groupBy = union.columns().subList(0, groupBy.size());
    return redirect(counted, sources, union.columns());
  }

  /** Groups by the keys and the DISTINCT arguments first, and then by the keys. */
  private Node twoLevels(List<Measure> plainCalls, List<Measure> distinctCalls) {
    List<Measure> plain = plainCalls;
    List<Measure> distinct = distinctCalls;
    List<Column> arguments = arguments(distinct);
    if (arguments.size() > 1) {
      // Each argument gets its own copy of the row. The other calls see only the first copy.
      plain = countColumn(plain);
      List<Column> others = arguments(plain);
      List<List<Expr>> projections = new ArrayList<>();
      for (Column shown : arguments) {
        List<Expr> projection = new ArrayList<>();
        arguments.forEach(c -> projection.add(c.equals(shown) ? c : nullLike(c)));
        others.forEach(c -> projection.add(projections.isEmpty() ? c : nullLike(c)));
        projections.add(projection);
      }
      List<Column> targets = builder.newColumns(Exprs.types(projections.get(0)));
      node = new Node.Expand(node, targets, projections);
      distinct = redirect(distinct, arguments, targets);
      plain = redirect(plain, others, targets.subList(arguments.size(), targets.size()));
    }
    List<Column> fineKeys = Plans.concat(groupBy, arguments(distinct)).stream().distinct().toList();
    List<Measure> merged = Plans.concat(distinct, partially(fineKeys, plain));
    return new Node.Aggregate(node, groupBy, merged);
  }

  /** Groups by finer keys, and returns the measures that merge those groups. */
  private List<Measure> partially(List<Column> fineKeys, List<Measure> plain) {
    List<Measure> partial = new ArrayList<>();
    List<Measure> merged = new ArrayList<>();
    for (Measure measure : plain) {
      Column state = builder.newColumn(measure.target().type());
      partial.add(new Measure(state, measure.op(), measure.argument()));
      merged.add(
          new Measure(measure.target(), measure.isCount() ? Op.MERGE_COUNT : measure.op(), state));
    }
    node = new Node.Aggregate(node, fineKeys, partial);
    return merged;
  }

  /** Makes COUNT(*) count a column, so that a NULL there hides a row from it. */
  private List<Measure> countColumn(List<Measure> measures) {
    PlanBuilder.Columns present = builder.compute(node, List.of(Expr.TRUE));
    node = present.node();
    return measures.stream()
        .map(
            m ->
                m.argument() == null
                    ? new Measure(m.target(), m.op(), present.columns().get(0))
                    : m)
        .toList();
  }

  private static List<Column> arguments(List<Measure> measures) {
    return measures.stream().map(m -> requireNonNull(m.argument())).distinct().toList();
  }

  private static List<Measure> redirect(
      List<Measure> measures, List<Column> from, List<Column> to) {
    return measures.stream()
        .map(m -> new Measure(m.target(), m.op(), to.get(from.indexOf(m.argument()))))
        .toList();
  }

  private static Expr nullLike(Column column) {
    return new Expr.Literal(null, column.type());
  }
}
