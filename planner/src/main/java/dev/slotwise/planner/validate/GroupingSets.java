package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Writes ROLLUP, CUBE and their combinations out as one GROUPING SETS. Calcite would do it too, but
 * drops the sets that they give twice, and with them rows.
 */
final class GroupingSets {
  private static final int MAX_SETS = 4096;

  private final Syntax syntax;
  private final UnaryOperator<SqlNode> keyRewriter;

  GroupingSets(Syntax syntax, UnaryOperator<SqlNode> keyRewriter) {
    this.syntax = syntax;
    this.keyRewriter = keyRewriter;
  }

  SqlNodeList rewrite(SqlNodeList groupBy) {
    SqlParserPos nowhere = SqlParserPos.ZERO;
    List<List<SqlNode>> sets = product(groupBy, groupBy);
    if (sets.size() == 1) {
      return new SqlNodeList(sets.get(0), nowhere);
    }
    List<SqlNode> written =
        sets.stream()
            .<SqlNode>map(
                set ->
                    set.isEmpty()
                        ? new SqlNodeList(nowhere)
                        : set.size() == 1
                            ? set.get(0)
                            : SqlStdOperatorTable.ROW.createCall(nowhere, set))
            .toList();
    return SqlNodeList.of(SqlStdOperatorTable.GROUPING_SETS.createCall(nowhere, written));
  }

  private List<List<SqlNode>> sets(SqlNode element) {
    if (element instanceof SqlNodeList) {
      return List.of(List.of());
    }
    List<SqlNode> parts = element instanceof SqlCall call ? call.getOperandList() : List.of();
    return switch (element.getKind()) {
      case ROW -> product(parts, element);
      case GROUPING_SETS ->
          limited(parts.stream().flatMap(part -> sets(part).stream()).toList(), element);
      case ROLLUP ->
          IntStream.rangeClosed(0, parts.size())
              .mapToObj(n -> product(parts.subList(0, n), element).get(0))
              .toList();
      case CUBE -> {
        List<List<SqlNode>> sets = List.of(List.of());
        for (SqlNode part : parts) {
          sets = cross(sets, List.of(sets(part).get(0), List.of()), element);
        }
        yield sets;
      }
      case GROUP_BY_DISTINCT -> throw syntax.unsupported("GROUP BY DISTINCT", element);
      default -> List.of(List.of(keyRewriter.apply(element)));
    };
  }

  private List<List<SqlNode>> product(List<SqlNode> elements, SqlNode origin) {
    List<List<SqlNode>> sets = List.of(List.of());
    for (SqlNode element : elements) {
      sets = cross(sets, sets(element), origin);
    }
    return sets;
  }

  private List<List<SqlNode>> cross(
      List<List<SqlNode>> left, List<List<SqlNode>> right, SqlNode origin) {
    return limited(
        left.stream()
            .flatMap(first -> right.stream().map(second -> Plans.concat(first, second)))
            .limit(MAX_SETS + 1)
            .toList(),
        origin);
  }

  private List<List<SqlNode>> limited(List<List<SqlNode>> sets, SqlNode origin) {
    if (sets.size() > MAX_SETS) {
      throw syntax.error(
          SqlState.LIMIT_EXCEEDED,
          "GROUP BY gives more than " + MAX_SETS + " grouping sets",
          origin);
    }
    return sets;
  }
}
