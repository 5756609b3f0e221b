package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.Frame.Edge;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Exclusions.Exclusion;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.logical.Windowing;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.Calls;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/** Reads the frame of a window. */
final class FrameRewriter {
  private static final long DAY = 86_400_000_000L;
  private static final Map<String, Long> MICROSECONDS =
      Map.of(
          "MICROSECOND",
          1L,
          "MILLISECOND",
          1_000L,
          "SECOND",
          1_000_000L,
          "MINUTE",
          60_000_000L,
          "HOUR",
          3_600_000_000L,
          "DAY",
          DAY,
          "WEEK",
          7 * DAY);

  /** An end of a frame. Its offset is an interval if {@code unit}, in microseconds, is not 0. */
  record End(Edge edge, Expr offset, long unit) {}

  /** A frame whose meaning may still depend on the type of the ordering key. */
  record Written(boolean rows, End start, End end, boolean groups, Exclusion exclusion) {
    Frame over(List<Windowing.Key> order, Calls calls) {
      Type key = rows || order.isEmpty() ? Type.INT64 : order.get(0).value().type();
      return new Frame(rows, bound(start, key, calls), bound(end, key, calls));
    }
  }

  private final ExpressionRewriter expressions;
  private final Syntax syntax;

  FrameRewriter(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
  }

  Written rewrite(WindowSpecs.Spec spec) {
    SqlWindow window = spec.framed();
    if (window == null) {
      return new Written(
          false,
          plain(Edge.UNBOUNDED_PRECEDING),
          plain(Edge.CURRENT_ROW),
          false,
          Exclusion.NO_OTHERS);
    }
    End start = end(window.getLowerBound());
    End end = end(window.getUpperBound());
    if (start.edge.compareTo(end.edge) > 0
        || start.edge == Edge.UNBOUNDED_FOLLOWING
        || end.edge == Edge.UNBOUNDED_PRECEDING) {
      throw syntax.error(SqlState.INVALID_STATEMENT, "This frame ends before it starts", window);
    }
    if (!window.isRows() && (hasOffset(start) || hasOffset(end)) && spec.order().size() != 1) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "A RANGE frame with an offset needs ORDER BY with exactly one key",
          window);
    }
    // The grammar takes GROUPS for ROWS.
    boolean groups = syntax.source(window.operand(4)).sql().equalsIgnoreCase("GROUPS");
    SqlLiteral exclude = window.getExclude();
    Exclusion exclusion =
        SqlWindow.isExcludeCurrentRow(exclude)
            ? Exclusion.CURRENT_ROW
            : SqlWindow.isExcludeGroup(exclude)
                ? Exclusion.GROUP
                : SqlWindow.isExcludeTies(exclude) ? Exclusion.TIES : Exclusion.NO_OTHERS;
    return new Written(window.isRows(), start, end, groups, exclusion);
  }

  private static End plain(Edge edge) {
    return new End(edge, Plans.integer(0), 0);
  }

  private static boolean hasOffset(End end) {
    return Frame.Bound.of(end.edge).hasOffset();
  }

  private End end(@Nullable SqlNode node) {
    if (node == null || SqlWindow.isCurrentRow(node)) {
      return plain(Edge.CURRENT_ROW);
    }
    if (!(node instanceof SqlCall call)) {
      return plain(
          SqlWindow.isUnboundedPreceding(node)
              ? Edge.UNBOUNDED_PRECEDING
              : Edge.UNBOUNDED_FOLLOWING);
    }
    Edge edge = call.getKind() == SqlKind.PRECEDING ? Edge.PRECEDING : Edge.FOLLOWING;
    SqlNode offset = call.operand(0);
    if (!Syntax.is(offset, Syntax.INTERVAL)) {
      return new End(edge, constant(expressions.rewrite(offset)), 0);
    }
    DateRewriter.Interval interval = new DateRewriter(expressions).interval((SqlCall) offset);
    Long unit = MICROSECONDS.get(interval.part());
    if (unit == null) {
      throw syntax.unsupported("A frame that is measured in months, quarters or years", offset);
    }
    return new End(edge, constant(interval.amount()), unit);
  }

  private Expr constant(SqlNode node) {
    if (!(node instanceof Constant constant)) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT, "The offset of a frame must be a constant", node);
    }
    return constant.expr();
  }

  private static Frame.Bound bound(End end, Type key, Calls calls) {
    boolean interval = end.unit != 0;
    boolean fits =
        switch (key.kind()) {
          case INT64, DECIMAL, FLOAT64 -> !interval;
          case DATE -> end.unit % DAY == 0;
          case TIME, DATETIME, TIMESTAMP -> interval;
          default -> false;
        };
    if (hasOffset(end) && !fits) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "This offset cannot measure "
              + key
              + "; a number takes a number, a date takes days, and a time takes an INTERVAL");
    }
    long factor = key.kind() == Kind.DATE ? end.unit / DAY : end.unit;
    return new Frame.Bound(
        end.edge, interval ? calls.bind("*", end.offset, Plans.integer(factor)) : end.offset);
  }
}
