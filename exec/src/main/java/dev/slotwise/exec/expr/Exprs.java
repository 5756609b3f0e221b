package dev.slotwise.exec.expr;

import dev.slotwise.exec.type.Type;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds, inspects and rewrites expressions. */
public final class Exprs {
  private Exprs() {}

  public static Expr call(String name, Type type, Expr... arguments) {
    return new Expr.Call(name, List.of(arguments), type);
  }

  public static Expr special(Expr.Form form, Type type, Expr... arguments) {
    return new Expr.Special(form, List.of(arguments), type);
  }

  public static Expr not(Expr operand) {
    return call("NOT", Type.BOOL, operand);
  }

  public static Expr cast(Expr operand, Type type) {
    return operand.type().equals(type) ? operand : call("CAST", type, operand);
  }

  /** The conjunction of any number of conditions. */
  public static Expr and(List<Expr> conditions) {
    List<Expr> flat = conditions.stream().flatMap(c -> conjuncts(c).stream()).toList();
    return switch (flat.size()) {
      case 0 -> Expr.TRUE;
      case 1 -> flat.get(0);
      default -> new Expr.Special(Expr.Form.AND, flat, Type.BOOL);
    };
  }

  /** The conditions that must all hold; none for TRUE. */
  public static List<Expr> conjuncts(Expr condition) {
    if (is(condition, Expr.Form.AND)) {
      return arguments(condition).stream().flatMap(c -> conjuncts(c).stream()).toList();
    }
    return condition.equals(Expr.TRUE) ? List.of() : List.of(condition);
  }

  public static boolean is(Expr expr, Expr.Form form) {
    return expr instanceof Expr.Special special && special.form() == form;
  }

  public static List<Expr> arguments(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return call.arguments();
    }
    return expr instanceof Expr.Special special ? special.arguments() : List.of();
  }

  /** The same node over rewritten arguments. */
  public static Expr mapArguments(Expr expr, UnaryOperator<Expr> rewrite) {
    if (expr instanceof Expr.Call call) {
      return new Expr.Call(
          call.name(), call.arguments().stream().map(rewrite).toList(), call.type());
    }
    if (expr instanceof Expr.Special special) {
      return new Expr.Special(
          special.form(), special.arguments().stream().map(rewrite).toList(), special.type());
    }
    return expr;
  }

  /** Replaces each column reference. */
  public static Expr mapColumns(Expr expr, Function<Expr.Column, Expr> rewrite) {
    return expr instanceof Expr.Column column
        ? rewrite.apply(column)
        : mapArguments(expr, argument -> mapColumns(argument, rewrite));
  }

  /** Moves each column reference to another position. */
  public static Expr renumber(Expr expr, IntUnaryOperator position) {
    return mapColumns(
        expr, column -> new Expr.Column(position.applyAsInt(column.index()), column.type()));
  }

  /** Replaces each parameter by its value, which is in the boxed form of the parameter's type. */
  public static Expr bind(Expr expr, List<? extends @Nullable Object> values) {
    return expr instanceof Expr.Parameter parameter
        ? new Expr.Literal(values.get(parameter.index()), parameter.type())
        : mapArguments(expr, argument -> bind(argument, values));
  }

  /** The positions of the columns that an expression reads. */
  public static BitSet columns(Expr expr) {
    BitSet columns = new BitSet();
    if (expr instanceof Expr.Column column) {
      columns.set(column.index());
    }
    for (Expr argument : arguments(expr)) {
      columns.or(columns(argument));
    }
    return columns;
  }

  public static List<Type> types(List<? extends Expr> exprs) {
    return exprs.stream().map(Expr::type).toList();
  }
}
