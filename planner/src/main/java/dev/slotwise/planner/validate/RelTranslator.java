package dev.slotwise.planner.validate;

import com.google.common.collect.Lists;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.FullJoins;
import dev.slotwise.planner.logical.Grouping;
import dev.slotwise.planner.logical.GuardedSubquery;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.PlanBuilder.Columns;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.logical.RowNumbers;
import dev.slotwise.planner.logical.Subqueries;
import dev.slotwise.planner.logical.Unnesting;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/** Turns Calcite's relational tree into our logical plan, removing subqueries on the way. */
final class RelTranslator {

  private static final int LARGE = 200;
  private static final int TOO_LARGE = 10_000;

  private final PlanBuilder builder;
  private final WithPlans withPlans;

  /** The value of each FROM item's columns, or null where grouping has hidden one. */
  private final Map<String, List<@Nullable Expr>> items = new HashMap<>();

  /** For the projection of an aggregation's keys and arguments, that aggregation. */
  private final IdentityHashMap<Project, Converter.Grouped> groupings = new IdentityHashMap<>();

  RelTranslator(PlanBuilder builder, WithPlans withPlans) {
    this.withPlans = withPlans;
    this.builder = builder;
  }

  Bound translate(RelNode rel) {
    if (rel instanceof Converter.Grouped grouped && grouped.getInput() instanceof Project project) {
      groupings.put(project, grouped);
    }
    if (rel instanceof TableScan scan) {
      return scan.getTable().unwrapOrThrow(Source.class).plan();
    }
    if (rel instanceof Values) {
      return new Bound(Node.ONE_ROW, List.of(Coercion.NULL));
    }
    if (rel instanceof Join join) {
      return join(join);
    }
    if (rel instanceof SetOp operation) {
      return setOperation(operation);
    }
    Bound input =
        rel instanceof Converter.FromItem from
            ? withPlans.translate(from, builder, this::translate)
            : translate(rel.getInput(0));
    if (rel instanceof Converter.FromItem from) {
      Bound item = builder.computeExcept(input.node(), input.values(), Coercion.NULL::equals);
      items.put(
          from.item,
          from.getInput() instanceof TableScan scan
              ? scan.getTable().unwrapOrThrow(Source.class).byPosition(item.values())
              : new ArrayList<>(item.values()));
      return item;
    }
    if (rel instanceof Project project) {
      WindowProjection.Result windows =
          WindowProjection.extract(
              project,
              groupings.get(project),
              input,
              builder,
              (rex, inputs, plan) -> expression(rex, inputs, plan, null));
      RexNode qualify = windows.qualify();
      input = qualify == null ? windows.input() : filter(windows.input(), qualify);
      Subqueries plan = new Subqueries(builder, input.node());
      if (!project.getProjects().isEmpty()
          && project.getProjects().get(0) instanceof RexCall first
          && first.getOperator() instanceof ValueTables.Elements) {
        Expr array = expression(first.getOperands().get(0), input.values(), plan, null);
        Expr base = expression(project.getProjects().get(1), input.values(), plan, null);
        return Unnesting.of(builder, plan.plan(), array, base);
      }
      List<Expr> values = expressions(windows.projects(), input.values(), plan);
      return builder.computeExcept(
          plan.plan(),
          values.stream()
              .map(
                  value ->
                      value instanceof Expr.Special
                          ? builder.calls().coercion().settle(value)
                          : value)
              .toList(),
          Coercion::isUntyped);
    }
    if (rel instanceof Filter filter) {
      return filter(input, filter.getCondition());
    }
    return rel instanceof Sort sort ? sort(sort, input) : group((Converter.Grouped) rel, input);
  }

