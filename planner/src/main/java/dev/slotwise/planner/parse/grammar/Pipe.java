package dev.slotwise.planner.parse.grammar;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Turns the operators of pipe syntax into nested queries. Joins and conditions gather in one FROM
 * and WHERE for as long as they can, so that the names of their tables stay in scope.
 */
final class Pipe {
  private SqlNode from;
  private @Nullable SqlNode where;
  private Trees trees;
  private final UnaryOperator<SqlNode> withClause;

  /**
   * A FROM item is known by where it starts, so each that an operator makes needs its own place.
   */
  private int places;

  Pipe(SqlNode input) {
    this.trees = Trees.at(input);
    SqlNode body = input;
    SqlNode inner = input instanceof SqlOrderBy order ? order.query : input;
    if (inner instanceof SqlWith with) {
      body =
          input instanceof SqlOrderBy order
              ? new SqlOrderBy(
                  order.getParserPosition(), with.body, order.orderList, order.offset, order.fetch)
              : with.body;
      this.withClause = query -> new SqlWith(with.getParserPosition(), with.withList, query);
    } else {
      this.withClause = UnaryOperator.identity();
    }
    this.from =
        body instanceof SqlSelect query && isOnlyFrom(query)
            ? requireNonNull(query.getFrom())
            : body;
  }

  /** Whether a token is a word that is a keyword only here. */
  static boolean is(Token token, String word) {
    return token.kind == GrammarConstants.IDENTIFIER && token.image.equalsIgnoreCase(word);
  }

  /** Whether a query is a bare FROM clause, whose star is where the query itself is. */
  private static boolean isOnlyFrom(SqlSelect query) {
    return query.getSelectList().size() == 1
        && query.getSelectList().get(0) instanceof SqlIdentifier star
        && star.isStar()
        && star.getParserPosition().equals(query.getParserPosition())
        && query.getWhere() == null
        && query.getQualify() == null
        && !query.isDistinct();
  }

  /** Starts an operator whose {@code |>} is at a position. */
  void at(SqlParserPos position) {
    trees = new Trees(position);
    places = 0;
  }

  private Trees next() {
    int column = trees.position().getColumnNum() + places++;
    return new Trees(new SqlParserPos(1, column, 1, column));
  }

  SqlNode query() {
    return withClause.apply(
        from.isA(SqlKind.QUERY) && where == null ? from : trees.selectAll(from, where));
  }

  private void become(SqlNode table, @Nullable SqlIdentifier alias) {
    from = alias == null ? table : trees.as(table, alias);
    where = null;
  }

  /** The name of the one table so far, if there is just one and it has a name. */
  private static @Nullable SqlIdentifier alias(SqlNode table) {
    if (table instanceof SqlIdentifier name) {
      return name.getComponent(name.names.size() - 1);
    }
    return table.getKind() == SqlKind.AS ? ((SqlCall) table).operand(1) : null;
  }

  private void close() {
    become(next().selectAll(from, where), alias(from));
  }

  void select(SqlSelect select) {
    select.setFrom(from);
    select.setWhere(where);
    become(select, null);
  }

  void where(SqlNode condition) {
    if (hasWindow(condition)) {
      SqlSelect select = next().selectAll(from, where);
      select.setQualify(condition);
      become(select, alias(from));
    } else {
      where = trees.and(where, condition);
    }
  }

  void extend(List<SqlNode> items) {
    if (items.stream().anyMatch(Pipe::hasWindow)) {
      List<SqlNode> all = new ArrayList<>(List.of(SqlIdentifier.star(trees.position())));
      all.addAll(items);
      become(next().select(all, from, where), alias(from));
    } else {
      Trees own = next();
      from = own.cross(from, own.call(SqlStdOperatorTable.LATERAL, own.select(items, null, null)));
    }
  }

  private static boolean hasWindow(@Nullable SqlNode node) {
    if (node instanceof SqlNodeList list) {
      return list.stream().anyMatch(Pipe::hasWindow);
    }
    return node instanceof SqlCall call
        && !call.isA(SqlKind.QUERY)
        && (call.getKind() == SqlKind.OVER
            || call.getOperandList().stream().anyMatch(Pipe::hasWindow));
  }

