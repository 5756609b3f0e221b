package dev.slotwise.planner.validate;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Builds and searches rewritten queries. */
final class SqlNodes {
  private SqlNodes() {}

  static SqlNode select(List<SqlNode> values, @Nullable SqlNode from) {
    return select(values, from, null, null);
  }

  static SqlNode select(
      List<SqlNode> values,
      @Nullable SqlNode from,
      @Nullable SqlNode where,
      @Nullable List<SqlNode> groups) {
    SqlParserPos nowhere = SqlParserPos.ZERO;
    return new SqlSelect(
        nowhere,
        null,
        QueryRewriter.selectList(values),
        from,
        where,
        groups == null ? null : new SqlNodeList(groups, nowhere),
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  /** A node and all below it, those of its subqueries included. */
  static List<SqlNode> all(SqlNode root) {
    List<SqlNode> nodes = new ArrayList<>(List.of(root));
    for (int i = 0; i < nodes.size(); i++) {
      SqlNode node = nodes.get(i);
      List<SqlNode> children =
          node instanceof SqlCall call
              ? call.getOperandList()
              : node instanceof SqlNodeList list ? list : List.of();
      children.stream().filter(Objects::nonNull).forEach(nodes::add);
    }
    return nodes;
  }

  /** The columns of some FROM items that a node reads. */
  static List<SqlIdentifier> columns(SqlNode node, List<Scope.Item> items) {
    List<SqlIdentifier> columns = new ArrayList<>();
    for (SqlNode each : all(node)) {
      if (each instanceof SqlIdentifier name
          && name.names.size() == 2
          && items.stream().anyMatch(item -> item.id().equals(name.names.get(0)))) {
        columns.add(name);
      }
    }
    return columns;
  }

  /** What comes before AS, or the node itself if it has no alias. */
  static SqlNode unaliased(SqlNode node) {
    return node.getKind() == SqlKind.AS ? ((SqlCall) node).operand(0) : node;
  }

  static @Nullable SqlNode alias(SqlNode node) {
    return node.getKind() == SqlKind.AS ? ((SqlCall) node).operand(1) : null;
  }
}