  /** Plain conditions come first, so that a subquery that needs the outer rows gets fewer. */
  private Bound filter(Bound input, RexNode condition) {
    Subqueries plan = new Subqueries(builder, input.node());
    List<RexNode> conjuncts = conjuncts(condition);
    IdentityHashMap<RexNode, List<Expr>> plain = new IdentityHashMap<>();
    List<Expr> early = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      if (!hasSubquery(conjunct)) {
        List<Expr> parts = conditions(conjunct, input.values(), plan);
        parts.stream().filter(Conditions::mayGoFirst).forEach(early::add);
        plain.put(conjunct, parts.stream().filter(part -> !Conditions.mayGoFirst(part)).toList());
      }
    }
    plan.filter(early);
    List<Expr> late = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      List<Expr> known = plain.get(conjunct);
      late.addAll(known != null ? known : conditions(conjunct, input.values(), plan));
    }
    plan.filter(late);
    return new Bound(plan.plan(), input.values());
  }

  private List<Expr> conditions(RexNode conjunct, List<Expr> inputs, Subqueries plan) {
    return Conditions.split(
        builder.calls().condition(expression(conjunct, inputs, plan, null), "A condition"),
        builder.folder());
  }

  private static List<RexNode> conjuncts(RexNode condition) {
    return condition instanceof RexCall call
            && Set.of("AND", "CONDITION").contains(call.getOperator().getName())
        ? call.getOperands().stream().flatMap(operand -> conjuncts(operand).stream()).toList()
        : List.of(condition);
  }

  private static boolean hasSubquery(RexNode rex) {
    return rex instanceof RexCall call
        && ((call.getOperator() instanceof Converter.Holder holder
                && holder.content instanceof Converter.ConvertedSubquery)
            || call.getOperands().stream().anyMatch(RelTranslator::hasSubquery));
  }

  private Bound join(Join join) {
    Bound first = translate(join.getLeft());
    Bound second = translate(join.getRight());
    List<Expr> values = Plans.concat(first.values(), second.values());
    JoinRelType type = join.getJoinType();
    if (type == JoinRelType.INNER) {
      return filter(
          new Bound(
              Subqueries.lateral(builder, JoinKind.INNER, first.node(), second.node(), List.of()),
              values),
          join.getCondition());
    }
    if (type != JoinRelType.LEFT && reads(second.node(), first.node())) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "A LATERAL subquery of a RIGHT or FULL join cannot read the left side");
    }
    Node left = (type == JoinRelType.RIGHT ? second : first).node();
    Node right = (type == JoinRelType.RIGHT ? first : second).node();
    List<Expr> conditions = new ArrayList<>();
    for (RexNode conjunct : conjuncts(join.getCondition())) {
      // A subquery joins the left side if it can. On the right, it may make that side lateral.
      Subqueries side = new Subqueries(builder, left);
      List<Expr> parts = conditions(conjunct, values, side);
      if (side.plan() == left || (hasSubquery(conjunct) && !reads(side.plan(), right))) {
        left = side.plan();
      } else {
        side = new Subqueries(builder, right);
        parts = conditions(conjunct, values, side);
        right = side.plan();
      }
      conditions.addAll(parts);
    }
    if (type == JoinRelType.FULL && conditions.stream().anyMatch(Conditions::isNeverTrue)) {
      return new Bound(FullJoins.ofNoPairs(builder, first.node(), second.node()), values);
    }
    if (type == JoinRelType.FULL && reads(right, left)) {
      return new Bound(
          FullJoins.fromPairs(
              builder,
              first.node(),
              second.node(),
              product -> filter(new Bound(product, values), join.getCondition()).node()),
          values);
    }
    return new Bound(
        Subqueries.lateral(
            builder,
            type == JoinRelType.FULL ? JoinKind.FULL : JoinKind.LEFT,
            left,
            right,
            conditions),
        values);
  }

  private static boolean reads(Node reader, Node other) {
    return Plans.readAnywhere(reader).intersects(Plans.ids(other.columns()));
  }

  private Bound setOperation(SetOp operation) {
    List<Bound> inputs = new ArrayList<>();
    SetOp rest = operation;
    while (operation.kind == SqlKind.UNION
        && rest.getInput(0) instanceof Union union
        && (union.all || !operation.all)) {
      inputs.add(translate(rest.getInput(1)));
      rest = union;
    }
    inputs.add(translate(rest.getInput(1)));
    inputs.add(translate(rest.getInput(0)));
    List<Columns> aligned = builder.align(Lists.reverse(inputs));
    Columns result;
    if (operation.kind == SqlKind.UNION) {
      result = builder.union(aligned);
    } else {
      Columns left =
          operation.all ? RowNumbers.ofDuplicates(builder, aligned.get(0)) : aligned.get(0);
      Columns right =
          operation.all ? RowNumbers.ofDuplicates(builder, aligned.get(1)) : aligned.get(1);
      JoinKind kind = operation.kind == SqlKind.INTERSECT ? JoinKind.SEMI : JoinKind.ANTI;
      result =
          new Columns(
              new Node.Join(
                  kind,
                  left.node(),
                  right.node(),
                  PlanBuilder.notDistinct(left.columns(), right.columns())),
              aligned.get(0).columns());
    }
    return operation.all
        ? result.bound()
        : new Columns(PlanBuilder.distinct(result.node(), result.columns()), result.columns())
            .bound();
  }

  private Bound sort(Sort sort, Bound input) {
    Map<Column, Node.Order> keys = new LinkedHashMap<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      if (input.values().get(key.getFieldIndex()) instanceof Column column) {
        NestedTypes.checkOrdered(column.type(), "ORDER BY");
        keys.putIfAbsent(
            column,
            new Node.Order(
                column,
                key.direction.isDescending(),
                key.nullDirection == RelFieldCollation.NullDirection.FIRST));
      }
    }
    Node node =
        keys.isEmpty() ? input.node() : new Node.Sort(input.node(), List.copyOf(keys.values()));
    if (sort.offset != null || sort.fetch != null) {
      List<Column> columns =
          input.values().stream()
              .filter(Column.class::isInstance)
              .map(Column.class::cast)
              .distinct()
              .toList();
      node =
          new Node.Limit(node, columns, bound(sort.offset, 0), bound(sort.fetch, Long.MAX_VALUE));
    }
    return new Bound(node, input.values());
  }

  private Expr bound(@Nullable RexNode rex, long absent) {
    return rex == null
        ? Plans.integer(absent)
        : expression(rex, List.of(), new Subqueries(builder, Node.ONE_ROW), null);
  }

  private Bound group(Converter.Grouped grouped, Bound given) {

    Columns input = builder.compute(given.node(), given.values());
    List<Column> keys = pick(grouped.keys, input);
    List<Grouping.Call> calls = new ArrayList<>();
    for (AggregateCall call : grouped.calls) {
      Operators.Aggregate operator = (Operators.Aggregate) call.getAggregation();
      List<Column> arguments = pick(call.getArgList(), input);
      if (operator.function == AggregateFunction.GROUPING && !keys.containsAll(arguments)) {
        throw operator.place.error(
            SqlState.INVALID_STATEMENT, "The arguments of GROUPING must be in GROUP BY");
      }
      calls.add(new Grouping.Call(operator.function, call.isDistinct(), arguments));
    }
    List<Set<Column>> sets =
        grouped.sets.stream().map(set -> Set.copyOf(pick(set, input))).toList();
    Bound result = new Grouping(builder, input.node(), keys, sets).build(calls);
    BitSet hidden = Plans.ids(input.node().columns());
    for (List<@Nullable Expr> item : items.values()) {
      item.replaceAll(
          value ->
              value instanceof Column column && hidden.get(column.index())
                  ? keys.contains(column) ? result.values().get(keys.indexOf(column)) : null
                  : value);
    }
    return result;
  }

  private static List<Column> pick(Iterable<Integer> positions, Columns input) {
    List<Column> columns = new ArrayList<>();
    positions.forEach(position -> columns.add(input.columns().get(position)));
    return columns;
  }

  private List<Expr> expressions(List<RexNode> rexes, List<Expr> inputs, Subqueries plan) {
    return operands("", rexes, inputs, plan, null);
  }

  private List<Expr> operands(
      String operator,
      List<RexNode> rexes,
      List<Expr> inputs,
      Subqueries plan,
      @Nullable Branch around) {
    List<Expr> exprs = new ArrayList<>();
    for (RexNode rex : rexes) {
      // The branch is asked only while its own operand is translated.
      Branch branch =
          Branch.CHOICES.contains(operator) ? new Branch(around, operator, exprs) : around;
      exprs.add(expression(rex, inputs, plan, branch));
    }
    return exprs;
  }

  /** An expression that may be written several times, which nesting would multiply. */
  private static Expr repeatable(Expr expr, Subqueries plan) {
    int size = Plans.size(expr);
    if (Functions.isVolatile(expr) || (size > LARGE && Conditions.isMovable(expr))) {
      return plan.once(expr);
    }
    if (size > TOO_LARGE) {
      throw new QueryException(SqlState.LIMIT_EXCEEDED, "An expression is nested too deeply");
    }
    return expr;
  }

  private Expr expression(
      RexNode rex, List<Expr> inputs, Subqueries plan, @Nullable Branch branch) {
    boolean conditional = branch != null;
    if (rex instanceof RexInputRef reference) {
      return inputs.get(reference.getIndex());
    }
    if (!(rex instanceof RexCall call)) {
      // Calcite's own literals: the condition of a cross join, and the input of a lone COUNT(*).
      return rex.isAlwaysTrue() ? Expr.TRUE : Coercion.NULL;
    }
    SqlOperator operator = call.getOperator();
    if (operator instanceof WindowOperator window) {
      throw window.misplaced();
    }
    if (operator instanceof Operators.Outer outer) {
      List<@Nullable Expr> item = items.get(outer.item);
      Expr value = item == null ? null : item.get(outer.column);
      if (value == null) {
        throw outer.notGrouped.get();
      }
      return value;
    }
    if (operator instanceof Variables.Let) {
      Expr value = expression(call.getOperands().get(0), inputs, plan, branch);
      items.put(operator.getName(), new ArrayList<>(List.of(repeatable(value, plan))));
      return expression(call.getOperands().get(1), inputs, plan, branch);
    }
    List<Expr> operands = operands(operator.getName(), call.getOperands(), inputs, plan, branch);
    if (operator instanceof Operators.Kept) {
      Expr value = plan.once(operands.get(0));
      items.put(operator.getName(), new ArrayList<>(List.of(value)));
      return value;
    }
    if (operator instanceof UserFunctions.Call user) {
      return user.translate(operands, plan, conditional, operand -> repeatable(operand, plan));
    }
    if (operator instanceof Operators.Scalar scalar) {
      if (Calls.repeatsFirstOperand(operator.getName())
          || (!conditional && operator.getName().startsWith(ExpressionRewriter.SUM_OF))) {
        operands.set(0, repeatable(operands.get(0), plan));
      }
      return scalar.binder.apply(operands);
    }
    Object content = ((Converter.Holder) operator).content;
    if (!(content instanceof Converter.ConvertedSubquery converted)) {
      return (Expr) content;
    }
    Operators.Subquery subquery = converted.operator();
    List<Expr> captured = operands.subList(operands.size() - subquery.captured, operands.size());
    items.put(
        subquery.variables,
        new ArrayList<>(captured.stream().map(value -> repeatable(value, plan)).toList()));
    captured.clear();
    Bound query = translate(converted.query());
    UnaryOperator<Bound> guard =
        branch == null
            ? UnaryOperator.identity()
            : given ->
                new GuardedSubquery(builder, plan, () -> branch.isTaken(builder.calls()))
                    .guard(given, operands);
    return subquery.place.run(
        () ->
            switch (subquery.use) {
              case SCALAR -> plan.scalar(guard.apply(query), conditional);
              case EXISTS -> plan.exists(guard.apply(query));
              case ARRAY -> plan.array(query, conditional, guard);
              case ANY -> plan.any(operands, subquery.comparison, guard.apply(query));
            });
  }
}
