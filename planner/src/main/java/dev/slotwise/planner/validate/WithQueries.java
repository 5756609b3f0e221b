package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * The WITH queries in scope. Each use of one is planned as if its text were written there, apart
 * from those that {@link WithPlans} takes over.
 */
final class WithQueries {
  private static final int MAX_USES = 2_000;
  private static final int MAX_DEPTH = 400;
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  /** A name in scope, and what a use of it reads. */
  private record Binding(String name, Function<SqlIdentifier, Query> use) {}

  private final QueryRewriter queries;
  private final Syntax syntax;

  /** The innermost first. */
  private List<Binding> visible = List.of();

  private int uses;

  /** The longest chain of WITH queries, each reading the next, that the text so far starts. */
  private int depth;

  WithQueries(QueryRewriter queries) {
    this.queries = queries;
    this.syntax = queries.syntax;
  }

  /** One query of a WITH. Under RECURSIVE, an earlier one may need it before its turn. */
  private final class Cte {
    final SqlWithItem item;
    final String id;
    final Binding name;
    final SqlNodeList rewritten;
    final @Nullable Scope outer;
    List<Binding> sees = List.of();
    @Nullable List<String> columns;
    boolean started;

    /** How many uses of WITH queries its own text stands for. */
    int innerUses;

    int innerDepth;

    Cte(SqlWithItem item, SqlNodeList rewritten, @Nullable Scope outer) {
      this.item = item;
      this.id = "w" + syntax.offset(item.name);
      this.name = new Binding(item.name.getSimple(), this::use);
      this.rewritten = rewritten;
      this.outer = outer;
    }

    List<String> define() {
      if (columns == null) {
        started = true;
        int before = uses;
        int depthBefore = depth;
        depth = 0;
        Query query =
            seeing(
                sees,
                () ->
                    item.recursive.booleanValue()
                        ? recursive(item.query)
                        : queries.query(item.query, outer));
        innerUses = uses - before;
        uses = before;
        innerDepth = depth;
        depth = depthBefore;
        queries.defined.put(id, query.node());
        rewritten.add(
            new SqlWithItem(
                NOWHERE,
                new SqlIdentifier(id, NOWHERE),
                null,
                query.node(),
                SqlLiteral.createBoolean(false, NOWHERE)));
        columns = renamed(query);
      }
      return columns;
    }

    List<String> renamed(Query query) {
      return queries.renamed(query.names(), item.columnList == null ? List.of() : item.columnList);
    }

    Query use(SqlIdentifier at) {
      if (started && columns == null) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "A recursive query must be one UNION, with no ORDER BY or LIMIT, and only its last operand may read "
                + name.name(),
            at);
      }
      List<String> names = define();
      uses += 1 + innerUses;
      depth = Math.max(depth, 1 + innerDepth);
      if (depth > MAX_DEPTH) {
        throw syntax.error(
            SqlState.LIMIT_EXCEEDED,
            "More than "
                + MAX_DEPTH
                + " WITH queries each read the one before; store one of them in a table",
            at);
      }
      if (uses > MAX_USES) {
        throw syntax.error(
            SqlState.LIMIT_EXCEEDED,
            "Written out, the query uses WITH queries more than "
                + MAX_USES
                + " times; store one of them in a table",
            at);
      }
      queries.withPlans.addUse(FromRewriter.idOf(syntax, at), id);
      return new Query(new SqlIdentifier(id, NOWHERE), names);
    }

    Query recursive(SqlNode node) {
      if (node instanceof SqlWith with) {
        return rewrite(with, outer, () -> recursive(with.body));
      }
      if (node.getKind() != SqlKind.UNION || !name.equals(lookUp(name.name()))) {
        return queries.query(node, outer);
      }
      SqlCall union = (SqlCall) node;
      Query seed = queries.query(union.operand(0), outer);
      RecursiveUnion recursion =
          new RecursiveUnion(queries, item.name, new Query(seed.node(), renamed(seed)), outer);
      Query step =
          seeing(
              Plans.concat(List.of(new Binding(name.name(), recursion::lastRound)), visible),
              () -> queries.query(union.operand(1), outer));
      return recursion.with(step, union);
    }
  }

  Query rewrite(SqlWith with, @Nullable Scope outer, Supplier<Query> bodyRewriter) {
    SqlNodeList rewritten = new SqlNodeList(NOWHERE);
    List<Cte> ctes = new ArrayList<>();
    List<Binding> all = visible;
    for (SqlNode node : with.withList) {
      Cte cte = new Cte((SqlWithItem) node, rewritten, outer);
      if (ctes.stream().anyMatch(other -> other.name.name().equalsIgnoreCase(cte.name.name()))) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "WITH has two queries named " + cte.name.name(),
            cte.item.name);
      }
      ctes.add(cte);
      cte.sees = all;
      all = Plans.concat(List.of(cte.name), all);
    }
    for (Cte cte : ctes) {
      cte.sees = cte.item.recursive.booleanValue() ? all : cte.sees;
    }
    ctes.forEach(Cte::define);
    Query body = seeing(all, bodyRewriter);
    return new Query(new SqlWith(NOWHERE, rewritten, body.node()), body.names());
  }

  private Query seeing(List<Binding> names, Supplier<Query> rewriter) {
    List<Binding> before = visible;
    visible = names;
    Query query = rewriter.get();
    visible = before;
    return query;
  }

  private @Nullable Binding lookUp(String name) {
    return visible.stream()
        .filter(each -> each.name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  /** A use of the WITH query of that name, or null if there is none. */
  @Nullable Query find(SqlIdentifier name) {
    Binding found = name.isSimple() ? lookUp(name.getSimple()) : null;
    return found == null ? null : found.use().apply(name);
  }

  List<String> names() {
    return visible.stream().map(Binding::name).toList();
  }
}
