package dev.slotwise.planner.parse.grammar;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Builds, at one place in the text, the trees that the parser would give for other SQL. */
public record Trees(SqlParserPos position) {
  public static Trees at(SqlNode origin) {
    return new Trees(origin.getParserPosition());
  }

  public SqlCall function(String name, SqlNode... operands) {
    return function(name, null, List.of(operands));
  }

  /** A name that starts with {@code $} is that of one of the grammar's reserved calls. */
  public SqlCall function(String name, @Nullable SqlLiteral quantifier, List<SqlNode> operands) {
    SqlFunctionCategory category =
        name.startsWith("$")
            ? SqlFunctionCategory.SYSTEM
            : SqlFunctionCategory.USER_DEFINED_FUNCTION;
    return new SqlBasicCall(
        new SqlUnresolvedFunction(name(name), null, null, null, null, category),
        operands,
        position,
        quantifier);
  }

  public SqlCall call(SqlOperator operator, SqlNode... operands) {
    return new SqlBasicCall(operator, List.of(operands), position);
  }

  public SqlIdentifier name(String name) {
    return new SqlIdentifier(name, position);
  }

  public SqlNode number(int value) {
    return SqlLiteral.createExactNumeric(Integer.toString(value), position);
  }

  public SqlNode none() {
    return SqlLiteral.createNull(position);
  }

  public SqlNodeList list(List<? extends SqlNode> items) {
    return new SqlNodeList(items, position);
  }

  /** {@code a AND b}, or just {@code b}. */
  public SqlNode and(@Nullable SqlNode a, SqlNode b) {
    return a == null ? b : call(SqlStdOperatorTable.AND, a, b);
  }

  public SqlNode isNotNull(SqlNode value) {
    return call(SqlStdOperatorTable.IS_NOT_NULL, value);
  }

  /** {@code node AS alias (columns)}. */
  public SqlCall as(SqlNode node, SqlNode... names) {
    List<SqlNode> operands = new ArrayList<>(List.of(node));
    operands.addAll(List.of(names));
    return new SqlBasicCall(SqlStdOperatorTable.AS, operands, position);
  }

  public SqlSelect select(
      List<? extends SqlNode> items, @Nullable SqlNode from, @Nullable SqlNode where) {
    return new SqlSelect(
        position, null, list(items), from, where, null, null, null, null, null, null, null, null);
  }

  public SqlSelect selectAll(SqlNode from, @Nullable SqlNode where) {
    return select(List.of(SqlIdentifier.star(position)), from, where);
  }

  public SqlNode cross(SqlNode left, SqlNode right) {
    return new SqlJoin(
        position,
        left,
        SqlLiteral.createBoolean(false, position),
        JoinType.CROSS.symbol(position),
        right,
        JoinConditionType.NONE.symbol(position),
        null);
  }

  public SqlWindow window(
      @Nullable SqlIdentifier name, List<SqlNode> partition, List<SqlNode> order) {
    return SqlWindow.create(
        name,
        null,
        list(partition),
        list(order),
        SqlLiteral.createBoolean(false, position),
        null,
        null,
        null,
        position);
  }
}
