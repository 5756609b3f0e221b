package dev.slotwise.exec.operator;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the conjuncts that compare a column with a constant. */
public final class Bounds {
  private static final BigInteger LEAST = BigInteger.valueOf(Long.MIN_VALUE);
  private static final BigInteger MOST = BigInteger.valueOf(Long.MAX_VALUE);
  private static final Map<String, String> MIRRORS =
      Map.of("=", "=", "<", ">", "<=", ">=", ">", "<", ">=", "<=");

  private Bounds() {}

  /** Says that {@code column operator value}. */
  record Comparison(Expr.Column column, String operator, Object value) {
    boolean boundsBelow() {
      return !operator.startsWith("<");
    }

    boolean boundsAbove() {
      return !operator.startsWith(">");
    }

    /** Whether {@link #integers} applies. */
    ColumnRange range(int tableColumn) {
      return new ColumnRange(
          tableColumn, boundsBelow() ? value : null, boundsAbove() ? value : null);
    }

    boolean isInteger() {
      return column.type().kind().isInteger() && column.type().maxWidth() <= 8;
    }

    /** Exactly the stored values that pass. */
    Interval integers() {
      Type type = column.type();
      BigDecimal exact =
          type.kind() == Kind.DECIMAL
              ? ((BigDecimal) value).movePointRight(type.scale())
              : BigDecimal.valueOf(Values.unbox(type, value));
      BigInteger floor = exact.setScale(0, RoundingMode.FLOOR).toBigInteger();
      BigInteger ceiling = exact.setScale(0, RoundingMode.CEILING).toBigInteger();
      BigInteger min =
          operator.equals(">") ? floor.add(BigInteger.ONE) : boundsBelow() ? ceiling : LEAST;
      BigInteger max =
          operator.equals("<") ? ceiling.subtract(BigInteger.ONE) : boundsAbove() ? floor : MOST;
      return min.compareTo(MOST) > 0 || max.compareTo(LEAST) < 0
          ? new Interval(1, 0)
          : new Interval(min.max(LEAST).longValue(), max.min(MOST).longValue());
    }
  }

  /** The integers from {@code min} to {@code max} inclusive, perhaps none. */
  record Interval(long min, long max) {
    Interval intersect(Interval other) {
      return new Interval(/* min= */ Math.max(min, other.min), /* max= */ Math.min(max, other.max));
    }
  }

  static @Nullable Comparison of(Expr conjunct) {
    if (!(conjunct instanceof Expr.Call call) || !MIRRORS.containsKey(call.name())) {
      return null;
    }
    Expr left = call.arguments().get(0);
    Expr right = call.arguments().get(1);
    if (left instanceof Expr.Column column
        && right instanceof Expr.Literal literal
        && isOrdered(literal.value())) {
      return new Comparison(column, call.name(), requireNonNull(literal.value()));
    }
    if (right instanceof Expr.Column column
        && left instanceof Expr.Literal literal
        && isOrdered(literal.value())) {
      return new Comparison(
          column, requireNonNull(MIRRORS.get(call.name())), requireNonNull(literal.value()));
    }
    return null;
  }

  static boolean isOrdered(@Nullable Object value) {
    return value != null && !(value instanceof Double number && number.isNaN());
  }

  /** What a condition over some of a table's columns lets a scan skip by. */
  public static List<ColumnRange> ranges(Expr condition, List<Integer> tableColumns) {
    List<ColumnRange> ranges = new ArrayList<>();
    for (Expr conjunct : Exprs.conjuncts(condition)) {
      Comparison comparison = of(conjunct);
      List<Expr> arguments = Exprs.arguments(conjunct);
      if (comparison != null) {
        ranges.add(comparison.range(tableColumns.get(comparison.column().index())));
      } else if (Exprs.is(conjunct, Expr.Form.IN)
          && arguments.get(0) instanceof Expr.Column column) {
        List<Object> values = new ArrayList<>();
        for (Expr item : arguments.subList(1, arguments.size())) {
          if (item instanceof Expr.Literal literal && isOrdered(literal.value())) {
            values.add(requireNonNull(literal.value()));
          }
        }
        if (values.size() == arguments.size() - 1) {
          ranges.add(
              new ColumnRange(
                  tableColumns.get(column.index()),
                  Collections.min(values, Values::compare),
                  Collections.max(values, Values::compare)));
        }
      }
    }
    return ranges;
  }
}
