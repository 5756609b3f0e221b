package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the plans whose sums of FLOAT64 may overflow on the way to a result that does not. */
final class HugeFloats {
  /** No number of rows makes smaller values overflow. */
  static final double LEAST = 1e288;

  private HugeFloats() {}

  /** Whether a plan's literals or the statistics of its tables show such a value. */
  static boolean occurIn(Node node) {
    if (node instanceof Node.TableScan scan) {
      return scan.table().statistics().columns().stream()
          .anyMatch(
              column -> isHuge(column.min(), Type.FLOAT64) || isHuge(column.max(), Type.FLOAT64));
    }
    List<? extends Expr> exprs =
        node instanceof Node.Constants constants
            ? constants.rows().stream().flatMap(List::stream).toList()
            : node.reads();
    return exprs.stream().anyMatch(HugeFloats::occurIn)
        || node.inputs().stream().anyMatch(HugeFloats::occurIn);
  }

  private static boolean occurIn(Expr expr) {
    return expr instanceof Expr.Literal literal
        ? isHuge(literal.value(), literal.type())
        : Exprs.arguments(expr).stream().anyMatch(HugeFloats::occurIn);
  }

  private static boolean isHuge(@Nullable Object value, Type type) {
    if (value == null || !type.kind().isNested() || !type.contains(Kind.FLOAT64)) {
      return value instanceof Double number && Math.abs(number) >= LEAST;
    }
    List<@Nullable Object> items = BoxedNested.items(type, value);
    return IntStream.range(0, items.size()).anyMatch(i -> isHuge(items.get(i), type.item(i)));
  }
}
