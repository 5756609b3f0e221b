package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which types convert to which without being asked, and the conversions. One statement's. */
public final class Coercion {
  /** The type of a bare NULL, or of a parameter with no hint, until its context gives it one. */
  public static final Type UNTYPED = new Type(Kind.INT64, -1, 0);

  public static final Expr NULL = new Expr.Literal(null, UNTYPED);

  /** Holds any INT64. */
  public static final Type WHOLE_DECIMAL = Type.decimal(19, 0);

  private static final List<Kind> NUMBERS = List.of(Kind.INT64, Kind.DECIMAL, Kind.FLOAT64);
  private static final List<Kind> MOMENTS = List.of(Kind.DATE, Kind.DATETIME, Kind.TIMESTAMP);

  private final Folder folder;
  private final List<@Nullable Type> hints;
  private final List<@Nullable Type> parameters = new ArrayList<>();

  public Coercion(Folder folder, List<@Nullable Type> parameterHints) {
    this.folder = folder;
    this.hints = parameterHints;
  }

  public static boolean isUntyped(Expr expr) {
    return expr.type().equals(UNTYPED);
  }

  /** A type as errors name it. */
  public static String name(Type type) {
    return type.equals(UNTYPED) ? "NULL" : type.toString();
  }

  /** The parameter at a position, typed by its hint if it has one. {@link #UNTYPED} says NULL. */
  public Expr parameter(int index) {
    while (parameters.size() <= index) {
      parameters.add(parameters.size() < hints.size() ? hints.get(parameters.size()) : null);
    }
    Type hint = index < hints.size() ? hints.get(index) : null;
    if (UNTYPED.equals(hint)) {
      return NULL;
    }
    return new Expr.Parameter(index, hint == null ? UNTYPED : hint);
  }

  /** The type of each parameter so far. */
  public List<Type> parameterTypes() {
    return parameters.stream()
        .map(type -> type == null || type.equals(UNTYPED) ? Type.STRING : type)
        .toList();
  }

  /** Gives a type to an expression that no context gave one. */
  public Expr settle(Expr expr) {
    if (!isUntyped(expr)) {
      return expr;
    }
    if (expr instanceof Expr.Parameter parameter) {
      Type known = parameters.get(parameter.index());
      return convert(expr, known == null ? Type.STRING : known);
    }
    return convert(expr, Type.INT64);
  }

  /** Whether an expression may be used where a kind is wanted. */
  public static boolean coerces(Expr expr, Kind to) {
    Kind from = expr.type().kind();
    return from == to
        || isUntyped(expr)
        || widens(from, to)
        || (isStringConstant(expr) && (MOMENTS.contains(to) || to == Kind.TIME));
  }

  /** The narrowest type that holds values of both types; null if there is none. */
  public static @Nullable Type common(Type left, Type right) {
    if (left.equals(right) || right.equals(UNTYPED)) {
      return left;
    }
    if (left.equals(UNTYPED)) {
      return right;
    }
    if (left.kind().isNested()) {
      return NestedTypes.common(left, right);
    }
    Type wider = widens(left.kind(), right.kind()) ? right : left;
    if (left.kind() != right.kind()
        && !widens(left.kind(), right.kind())
        && !widens(right.kind(), left.kind())) {
      return null;
    }
    if (wider.kind() != Kind.DECIMAL) {
      return wider;
    }
    Type a = left.kind() == Kind.DECIMAL ? left : WHOLE_DECIMAL;
    Type b = right.kind() == Kind.DECIMAL ? right : WHOLE_DECIMAL;
    int scale = Math.max(a.scale(), b.scale());
    int whole = Math.max(a.precision() - a.scale(), b.precision() - b.scale());
    return Type.decimal(Math.min(Type.MAX_PRECISION, whole + scale), scale);
  }

  /**
   * The one type of several expressions, which is {@link #UNTYPED} only if all are.
   *
   * @param what names them in the error, as in "The results of CASE"
   */
  public static Type common(List<Expr> exprs, String what) {
    boolean decimal = exprs.stream().anyMatch(e -> e.type().kind() == Kind.DECIMAL);
    Type result = UNTYPED;
    // Strings come last, since a constant one may stand for a date.
    for (boolean strings : new boolean[] {false, true}) {
      for (Expr expr : exprs) {
        if (isStringConstant(expr) != strings
            || (strings && !result.equals(UNTYPED) && coerces(expr, result.kind()))) {
          continue;
        }
        Type next = common(result, decimal && isInteger(expr) ? decimalType(expr) : expr.type());
        if (next == null && result.kind().isNested() && NestedTypes.coerces(expr, result)) {
          continue;
        }
        if (next == null) {
          throw new QueryException(
              SqlState.TYPE_MISMATCH,
              "%s must have one type, but %s and %s do not mix; use CAST"
                  .formatted(what, name(result), name(expr.type())));
        }
        result = next;
      }
    }
    return result;
  }

