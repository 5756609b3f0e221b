package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The operators that take or give an INTERVAL. */
public final class IntervalCalls {
  private static final Set<Kind> MOMENTS =
      Set.of(Kind.DATE, Kind.TIME, Kind.DATETIME, Kind.TIMESTAMP);

  private IntervalCalls() {}

  /** The call, or null if no interval has a part in it. */
  static @Nullable Expr bind(Calls calls, String name, List<Expr> arguments) {
    if (arguments.isEmpty() || arguments.size() > 2) {
      return null;
    }
    Expr left = arguments.get(0);
    Expr right = arguments.get(arguments.size() - 1);
    String shown = "The operator " + name;
    if (!is(left) && !is(right)) {
      boolean difference =
          name.equals("-")
              && MOMENTS.contains(left.type().kind())
              && MOMENTS.contains(right.type().kind());
      return difference ? calls.builtIn("$INTERVAL-", shown, arguments) : null;
    }
    if (Folder.isComparison(name)) {
      Type type = Coercion.common(arguments, "The operands of " + name);
      return calls.bind(
          name,
          arguments.stream()
              .map(a -> calls.folder().fold(key(calls.coercion().convert(a, type))))
              .toList());
    }
    return switch (name) {
      case "NEGATE" -> calls.bind("*", left, new Expr.Literal(-1L, Type.INT64));
      case "-" ->
          is(right) || Coercion.isUntyped(right)
              ? calls.builtIn(
                  "$INTERVAL+",
                  shown,
                  List.of(
                      left, calls.bind("NEGATE", calls.coercion().convert(right, Type.INTERVAL))))
              : null;
      case "+" ->
          calls.builtIn(
              "$INTERVAL+",
              shown,
              is(right) || Coercion.isUntyped(right) ? arguments : List.of(right, left));
      case "*" -> calls.builtIn("$INTERVAL*", shown, is(left) ? arguments : List.of(right, left));
      case "/" -> calls.builtIn("$INTERVAL/", shown, arguments);
      default -> null;
    };
  }

  private static boolean is(Expr expr) {
    return expr.type().kind() == Kind.INTERVAL;
  }

  /** Bytes that are the same for equal intervals, such as a month and 30 days. Others stay. */
  public static Expr key(Expr expr) {
    if (is(expr)) {
      return Exprs.call("$INTERVAL_KEY", Type.BYTES, expr);
    }
    checkNotInside(expr.type(), "Comparing or grouping");
    return expr;
  }

  /** Refuses an ARRAY or STRUCT that holds intervals; {@code what} starts the error's sentence. */
  public static void checkNotInside(Type type, String what) {
    if (type.kind().isNested() && type.contains(Kind.INTERVAL)) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          what + " " + type + " is not supported yet; cast its intervals to STRING");
    }
  }
}
