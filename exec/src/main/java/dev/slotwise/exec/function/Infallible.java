package dev.slotwise.exec.function;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** Recognises calls that cannot fail, although their function can with other types or values. */
final class Infallible {
  private static final int INT64_DIGITS = 19;

  private Infallible() {}

  static boolean test(Expr.Call call) {
    List<Expr> arguments = call.arguments();
    if (arguments.isEmpty()) {
      return false;
    }
    Type result = call.type();
    Expr last = arguments.get(arguments.size() - 1);
    Object literal = last instanceof Expr.Literal constant ? constant.value() : null;
    return switch (call.name()) {
      case "+", "-", "*", "GREATEST", "LEAST" ->
          result.kind() == Kind.DECIMAL && result.precision() < Type.MAX_PRECISION;
      case "/", "MOD", "DIV" -> literal instanceof Long divisor && divisor > 0;
      case "CAST" -> widens(last.type(), result);
      case "LIKE" ->
          arguments.size() == 2 && literal instanceof String text && !text.endsWith("\\");
      case "SUBSTR", "SUBSTRING", "LEFT", "RIGHT" -> literal instanceof Long count && count >= 0;
      default -> false;
    };
  }

  private static boolean widens(Type from, Type to) {
    if (to.kind() != Kind.DECIMAL) {
      return false;
    }
    int room = to.precision() - to.scale();
    if (from.kind() == Kind.DECIMAL) {
      int carry = to.scale() < from.scale() ? 1 : 0;
      return room >= from.precision() - from.scale() + carry;
    }
    return from.kind() == Kind.INT64 && room >= INT64_DIGITS;
  }
}