  /** Converts an expression that {@link #coerces} to a kind, keeping its own digits. */
  public Expr convert(Expr expr, Kind kind) {
    if (expr.type().kind() == kind && !isUntyped(expr)) {
      return expr;
    }
    if (kind == Kind.DECIMAL && (isInteger(expr) || Folder.isNull(expr))) {
      return convert(expr, decimalType(expr));
    }
    return convert(expr, Type.of(kind));
  }

  /** Converts an expression to exactly a type. A literal that does not convert fails now. */
  public Expr convert(Expr expr, Type type) {
    if (expr.type().equals(type)) {
      return expr;
    }
    if (expr instanceof Expr.Parameter parameter && isUntyped(expr)) {
      Type known = parameters.get(parameter.index());
      Type chosen = known == null ? type : known;
      parameters.set(parameter.index(), chosen);
      return cast(new Expr.Parameter(parameter.index(), chosen), type, false);
    }
    if (isUntyped(expr) && Exprs.is(expr, Expr.Form.CASE)) {
      return LibraryCalls.failing(Exprs.arguments(expr).get(0), type);
    }
    if (isUntyped(expr) || Folder.isNull(expr)) {
      return new Expr.Literal(null, type);
    }
    return folder.require(castOf(expr, type));
  }

  private Expr castOf(Expr expr, Type type) {
    if (!type.kind().isNested()) {
      return Exprs.cast(expr, type);
    }
    if (Exprs.is(expr, Expr.Form.NEST)) {
      List<Expr> items = new ArrayList<>();
      Exprs.arguments(expr).forEach(item -> items.add(convert(item, type.item(items.size()))));
      return new Expr.Special(Expr.Form.NEST, List.copyOf(items), type);
    }
    return Exprs.call(NestedTypes.sameBytes(expr.type(), type) ? "$RETYPE" : "CAST", type, expr);
  }

  private static boolean hasCast(Type from, Type to) {
    return from.equals(UNTYPED)
        || from.equals(to)
        || Functions.overloads("CAST").stream()
            .anyMatch(o -> o.arguments().equals(List.of(from.kind())) && o.result() == to.kind());
  }

  /** Some values as one STRUCT, for a function that takes values of any type. */
  Expr pack(List<Expr> values) {
    Type type = Type.struct(Collections.nCopies(values.size(), ""), Exprs.types(values));
    return folder.fold(new Expr.Special(Expr.Form.NEST, values, type));
  }

  /** CAST, or with {@code safe} SAFE_CAST. */
  public Expr cast(Expr expr, Type type, boolean safe) {
    if (isUntyped(expr) || expr.type().equals(type)) {
      return convert(expr, type);
    }
    if (!NestedTypes.allLeaves(expr.type(), type, Coercion::hasCast)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, "There is no cast from " + expr.type() + " to " + type);
    }
    Expr cast =
        type.kind().isNested() && NestedTypes.sameBytes(expr.type(), type)
            ? castOf(expr, type)
            : Exprs.cast(expr, type);
    return folder.fold(safe ? Exprs.special(Expr.Form.SAFE, type, cast) : cast);
  }

  /** Converts a value to be stored in a column. Numbers are rounded, and must fit. */
  public Expr assign(Expr expr, Field column) {
    if (!assignable(expr, column.type())) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "Column %s is %s, and cannot take a value of type %s; use CAST"
              .formatted(column.name(), column.type(), expr.type()));
    }
    return convert(expr, column.type());
  }

  /** Whether a column of a type can store the expression's values. */
  public static boolean assignable(Expr expr, Type type) {
    return NestedTypes.coerces(expr, type)
        || NestedTypes.allLeaves(expr.type(), type, Coercion::assigns);
  }

  private static boolean assigns(Type from, Type to) {
    return coerces(new Expr.Column(0, from), to.kind())
        || (NUMBERS.contains(from.kind()) && NUMBERS.contains(to.kind()))
        || (from.kind() == Kind.TIMESTAMP && to.kind() == Kind.DATETIME);
  }

  private static boolean widens(Kind from, Kind to) {
    return (NUMBERS.contains(from) && NUMBERS.indexOf(from) < NUMBERS.indexOf(to))
        || (MOMENTS.contains(from) && MOMENTS.indexOf(from) < MOMENTS.indexOf(to));
  }

  private static boolean isInteger(Expr expr) {
    return expr.type().equals(Type.INT64);
  }

  private static boolean isStringConstant(Expr expr) {
    return expr.type().kind() == Kind.STRING
        && (expr instanceof Expr.Literal || expr instanceof Expr.Parameter);
  }

  private static Type decimalType(Expr integer) {
    if (integer instanceof Expr.Literal literal) {
      return Type.decimal(
          literal.value() instanceof Long value ? BigDecimal.valueOf(value).precision() : 1, 0);
    }
    return WHOLE_DECIMAL;
  }
}
