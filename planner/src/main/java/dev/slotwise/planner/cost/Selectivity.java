package dev.slotwise.planner.cost;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.typing.Folder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The share of rows that pass conditions. Different columns are taken to be independent. */
public final class Selectivity {
  private static final double UNKNOWN = 0.3;
  private static final double UNKNOWN_EQUALITY = 0.05;
  private static final double PATTERN = 0.1;
  private static final double TWO_COLUMNS = 0.5;

  private Selectivity() {}

  /** The estimate for the rows that pass all of some conditions. */
  public static Estimate filter(Estimate input, List<Expr> conditions) {
    Map<Integer, ColumnEstimate> narrowed = new HashMap<>();
    double share = share(input, conditions, narrowed);
    Estimate result = input.thinned(share);
    narrowed.forEach((id, column) -> result.columns().put(id, column.limited(result.rows())));
    return result;
  }

  public static double share(Estimate input, Expr condition) {
    return share(input, Exprs.conjuncts(condition), new HashMap<>());
  }

  /** Each condition on a column sees what the earlier ones left of it, so that ranges combine. */
  private static double share(
      Estimate input, List<Expr> conditions, Map<Integer, ColumnEstimate> narrowed) {
    double share = 1;
    for (Expr condition : conditions) {
      Expr.Column subject = subject(condition);
      if (subject == null) {
        share *= general(input, condition);
      } else {
        ColumnEstimate column = narrowed.getOrDefault(subject.index(), input.of(subject));
        share *= (1 - column.nullShare()) * narrow(condition, subject, column, input, narrowed);
      }
    }
    return Math.max(0, Math.min(1, share));
  }

  /** The column that a condition compares with constants, if that is all it does. */
  private static Expr.@Nullable Column subject(Expr condition) {
    List<Expr> operands = Exprs.arguments(condition);
    if (Exprs.is(condition, Expr.Form.OR)) {
      Expr.Column first = subject(operands.get(0));
      return first != null && operands.stream().allMatch(operand -> first.equals(subject(operand)))
          ? first
          : null;
    }
    boolean compares =
        Exprs.is(condition, Expr.Form.IN)
            || (condition instanceof Expr.Call call && Folder.isComparison(call.name()));
    return compares
            && operands.get(0) instanceof Expr.Column column
            && Plans.ids(operands.get(1)).isEmpty()
        ? column
        : null;
  }

  private static double narrow(
      Expr condition,
      Expr.Column subject,
      ColumnEstimate column,
      Estimate input,
      Map<Integer, ColumnEstimate> narrowed) {
    List<Expr> operands = Exprs.arguments(condition);
    String name = condition instanceof Expr.Call call ? call.name() : "IN";
    double low = column.low();
    double high = column.high();
    double value =
        operands.get(1) instanceof Expr.Literal literal
            ? ColumnEstimate.number(literal.value())
            : Double.NaN;
    double step = ColumnEstimate.step(subject.type());
    double share;
    double values = column.domain();
    if (Exprs.is(condition, Expr.Form.OR)) {
      share = Math.min(1, operands.stream().mapToDouble(operand -> share(input, operand)).sum());
    } else if (name.equals("IN") || name.equals("=")) {
      values = operands.size() - 1;
      share =
          name.equals("=") && (value < low || value > high)
              ? 0
              : Math.min(1, values * oneValue(column));
    } else if (name.equals("<>")) {
      share = Math.max(0.5, 1 - oneValue(column));
    } else {
      if (name.startsWith("<")) {
        high = Math.min(high, name.equals("<") ? value - step : value);
      } else {
        low = Math.max(low, name.equals(">") ? value + step : value);
      }
      share = Math.max(0, (high - low + step) / (column.high() - column.low() + step));
      share = Double.isFinite(share) ? share : UNKNOWN;
    }
    if (!column.measured() && column.tableRows() == 0) {
      share = Math.max(share, UNKNOWN_EQUALITY);
    }
    narrowed.put(subject.index(), column.narrowed(share, low, high).within(values));
    return share;
  }

  /** An upper bound on the values of a string says little, since most filters name common ones. */
  private static double oneValue(ColumnEstimate column) {
    boolean trusted = column.measured() || !Double.isNaN(column.low());
    return trusted ? 1 / column.domain() : Math.max(1 / column.domain(), UNKNOWN_EQUALITY);
  }

  private static double general(Estimate input, Expr condition) {
    List<Expr> operands = Exprs.arguments(condition);
    if (condition instanceof Expr.Special special) {
      return switch (special.form()) {
        case OR ->
            1
                - operands.stream()
                    .mapToDouble(operand -> 1 - share(input, operand))
                    .reduce(1, (a, b) -> a * b);
        case IS_NULL ->
            operands.get(0) instanceof Expr.Column column
                ? input.of(column).nullShare()
                : UNKNOWN_EQUALITY;
        case IN -> Math.min(1, (operands.size() - 1) * oneValue(input.of(operands.get(0))));
        case NOT_DISTINCT -> equality(input, operands);
        case COALESCE ->
            operands.get(1).equals(Expr.TRUE) ? share(input, operands.get(0)) : UNKNOWN;
        default -> UNKNOWN;
      };
    }
    if (!(condition instanceof Expr.Call call)) {
      return Conditions.isNeverTrue(condition) ? 0 : TWO_COLUMNS;
    }
    return switch (call.name()) {
      case "NOT" -> Math.max(UNKNOWN_EQUALITY, 1 - share(input, operands.get(0)));
      case "=" -> equality(input, operands);
      case "<>" -> Math.max(0.5, 1 - equality(input, operands));
      case "LIKE", "STARTS_WITH", "ENDS_WITH" -> PATTERN;
      default ->
          operands.size() == 2 && !Plans.ids(operands.get(1)).isEmpty() ? TWO_COLUMNS : UNKNOWN;
    };
  }

  private static double equality(Estimate input, List<Expr> operands) {
    ColumnEstimate left = input.of(operands.get(0));
    return Plans.ids(operands.get(1)).isEmpty()
        ? oneValue(left)
        : 1 / Math.max(left.domain(), input.of(operands.get(1)).domain());
  }
}
