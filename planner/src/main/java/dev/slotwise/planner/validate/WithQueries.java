package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The WITH queries in scope. Each use of one is planned as if its text were written there. */
final class WithQueries {
  private static final int MAX_USES = 2_000;

  /** {@code uses} is how many uses of WITH queries its own text stands for. */
  private record Cte(String name, String id, List<String> columns, int uses) {}

  private final QueryRewriter queries;

  /** The innermost first. */
  private final Deque<Cte> visible = new ArrayDeque<>();

  private int uses;

  WithQueries(QueryRewriter queries) {
    this.queries = queries;
  }

  Query rewrite(SqlWith with, @Nullable Scope outer, Supplier<Query> bodyRewriter) {
    SqlParserPos nowhere = SqlParserPos.ZERO;
    SqlNodeList items = new SqlNodeList(nowhere);
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      String name = item.name.getSimple();
      if (visible.stream().limit(items.size()).anyMatch(cte -> cte.name().equalsIgnoreCase(name))) {
        throw queries.syntax.error(
            SqlState.INVALID_STATEMENT, "WITH has two queries named " + name, item.name);
      }
      int before = uses;
      Query query = queries.query(item.query, outer);
      List<String> columns =
          queries.renamed(query.names(), item.columnList == null ? List.of() : item.columnList);
      Cte cte = new Cte(name, "w" + queries.syntax.offset(item.name), columns, uses - before);
      uses = before;
      visible.push(cte);
      queries.defined.put(cte.id(), query.node());
      items.add(
          new SqlWithItem(
              nowhere,
              new SqlIdentifier(cte.id(), nowhere),
              null,
              query.node(),
              SqlLiteral.createBoolean(false, nowhere)));
    }
    Query body = bodyRewriter.get();
    items.forEach(item -> visible.pop());
    return new Query(new SqlWith(nowhere, items, body.node()), body.names());
  }

  /** A use of the WITH query of that name, or null if there is none. */
  @Nullable Query find(SqlIdentifier name) {
    for (Cte cte : visible) {
      if (name.isSimple() && cte.name().equalsIgnoreCase(name.getSimple())) {
        uses += 1 + cte.uses();
        if (uses > MAX_USES) {
          throw queries.syntax.error(
              SqlState.LIMIT_EXCEEDED,
              "Written out, the query uses WITH queries more than "
                  + MAX_USES
                  + " times; store one of them in a table",
              name);
        }
        return new Query(new SqlIdentifier(cte.id(), SqlParserPos.ZERO), cte.columns());
      }
    }
    return null;
  }

  List<String> names() {
    return visible.stream().map(Cte::name).toList();
  }
}
