package dev.slotwise.planner.typing;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The type rules of ARRAY and STRUCT. An item that is a bare NULL, or the element of {@code []},
 * stays {@link Coercion#UNTYPED} inside its type until a context gives it one; no value there is
 * not NULL.
 */
public final class NestedTypes {
  private NestedTypes() {}

  /** The type with INT64 wherever it has none yet. */
  public static Type settled(Type type) {
    return type.kind().isNested()
        ? type.withItems(Field.types(type.fields()).stream().map(NestedTypes::settled).toList())
        : type.equals(Coercion.UNTYPED) ? Type.INT64 : type;
  }

  /** The type that an item has once it is taken out. */
  public static Type item(Type nested, int position) {
    return nested.item(position).equals(Coercion.UNTYPED) ? Type.INT64 : nested.item(position);
  }

  /** Refuses a type that has no order; {@code what} starts the error's sentence. */
  public static void checkOrdered(Type type, String what) {
    if (type.kind().isNested() || type.kind() == Kind.JSON) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, what + " cannot take " + type + ", which has no order");
    }
  }

  /** An expression whose bytes are the same where values are not distinct, to group or match on. */
  public static Expr canonical(Expr expr) {
    if (expr.type().contains(Kind.INTERVAL)) {
      return IntervalCalls.key(expr);
    }
    Type type = expr.type();
    return type.kind().isNested() && type.contains(Kind.FLOAT64)
        ? Exprs.call("$CANONICAL", type, expr)
        : expr;
  }

  /** Whether an expression may be used where a type is wanted, which for scalars is by kind. */
  public static boolean coerces(Expr expr, Type to) {
    if (!to.kind().isNested() || Coercion.isUntyped(expr)) {
      return Coercion.coerces(expr, to.kind());
    }
    Type from = expr.type();
    if (!sameShape(from, to)) {
      return false;
    }
    if (Exprs.is(expr, Expr.Form.NEST) && !Exprs.arguments(expr).isEmpty()) {
      List<Expr> items = Exprs.arguments(expr);
      return IntStream.range(0, items.size()).allMatch(i -> coerces(items.get(i), to.item(i)));
    }
    boolean constant = expr instanceof Expr.Literal || expr instanceof Expr.Parameter;
    return IntStream.range(0, from.fields().size())
        .allMatch(
            i ->
                coerces(
                    constant
                        ? new Expr.Literal(null, from.item(i))
                        : new Expr.Column(0, from.item(i)),
                    to.item(i)));
  }

  /** Whether two types nest alike, and each pair of the scalars in them passes a test. */
  static boolean allLeaves(Type from, Type to, BiPredicate<Type, Type> test) {
    if (from.equals(Coercion.UNTYPED) || !(from.kind().isNested() || to.kind().isNested())) {
      return test.test(from, to);
    }
    return sameShape(from, to)
        && IntStream.range(0, from.fields().size())
            .allMatch(i -> allLeaves(from.item(i), to.item(i), test));
  }

  /** Item by item, with the first type's field names. */
  static @Nullable Type common(Type left, Type right) {
    if (!sameShape(left, right)) {
      return null;
    }
    List<Type> items = new ArrayList<>();
    for (int i = 0; i < left.fields().size(); i++) {
      Type item = Coercion.common(left.item(i), right.item(i));
      if (item == null) {
        return null;
      }
      items.add(item);
    }
    return left.withItems(items);
  }

  /** Whether values of one type are, byte for byte, values of another. */
  static boolean sameBytes(Type from, Type to) {
    if (from.kind() == Kind.ARRAY && Nested.widthIn(from) != Nested.widthIn(to)) {
      return false;
    }
    if (from.kind().isNested()) {
      return IntStream.range(0, from.fields().size())
          .allMatch(i -> sameBytes(from.item(i), to.item(i)));
    }
    return from.equals(Coercion.UNTYPED)
        || (from.kind() == to.kind()
            && from.scale() == to.scale()
            && from.precision() <= to.precision());
  }

  private static boolean sameShape(Type left, Type right) {
    return left.kind() == right.kind() && left.fields().size() == right.fields().size();
  }
}
