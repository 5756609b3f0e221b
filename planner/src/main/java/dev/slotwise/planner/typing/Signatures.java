package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Overload;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses among the signatures of a built-in function, and converts the arguments to fit. */
final class Signatures {
  private static final int MOST_LISTED = 6;

  private Signatures() {}

  /**
   * The call of the signature that needs the least conversion.
   *
   * @param shown how the error names the function
   */
  static Expr.Call bind(String name, String shown, List<Expr> given, Coercion coercion) {
    List<Expr> arguments = LibraryCalls.packed(name, given, coercion);
    Overload best = cheapest(Functions.overloads(name), arguments);
    if (best == null) {
      throw mismatch(name, shown, arguments);
    }
    List<Expr> converted = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Kind kind = best.arguments().get(i);
      converted.add(
          kind == Kind.ARRAY
              ? coercion.convert(arguments.get(i), arrayType(best, i, shown, arguments))
              : coercion.convert(arguments.get(i), kind));
    }
    return new Expr.Call(name, List.copyOf(converted), best.resultType(Exprs.types(converted)));
  }

  private static @Nullable Overload cheapest(List<Overload> overloads, List<Expr> arguments) {
    boolean anyDecimal = false;
    boolean plain = true;
    for (Expr argument : arguments) {
      anyDecimal |= argument.type().kind() == Kind.DECIMAL;
      plain &= !Coercion.isUntyped(argument) && !argument.type().kind().isNested();
    }
    // Most calls need no conversion, and that is much quicker to see than what one would cost.
    for (int i = 0; plain && i < overloads.size(); i++) {
      if (overloads.get(i).takes(arguments)) {
        return overloads.get(i);
      }
    }
    Overload best = null;
    int least = Integer.MAX_VALUE;
    for (Overload overload : overloads) {
      int cost = cost(overload, arguments, anyDecimal);
      if (cost < least) {
        least = cost;
        best = overload;
      }
    }
    return best;
  }

  /** The declared type of an ARRAY argument, or else the one type of all that have none. */
  private static Type arrayType(
      Overload overload, int position, String shown, List<Expr> arguments) {
    Kind element = overload.element(position);
    if (element != null) {
      return Type.array(Type.of(element));
    }
    List<Expr> arrays =
        IntStream.range(0, arguments.size())
            .filter(i -> overload.written().get(i).equals("ARRAY"))
            .mapToObj(arguments::get)
            .toList();
    Type common = Coercion.common(arrays, "The arrays of " + shown);
    return common.equals(Coercion.UNTYPED) ? Type.array(Type.INT64) : common;
  }

  private static int cost(Overload overload, List<Expr> arguments, boolean anyDecimal) {
    if (overload.arguments().size() != arguments.size()) {
      return Integer.MAX_VALUE;
    }
    int total = 0;
    for (int i = 0; i < arguments.size(); i++) {
      Expr argument = arguments.get(i);
      Kind from = argument.type().kind();
      Kind to = overload.arguments().get(i);
      Kind element = overload.element(i);
      if (!Coercion.coerces(argument, to)
          || (element != null && !NestedTypes.coerces(argument, Type.array(Type.of(element))))) {
        return Integer.MAX_VALUE;
      }
      if (Coercion.isUntyped(argument)) {
        total += to == Kind.INT64 ? 0 : to == Kind.STRING || to == Kind.FLOAT64 ? 1 : 2;
      } else if (from != to) {
        // An integer becomes a DECIMAL beside another one, and otherwise a FLOAT64.
        total +=
            switch (to) {
              case DECIMAL -> anyDecimal ? 10 : 30;
              case DATETIME -> 21;
              case TIMESTAMP -> 22;
              case TIME -> 23;
              default -> 20;
            };
      }
    }
    return total;
  }

  private static QueryException mismatch(String name, String shown, List<Expr> arguments) {
    String given =
        arguments.stream()
            .map(a -> Coercion.name(a.type()))
            .collect(Collectors.joining(", ", "(", ")"));
    List<Overload> overloads = Functions.overloads(name);
    String advice =
        overloads.size() > MOST_LISTED
            ? "; use CAST"
            : overloads.stream()
                .map(
                    o ->
                        o.written().stream()
                            .limit(o.arguments().size())
                            .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(" or ", "; it takes ", ""));
    return new QueryException(SqlState.TYPE_MISMATCH, shown + " cannot take " + given + advice);
  }
}