  /** DROP, SET and RENAME, which are changes to a star. */
  void change(List<SqlNode> dropped, List<SqlNode> replaced, List<SqlNode> renamed) {
    SqlNode star =
        trees.function(
            "$STAR",
            SqlIdentifier.star(trees.position()),
            trees.list(dropped),
            trees.list(replaced),
            trees.list(renamed));
    become(next().select(List.of(star), from, where), alias(from));
  }

  void name(SqlIdentifier alias) {
    become(next().selectAll(from, where), alias);
  }

  void distinct() {
    SqlSelect select = next().selectAll(from, where);
    select.setOperand(0, SqlNodeList.of(SqlSelectKeyword.DISTINCT.symbol(trees.position())));
    become(select, alias(from));
  }

  /** An item may be wrapped in a call of DESC or in ASC; {@code ordered} orders by all keys. */
  void aggregate(List<SqlNode> measures, List<SqlNode> keys, boolean ordered) {
    List<SqlNode> items = new ArrayList<>();
    List<SqlNode> groups = new ArrayList<>();
    List<SqlNode> order = new ArrayList<>();
    for (SqlNode item : Stream.concat(keys.stream(), measures.stream()).toList()) {
      SqlNode position = trees.number(items.size() + 1);
      boolean isKey = items.size() < keys.size();
      boolean directed =
          item instanceof SqlCall call
              && Set.of("$ASC", "$DESC").contains(call.getOperator().getName());
      items.add(directed ? ((SqlCall) item).operand(0) : item);
      if (isKey) {
        groups.add(position);
      }
      if (directed || (ordered && isKey)) {
        boolean down = directed && ((SqlCall) item).getOperator().getName().equals("$DESC");
        order.add(down ? trees.call(SqlStdOperatorTable.DESC, position) : position);
      }
    }
    Trees own = next();
    SqlSelect select = own.select(items, from, where);
    select.setGroupBy(trees.list(groups.isEmpty() ? List.of(trees.list(List.of())) : groups));
    become(
        order.isEmpty()
            ? select
            : new SqlOrderBy(own.position(), select, trees.list(order), null, null),
        null);
  }

  /** ORDER BY or LIMIT. */
  void order(SqlNodeList keys, @Nullable SqlNode count, @Nullable SqlNode offset) {
    Trees own = next();
    become(
        new SqlOrderBy(own.position(), own.selectAll(from, where), keys, offset, count),
        alias(from));
  }

  /**
   * The table for a join, PIVOT or TABLESAMPLE to apply to; its result goes to {@link #applied}.
   */
  SqlNode table(boolean join) {
    if (!join || (where != null && !(from instanceof SqlJoin))) {
      close();
    }
    return from;
  }

  void applied(SqlNode table) {
    if (where != null
        && table instanceof SqlJoin join
        && (join.getJoinType() == JoinType.RIGHT || join.getJoinType() == JoinType.FULL)) {
      close();
      join.setLeft(from);
    }
    from = table;
  }

  void combine(SqlOperator operator, List<SqlNode> queries) {
    SqlNode result = trees.selectAll(from, where);
    for (SqlNode query : queries) {
      result = trees.call(operator, result, query);
    }
    places = 1;
    become(next().selectAll(result, null), null);
  }

  /** A FROM item with TABLESAMPLE: each row by chance, or so many of them. */
  static SqlNode sample(SqlNode table, SqlNode amount, boolean percent, SqlParserPos position) {
    Trees trees = new Trees(position);
    SqlNode chance = trees.function("RAND");
    SqlNode query =
        percent
            ? trees.selectAll(
                table,
                trees.call(SqlStdOperatorTable.LESS_THAN, chance, trees.function("$SHARE", amount)))
            : new SqlOrderBy(
                position, trees.selectAll(table, null), SqlNodeList.of(chance), null, amount);
    SqlIdentifier alias = alias(table);
    return alias == null ? query : trees.as(query, alias);
  }
}
