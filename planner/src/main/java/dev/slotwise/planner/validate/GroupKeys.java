package dev.slotwise.planner.validate;

import dev.slotwise.planner.typing.AggregateFunction;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Litmus;

/** The keys of GROUP BY that depend on the select list. */
final class GroupKeys {
  private GroupKeys() {}

  /** For GROUP BY ALL: the items that read the FROM clause and hold no aggregate or window. */
  static SqlNodeList all(List<ExpressionRewriter.SelectItem> items, Scope scope) {
    SqlNodeList keys = new SqlNodeList(SqlParserPos.ZERO);
    for (ExpressionRewriter.SelectItem item : items) {
      SqlNode value = item.value().get();
      if (!Validator.hasAggregate(value)
          && WindowOperator.firstIn(value) == null
          && !SqlNodes.columns(value, scope.items).isEmpty()) {
        keys.add(value);
      }
    }
    return keys;
  }

  /**
   * With the sets (a) and (a + 1), GoogleSQL computes a selected {@code a + 1} from the key {@code
   * a}. So such a key is hidden from all but GROUPING, unless it was given by its alias or
   * position.
   *
   * @param written the keys that were written out as expressions
   */
  static void preferColumns(SqlSelect select, List<SqlNode> written, Scope scope) {
    SqlNodeList groups = select.getGroup();
    if (groups == null || groups.isEmpty() || groups.get(0).getKind() != SqlKind.GROUPING_SETS) {
      return;
    }
    List<SqlCall> holders = new ArrayList<>(List.of((SqlCall) groups.get(0)));
    List<SqlNode> keys = new ArrayList<>();
    for (SqlNode set : holders.get(0).getOperandList()) {
      if (set.getKind() == SqlKind.ROW) {
        holders.add((SqlCall) set);
        keys.addAll(((SqlCall) set).getOperandList());
      } else {
        keys.add(set);
      }
    }
    List<SqlNode> hidden =
        written.stream()
            .filter(
                key ->
                    key instanceof SqlCall
                        && SqlNodes.columns(key, scope.items).stream()
                            .allMatch(column -> contains(keys, column)))
            .toList();
    if (hidden.isEmpty()) {
      return;
    }
    for (SqlNode node : SqlNodes.all(select)) {
      if (node instanceof SqlCall call
          && call.getOperator() instanceof Operators.Aggregate aggregate
          && aggregate.function == AggregateFunction.GROUPING) {
        holders.add(call);
      }
    }
    for (SqlCall holder : holders) {
      for (int i = 0; i < holder.operandCount(); i++) {
        SqlNode key = holder.operand(i);
        if (contains(hidden, key)) {
          holder.setOperand(
              i,
              new Operators.Scalar("KEY", operands -> operands.get(0))
                  .createCall(key.getParserPosition(), key));
        }
      }
    }
  }

  private static boolean contains(List<SqlNode> nodes, SqlNode wanted) {
    return nodes.stream().anyMatch(node -> node.equalsDeep(wanted, Litmus.IGNORE));
  }
}
