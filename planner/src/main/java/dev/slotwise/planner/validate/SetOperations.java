package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.parse.grammar.SetByName;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a chain of set operations as a whole, since a literal's type depends on all its queries.
 */
final class SetOperations {
  private final QueryRewriter queries;
  private final @Nullable Scope outer;

  SetOperations(QueryRewriter queries, @Nullable Scope outer) {
    this.queries = queries;
    this.outer = outer;
  }

  Query rewrite(SqlCall last) {
    Deque<SqlCall> chain = new ArrayDeque<>();
    SqlNode first = last;
    while (first instanceof SqlCall call && call.getOperator() instanceof SqlSetOperator) {
      chain.addFirst(call);
      first = call.operand(0);
    }
    List<Query> branches = new ArrayList<>(List.of(queries.query(first, outer)));
    chain.forEach(call -> branches.add(queries.query(call.operand(1), outer)));
    int width = branches.stream().mapToInt(branch -> branch.names().size()).min().orElse(0);
    boolean byName = chain.stream().anyMatch(call -> call.getOperator() instanceof SetByName);
    for (int column = 0; !byName && column < width; column++) {
      convertLiterals(branches, column);
    }
    Iterator<Query> next = branches.iterator();
    Query result = next.next();
    for (SqlCall call : chain) {
      List<Query> sides =
          call.getOperator() instanceof SetByName operator
              ? new ColumnsByName(queries, operator, outer).align(result, next.next())
              : List.of(result, next.next());
      result =
          queries.setOperation(
              (SqlSetOperator) call.getOperator(), sides.get(0), sides.get(1), call.operand(1));
    }
    return result;
  }

  /** While a column's constants are typed, a NULL of its type stands for each other value. */
  private void convertLiterals(List<Query> branches, int column) {
    long floats = countConstants(branches, column, Type.FLOAT64);
    long strings = countConstants(branches, column, Type.STRING);
    if (floats + strings == 0 || floats + strings == branches.size()) {
      return;
    }
    List<SqlNode> values = new ArrayList<>();
    for (Query branch : branches) {
      Constant value = constant(branch, column);
      values.add(
          value != null
              ? value
              : new Constant(
                  new Expr.Literal(null, queries.types().ofColumn(branch.node(), column, outer)),
                  SqlParserPos.ZERO));
    }
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(outer, List.of(), List.of()));
    List<SqlNode> converted =
        floats > 0 ? new ExactNumbers(expressions).together(values) : withMoments(values);
    for (int i = 0; i < branches.size(); i++) {
      if (constant(branches.get(i), column) != null && !converted.get(i).equals(values.get(i))) {
        branches.set(i, withItem(branches.get(i), column, converted.get(i)));
      }
    }
  }

  private static long countConstants(List<Query> branches, int column, Type type) {
    return branches.stream()
        .map(branch -> constant(branch, column))
        .filter(value -> value != null && value.expr().type().equals(type))
        .count();
  }

  /** Beside dates or times, a string literal is one too. */
  private List<SqlNode> withMoments(List<SqlNode> values) {
    List<Expr> exprs = values.stream().map(value -> ((Constant) value).expr()).toList();
    Type other =
        exprs.stream()
            .map(Expr::type)
            .filter(type -> !type.equals(Type.STRING) && !type.equals(Coercion.UNTYPED))
            .findFirst()
            .orElse(Type.STRING);
    List<SqlNode> converted = new ArrayList<>(values);
    for (int i = 0; i < values.size(); i++) {
      Expr expr = exprs.get(i);
      if (expr.type().equals(Type.STRING) && Coercion.coerces(expr, other.kind())) {
        Expr moment =
            queries.syntax.at(values.get(i), () -> queries.calls.coercion().convert(expr, other));
        converted.set(i, ExpressionRewriter.constant(moment, values.get(i)));
      }
    }
    return converted;
  }

  private static @Nullable Constant constant(Query branch, int column) {
    return branch.node() instanceof SqlSelect select
            && select.getSelectList().get(column) instanceof SqlCall as
            && as.operand(0) instanceof Constant constant
        ? constant
        : null;
  }

  /** A copy, because the type of the original may have been noted already. */
  private static Query withItem(Query branch, int column, SqlNode value) {
    SqlSelect select = SqlNode.clone((SqlSelect) branch.node());
    List<SqlNode> items = new ArrayList<>();
    select.getSelectList().forEach(item -> items.add(((SqlCall) item).operand(0)));
    items.set(column, value);
    select.setSelectList(QueryRewriter.selectList(items));
    return new Query(select, branch.names());
  }
}
