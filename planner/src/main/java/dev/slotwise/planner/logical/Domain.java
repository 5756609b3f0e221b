package dev.slotwise.planner.logical;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.plan.AggregateCall.Op;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The distinct values of the outer columns that a correlated plan reads. An array that is read only
 * at the bottom of that plan is told apart by a digest, so that it need not go with each element.
 */
final class Domain {
  /** The columns of {@link #node} that tell its rows apart, and what they are in the outer plan. */
  final List<Column> keys = new ArrayList<>();

  final List<Expr> outerKeys = new ArrayList<>();
  final Node node;

  /** The outer columns that are not keys, and the columns of {@link #node} with their values. */
  final List<Column> digested = new ArrayList<>();

  final List<Column> values = new ArrayList<>();

  Domain(PlanBuilder builder, Node source, List<Column> referenced, Node reader) {
    BitSet all = Plans.ids(referenced);
    List<Node.Measure> measures = new ArrayList<>();
    for (Column column : referenced) {
      if (column.type().kind().isNested() && readsOnlyAtBottom(reader, column, all)) {
        digested.add(column);
        values.add(builder.newColumn(column.type()));
        measures.add(new Node.Measure(values.get(values.size() - 1), Op.ANY_VALUE, column));
        outerKeys.add(Exprs.call("$DIGEST", Type.BYTES, column));
      } else {
        outerKeys.add(column);
      }
    }

    PlanBuilder.Columns computed = builder.compute(source, outerKeys);
    keys.addAll(computed.columns());
    node = new Node.Aggregate(computed.node(), keys.stream().distinct().toList(), measures);
  }

  private static boolean readsOnlyAtBottom(Node node, Column column, BitSet outer) {
    return Plans.ids(node.reads()).get(column.index())
        ? isBottom(node, outer)
        : node.inputs().stream().allMatch(input -> readsOnlyAtBottom(input, column, outer));
  }

  /** Whether all between here and where the domain joins in passes on the columns that it gets. */
  private static boolean isBottom(Node node, BitSet outer) {
    return (node instanceof Node.Unnest
            || node instanceof Node.Compute
            || node instanceof Node.Filter)
        ? isBottom(node.inputs().get(0), outer)
        : !Plans.readAnywhere(node).intersects(outer);
  }
}
