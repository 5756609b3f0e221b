package dev.slotwise.planner.parse.grammar;

import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A set operation with BY NAME or CORRESPONDING. Its position covers all its words. */
public final class SetByName extends SqlSetOperator {
  public final SqlParserPos position;

  private SetByName(SqlSetOperator like, SqlParserPos position) {
    super(like.getName(), like.getKind(), like.getLeftPrec(), like.isAll());
    this.position = position;
  }

  /** {@code words} are in upper case, with nothing between them. */
  static SetByName of(String words, SqlParserPos position) {
    String name = words.replaceFirst("^(FULL|LEFT|INNER)?(OUTER)?", "");
    boolean all = name.matches("(UNION|INTERSECT|EXCEPT)ALL.*");
    SqlSetOperator like =
        name.startsWith("UNION")
            ? (all ? SqlStdOperatorTable.UNION_ALL : SqlStdOperatorTable.UNION)
            : name.startsWith("INTERSECT")
                ? (all ? SqlStdOperatorTable.INTERSECT_ALL : SqlStdOperatorTable.INTERSECT)
                : (all ? SqlStdOperatorTable.EXCEPT_ALL : SqlStdOperatorTable.EXCEPT);
    return new SetByName(like, position);
  }
}
