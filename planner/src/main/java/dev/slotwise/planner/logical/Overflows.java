package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Folder;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Lets a condition that can overflow drop rows early without failing on a row that a join or
 * another condition would have removed.
 */
public final class Overflows {
  private static final Set<String> ARITHMETIC =
      Set.of("+", "-", "*", "/", "DIV", "NEGATE", "ABS", "ROUND");

  private Overflows() {}

  public static boolean isPossible(Expr expr) {
    if (Exprs.is(expr, Expr.Form.SAFE)) {
      return Exprs.arguments(Exprs.arguments(expr).get(0)).stream().anyMatch(Overflows::isPossible);
    }
    return (expr instanceof Expr.Call call && overflows(call))
        || Exprs.arguments(expr).stream().anyMatch(Overflows::isPossible);
  }

  /** A decimal result has as many digits as it can need, unless that is more than the most. */
  private static boolean overflows(Expr.Call call) {
    Type type = call.type();
    return (ARITHMETIC.contains(call.name()) || call.name().startsWith("$DATE_ADD"))
        && (type.kind() != Kind.DECIMAL || type.precision() == Type.MAX_PRECISION)
        && Functions.resolve(call).fails()
        && !Plans.ids(call).isEmpty();
  }

  /** The expression with NULL in place of the failure of any of its calls. */
  public static Expr silenced(Expr expr) {
    if (Exprs.is(expr, Expr.Form.SAFE)) {
      return Exprs.mapArguments(expr, call -> Exprs.mapArguments(call, Overflows::silenced));
    }
    Expr inner = Exprs.mapArguments(expr, Overflows::silenced);
    return inner instanceof Expr.Call call && Functions.resolve(call).fails()
        ? Exprs.special(Expr.Form.SAFE, call.type(), call)
        : inner;
  }

  /** Whether this is an equality that can serve as a key, in which an overflow matches nothing. */
  public static boolean isKey(Expr condition, BitSet side) {
    Conditions.Equality equality = Conditions.equality(condition, side);
    return equality != null && !equality.nullsMatch() && passesNullsOn(condition);
  }

  /**
   * A condition that cannot fail, and keeps the rows on which a movable one is TRUE or overflows.
   */
  public static Expr weakened(Expr condition, Folder folder) {
    boolean and = Exprs.is(condition, Expr.Form.AND);
    if (!isPossible(condition)) {
      return condition;
    }
    if (and || Exprs.is(condition, Expr.Form.OR)) {
      List<Expr> parts =
          Exprs.arguments(condition).stream().map(part -> weakened(part, folder)).toList();
      return and ? folder.and(parts) : folder.or(parts);
    }
    return passesNullsOn(condition)
        ? Exprs.special(Expr.Form.COALESCE, Type.BOOL, silenced(condition), Expr.TRUE)
        : Expr.TRUE;
  }

  /** Whether a NULL in place of an overflow can turn the result only into NULL. */
  private static boolean passesNullsOn(Expr expr) {
    return !isPossible(expr)
        || ((expr instanceof Expr.Call || Exprs.is(expr, Expr.Form.IN))
            && Exprs.arguments(expr).stream().allMatch(Overflows::passesNullsOn));
  }
}
