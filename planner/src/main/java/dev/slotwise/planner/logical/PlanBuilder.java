package dev.slotwise.planner.logical;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Hands out one statement's columns, and builds the operators that define them. */
public final class PlanBuilder {
  private static final int MAX_COLUMNS = 200_000;

  private final Calls calls;

  private int nextId;

  public PlanBuilder(Calls calls) {
    this.calls = calls;
  }

  public Calls calls() {
    return calls;
  }

  public Folder folder() {
    return calls.folder();
  }

  public Column newColumn(Type type) {
    if (nextId == MAX_COLUMNS) {
      throw new QueryException(
          SqlState.LIMIT_EXCEEDED,
          "The query is too large once its views and WITH queries are written out; store a part of it in a table");
    }
    return new Column(nextId++, type);
  }

  /** A number that nothing else in the statement has. */
  public int newId() {
    return newColumn(Type.BOOL).index();
  }

  public List<Column> newColumns(List<Type> types) {
    return types.stream().map(this::newColumn).toList();
  }

  /** A plan and some of its columns. */
  public record Columns(Node node, List<Column> columns) {
    public Bound bound() {
      return new Bound(node, List.copyOf(columns));
    }
  }

  /** Makes each expression a column of the plan, computing those that are not one already. */
  public Columns compute(Node input, List<? extends Expr> exprs) {
    BitSet own = Plans.ids(input.columns());
    Map<Expr, Column> computed = new HashMap<>();
    List<Column> targets = new ArrayList<>();
    List<Expr> values = new ArrayList<>();
    List<Column> columns = new ArrayList<>();
    for (Expr given : exprs) {
      Expr expr = calls.coercion().settle(given);
      Column column = expr instanceof Column c && own.get(c.index()) ? c : computed.get(expr);
      if (column == null) {
        column = newColumn(expr.type());
        targets.add(column);
        values.add(expr);
        if (!Functions.isVolatile(expr)) {
          computed.put(expr, column);
        }
      }
      columns.add(column);
    }
    return new Columns(
        targets.isEmpty() ? input : new Node.Compute(input, targets, values), columns);
  }

  /** As {@link #compute}, but leaves the expressions that pass {@code keep} as they are. */
  public Bound computeExcept(Node input, List<Expr> exprs, Predicate<Expr> keep) {
    Columns computed = compute(input, exprs.stream().filter(keep.negate()).toList());
    Iterator<Column> columns = computed.columns().iterator();
    return new Bound(
        computed.node(), exprs.stream().map(e -> keep.test(e) ? e : columns.next()).toList());
  }

  /** A copy of a plan with new ids, and what some of its columns are called in the copy. */
  public Columns copy(Node node, List<Column> columns) {
    Map<Column, Column> renamed = new HashMap<>();
    Node copy = copy(node, renamed);

    return new Columns(copy, columns.stream().map(c -> renamed.getOrDefault(c, c)).toList());
  }

  private Node copy(Node node, Map<Column, Column> renamed) {
    List<Node> inputs = new ArrayList<>();
    node.inputs().forEach(input -> inputs.add(copy(input, renamed)));
    node.columns().forEach(column -> renamed.computeIfAbsent(column, c -> newColumn(c.type())));
    return node.rebuild(inputs, column -> renamed.getOrDefault(column, column));
  }

  /** The distinct rows of some columns. */
  public static Node distinct(Node input, List<Column> columns) {
    return new Node.Aggregate(input, columns.stream().distinct().toList(), List.of());
  }

  /** UNION ALL of inputs whose columns have the same types. */
  public Columns union(List<Columns> inputs) {
    List<Column> columns = newColumns(Exprs.types(inputs.get(0).columns()));
    return new Columns(
        new Node.Union(
            inputs.stream().map(Columns::node).toList(),
            inputs.stream().map(Columns::columns).toList(),
            columns),
        columns);
  }

  /** Converts the inputs of a set operation to the same types. */
  public List<Columns> align(List<Bound> inputs) {
    List<Type> types = new ArrayList<>();
    for (int i = 0; i < inputs.get(0).values().size(); i++) {
      int position = i;
      List<Expr> values = inputs.stream().map(input -> input.values().get(position)).toList();
      Type type = Coercion.common(values, "Column " + (i + 1) + " of a set operation");
      types.add(
          type.equals(Coercion.UNTYPED) ? calls.coercion().settle(values.get(0)).type() : type);
    }
    List<Columns> aligned = new ArrayList<>();
    for (Bound input : inputs) {
      aligned.add(
          compute(
              input.node(),
              IntStream.range(0, types.size())
                  .mapToObj(i -> calls.coercion().convert(input.values().get(i), types.get(i)))
                  .toList()));
    }
    return aligned;
  }

  /** Conditions that pair columns as grouping does, with NULL matching NULL. */
  public static List<Expr> notDistinct(List<? extends Expr> left, List<? extends Expr> right) {
    return IntStream.range(0, left.size())
        .mapToObj(
            i ->
                Exprs.special(
                    Expr.Form.NOT_DISTINCT,
                    Type.BOOL,
                    NestedTypes.canonical(left.get(i)),
                    NestedTypes.canonical(right.get(i))))
        .toList();
  }
}
