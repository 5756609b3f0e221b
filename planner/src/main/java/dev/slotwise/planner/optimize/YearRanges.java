package dev.slotwise.planner.optimize;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Conditions;
import dev.slotwise.planner.typing.Folder;
import java.time.LocalDate;
import java.util.List;

/** Turns a test of a column's year into a range of the column, by which a scan can skip data. */
final class YearRanges {
  private static final int LAST_YEAR = 9999;

  private YearRanges() {}

  /** The same conditions, also within their ANDs and ORs. */
  static List<Expr> of(List<Expr> conditions) {
    return conditions.stream()
        .flatMap(condition -> Exprs.conjuncts(of(condition)).stream())
        .toList();
  }

  private static Expr of(Expr condition) {
    if (Exprs.is(condition, Expr.Form.AND) || Exprs.is(condition, Expr.Form.OR)) {
      return Exprs.mapArguments(condition, YearRanges::of);
    }
    if (!(condition instanceof Expr.Call test
        && Folder.isComparison(test.name())
        && Conditions.isCall(test.arguments().get(0), "$EXTRACT_YEAR")
        && Exprs.arguments(test.arguments().get(0)).get(0) instanceof Expr.Column time
        && (time.type().equals(Type.DATE) || time.type().equals(Type.DATETIME))
        && test.arguments().get(1) instanceof Expr.Literal literal
        && literal.value() instanceof Long year
        && year >= 1
        && year < LAST_YEAR)) {
      return condition;
    }
    return switch (test.name()) {
      case "<", ">=" -> compare(time, test.name(), year);
      case "<=" -> compare(time, "<", year + 1);
      case ">" -> compare(time, ">=", year + 1);
      case "=" -> Exprs.and(List.of(compare(time, ">=", year), compare(time, "<", year + 1)));
      default -> condition;
    };
  }

  private static Expr compare(Expr time, String operator, long year) {
    LocalDate first = LocalDate.of((int) year, 1, 1);
    Object start = time.type().equals(Type.DATE) ? first : first.atStartOfDay();
    return Exprs.call(operator, Type.BOOL, time, new Expr.Literal(start, time.type()));
  }
}
