package dev.slotwise.planner.logical;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.planner.typing.Folder;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Proves that values are never NULL, from NOT NULL, exact counts of NULLs, and conditions. */
public final class Nullability {
  private Nullability() {}

  /** The ids of a plan's columns that are never NULL. */
  public static BitSet notNull(Node node) {
    BitSet known = new BitSet();
    if (node instanceof Node.TableScan scan) {
      List<ColumnStatistics> statistics = scan.table().statistics().columns();
      for (int i = 0; i < scan.columns().size(); i++) {
        known.set(
            scan.columns().get(i).index(),
            !scan.table().fields().get(i).nullable() || statistics.get(i).nulls() == 0);
      }
    } else if (node instanceof Node.Constants constants) {
      define(constants.columns(), constants.rows(), known);
    } else if (node instanceof Node.Series series) {
      known.set(series.column().index());
    } else if (node instanceof Node.Join join) {
      join(join, known);
    } else if (node instanceof Node.Union union) {
      union.inputs().forEach(input -> known.or(notNull(input)));
      define(union.columns(), union.sources(), known);
    } else if (node instanceof Node.Unary unary) {
      known.or(notNull(unary.input()));
      unary(node, known);
    }
    return known;
  }

  private static void unary(Node node, BitSet known) {
    if (node instanceof Node.Filter filter) {
      assume(filter.conditions(), known);
    } else if (node instanceof Node.Compute compute) {
      define(compute.targets(), List.of(compute.values()), known);
    } else if (node instanceof Node.Expand expand) {
      define(expand.targets(), expand.values(), known);
    } else if (node instanceof Node.Aggregate aggregate) {
      for (Node.Measure measure : aggregate.measures()) {
        known.set(
            measure.target().index(),
            measure.isCount()
                || (!aggregate.keys().isEmpty()
                    && known.get(requireNonNull(measure.argument()).index())));
      }
    }
  }

  private static void join(Node.Join join, BitSet known) {
    JoinKind kind = join.kind();
    if (kind != JoinKind.RIGHT && kind != JoinKind.FULL) {
      known.or(notNull(join.left()));
    }
    if (kind != JoinKind.LEFT && kind != JoinKind.FULL) {
      known.or(notNull(join.right()));
    }
    if (kind == JoinKind.INNER || kind == JoinKind.SEMI || kind == JoinKind.RIGHT_SEMI) {
      assume(join.conditions(), known);
    }
    if (join.mark() != null) {
      known.set(join.mark().column().index(), isNotNull(join.mark().membership(), known));
    }
  }

  private static void define(
      List<Column> columns, List<? extends List<? extends Expr>> rows, BitSet known) {
    for (int i = 0; i < columns.size(); i++) {
      int position = i;
      known.set(
          columns.get(i).index(),
          rows.stream().allMatch(row -> isNotNull(row.get(position), known)));
    }
  }

  /** Adds the columns that cannot be NULL where all of some conditions are TRUE. */
  public static void assume(List<Expr> conditions, BitSet known) {
    for (Expr condition : conditions) {
      List<Expr> operands = Exprs.arguments(condition);
      boolean tested =
          Conditions.isCall(condition, "NOT") && Exprs.is(operands.get(0), Expr.Form.IS_NULL);
      assumeValue(tested ? Exprs.arguments(operands.get(0)).get(0) : condition, known);
    }
  }

  private static void assumeValue(Expr expr, BitSet known) {
    if (expr instanceof Column column) {
      known.set(column.index());
    } else if (expr instanceof Expr.Call call) {
      call.arguments().forEach(argument -> assumeValue(argument, known));
    } else if (Exprs.is(expr, Expr.Form.IN)) {
      assumeValue(Exprs.arguments(expr).get(0), known);
    }
  }

  /** Whether an expression is never NULL, given columns that never are. */
  public static boolean isNotNull(Expr expr, BitSet known) {
    List<Expr> operands = Exprs.arguments(expr);
    if (expr instanceof Expr.Special special) {
      return switch (special.form()) {
        case IS_NULL, NOT_DISTINCT, NEST, EACH, FAILS -> true;
        case SAFE -> false;
        case COALESCE -> operands.stream().anyMatch(operand -> isNotNull(operand, known));
        case AND, OR, IN -> operands.stream().allMatch(operand -> isNotNull(operand, known));
        case CASE ->
            IntStream.range(0, operands.size())
                .filter(i -> i % 2 == 1 || i == operands.size() - 1)
                .allMatch(i -> isNotNull(operands.get(i), known));
      };
    }
    if (expr instanceof Expr.Call call) {
      return !Functions.resolve(call).nullable()
          && operands.stream().allMatch(operand -> isNotNull(operand, known));
    }
    return expr instanceof Column column
        ? known.get(column.index())
        : expr instanceof Expr.Literal && !Folder.isNull(expr);
  }
}
