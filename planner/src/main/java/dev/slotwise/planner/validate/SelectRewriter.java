package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.parse.QuerySyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.ExpressionRewriter.SelectItem;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites the clauses of one SELECT, other than FROM. */
final class SelectRewriter {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  private static final Set<SqlKind> DIRECTIONS =
      Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST);

  private final QueryRewriter queries;
  private final Syntax syntax;
  private final Calls calls;

  SelectRewriter(QueryRewriter queries) {
    this.queries = queries;
    this.syntax = queries.syntax;
    this.calls = queries.calls;
  }

  Query rewrite(
      SqlSelect select,
      FromRewriter.@Nullable From from,
      @Nullable SqlOrderBy order,
      @Nullable Scope outer) {
    Scope scope =
        from == null
            ? new Scope(outer, List.of(), List.of())
            : new Scope(outer, from.items(), from.entries());
    ExpressionRewriter expressions = new ExpressionRewriter(queries, scope);
    scope.windows.addAll(select.getWindowList());
    scope.isGrouped = select.getGroup() != null;
    List<SelectItem> items = new ArrayList<>();
    select.getSelectList().forEach(node -> addItems(node, scope, expressions, items));
    List<SqlNode> values = new ArrayList<>(items.stream().map(item -> item.value().get()).toList());

    // Where a name is both an alias and a column, standard SQL groups by the column.
    boolean google = syntax.text().dialect() == Dialect.GOOGLESQL;
    SqlNodeList groups = select.getGroup();
    ExpressionRewriter inGroupBy =
        expressions.seeing(items, item -> google && !Validator.hasAggregate(item.value().get()));
    ExpressionRewriter inHaving =
        expressions.seeing(items, item -> google || !isGroupedColumn(item.name(), groups));
    ExpressionRewriter inOrderBy = expressions.seeing(items, item -> true);
    List<SqlNode> orderKeys = order == null ? List.of() : orderKeys(order.orderList, items.size());
    SqlNode firstOfEach = distinctOn(select, orderKeys, items, inOrderBy);
    SqlNode qualify = firstOfEach != null ? firstOfEach : select.getQualify();
    if (qualify != null) {
      SqlNode condition =
          expressions
              .seeing(items, item -> google && firstOfEach == null)
              .condition(qualify, "QUALIFY");
      values.add(
          new Operators.Scalar(WindowProjection.QUALIFY, operands -> Expr.TRUE)
              .createCall(NOWHERE, condition));
    }
    SqlNodeList selectList = QueryRewriter.selectList(values);
    SqlNode where = select.getWhere();
    SqlNode having = select.getHaving();
    List<SqlNode> writtenKeys = new ArrayList<>();
    SqlSelect rewritten =
        new SqlSelect(
            select.getParserPosition(),
            select.isDistinct() ? SqlNodeList.of(SqlSelectKeyword.DISTINCT.symbol(NOWHERE)) : null,
            selectList,
            from == null ? null : from.node(),
            where == null ? null : expressions.inWhere().condition(where, "WHERE"),
            groups == null
                ? null
                : Syntax.is(groups.get(0), QuerySyntax.ALL)
                    ? GroupKeys.all(items, scope)
                    : new GroupingSets(
                            syntax,
                            node ->
                                WindowOperator.requireNone(
                                    groupKey(node, items, inGroupBy, writtenKeys)))
                        .rewrite(groups),
            having == null ? null : inHaving.condition(having, "HAVING"),
            null,
            null,
            orderKeys.isEmpty() ? null : list(orderKeys, node -> orderItem(node, items, inOrderBy)),
            order == null ? null : bound(order.offset, expressions),
            order == null ? null : bound(order.fetch, expressions),
            null);
    if (google) {
      GroupKeys.preferColumns(rewritten, writtenKeys, scope);
    }
    Query query = new Query(rewritten, items.stream().map(SelectItem::name).toList());
    // The item that holds QUALIFY has no name, so * leaves it out.
    return qualify == null ? query : queries.selectAll(query, qualify, null, outer);
  }

  /** The keys as they are written, or for ORDER BY ALL the positions of the select list. */
  private List<SqlNode> orderKeys(SqlNodeList written, int width) {
    if (written.size() != 1
        || !syntax.source(undirected(written.get(0))).sql().equalsIgnoreCase("ALL")) {
      return written;
    }
    return IntStream.rangeClosed(1, width)
        .mapToObj(position -> withKey(written.get(0), key -> Trees.at(key).number(position)))
        .toList();
  }

  private static SqlNode undirected(SqlNode item) {
    return item.isA(DIRECTIONS) ? undirected(((SqlCall) item).operand(0)) : item;
  }

  /** An item of ORDER BY with the same direction and another key. */
  private static SqlNode withKey(SqlNode item, UnaryOperator<SqlNode> change) {
    return item instanceof SqlCall call && item.isA(DIRECTIONS)
        ? call.getOperator().createCall(call.getParserPosition(), withKey(call.operand(0), change))
        : change.apply(item);
  }

  /** DISTINCT ON as a condition for QUALIFY; null if the select has none. */
  private @Nullable SqlNode distinctOn(
      SqlSelect select,
      List<SqlNode> order,
      List<SelectItem> items,
      ExpressionRewriter expressions) {
    SqlNodeList hints = select.getHints();
    if (hints == null || hints.isEmpty() || !Syntax.is(Util.last(hints), QuerySyntax.DISTINCT_ON)) {
      return null;
    }
    SqlCall on = (SqlCall) Util.last(hints);
    if (select.getQualify() != null || select.isDistinct()) {
      throw syntax.unsupported("DISTINCT ON beside QUALIFY or DISTINCT", on);
    }
    UnaryOperator<SqlNode> resolve =
        key -> {
          int position = position(key, items, expressions);
          return position < 0
              ? key
              : new ExpressionRewriter.Rewritten(items.get(position).value(), key);
        };
    Trees trees = Trees.at(on);
    SqlNode window =
        trees.window(
            null,
            on.getOperandList().stream().map(resolve).toList(),
            order.stream().map(item -> withKey(item, resolve)).toList());
    return trees.call(
        SqlStdOperatorTable.EQUALS,
        trees.call(SqlStdOperatorTable.OVER, trees.function("ROW_NUMBER"), window),
        trees.number(1));
  }

  private static SqlNodeList list(List<SqlNode> nodes, UnaryOperator<SqlNode> rewrite) {
    return new SqlNodeList(nodes.stream().map(rewrite).toList(), NOWHERE);
  }

  private void addItems(
      SqlNode node, Scope scope, ExpressionRewriter expressions, List<SelectItem> items) {
    if (Syntax.is(node, QuerySyntax.STAR)) {
      List<SelectItem> all = new ArrayList<>();
      addItems(((SqlCall) node).operand(0), scope, expressions, all);
      items.addAll(new StarChanges(expressions, all).apply((SqlCall) node));
      return;
    }
    List<SelectItem> fields = new NestedRewriter(expressions).fieldsOfStar(node);
    if (fields != null) {
      items.addAll(fields);
    } else if (node instanceof SqlIdentifier star && star.isStar()) {
      List<Scope.Entry> entries = scope.entries(Util.skipLast(star.names));
      if (entries.isEmpty()) {
        throw star.names.size() > 1
            ? NameErrors.unknown(syntax, star, scope, List.of())
            : syntax.error(SqlState.INVALID_STATEMENT, "SELECT * needs a FROM", star);
      }
      for (Scope.Entry entry : entries) {
        items.add(new SelectItem(entry.name(), () -> expressions.reference(entry, false, star)));
      }
    } else if (node.getKind() == SqlKind.AS) {
      SqlCall as = (SqlCall) node;
      items.add(
          new SelectItem(
              as.<SqlIdentifier>operand(1).getSimple(),
              () -> expressions.rewrite(as.<SqlNode>operand(0))));
    } else {
      items.add(new SelectItem(NestedRewriter.impliedName(node), () -> expressions.rewrite(node)));
    }
  }

  private static boolean isGroupedColumn(String name, @Nullable SqlNodeList groups) {
    return groups != null
        && groups.stream()
            .anyMatch(
                node ->
                    node instanceof SqlIdentifier column
                        && Util.last(column.names).equalsIgnoreCase(name));
  }

  private SqlNode groupKey(
      SqlNode node, List<SelectItem> items, ExpressionRewriter expressions, List<SqlNode> written) {
    if (node instanceof SqlNumericLiteral number) {
      return items.get(ordinal(number, items)).value().get();
    }
    SqlNode key = expressions.rewrite(node);
    if (!(node instanceof SqlIdentifier)) {
      written.add(key);
    }
    return key;
  }

  private SqlNode orderItem(SqlNode node, List<SelectItem> items, ExpressionRewriter expressions) {
    return withKey(
        node,
        key -> {
          int position = position(key, items, expressions);
          return position < 0 ? expressions.rewrite(key) : Trees.at(key).number(position + 1);
        });
  }

  /** The select item that a key of ORDER BY names or numbers, or -1. */
  private int position(SqlNode key, List<SelectItem> items, ExpressionRewriter expressions) {
    return key instanceof SqlNumericLiteral number
        ? ordinal(number, items)
        : expressions.names().alias(key);
  }

  private int ordinal(SqlNumericLiteral number, List<SelectItem> items) {
    BigDecimal value = number.getValueAs(BigDecimal.class);
    if (value.signum() <= 0 || value.compareTo(BigDecimal.valueOf(items.size())) > 0) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "There is no column %s; the select list has %d".formatted(value, items.size()),
          number);
    }
    return value.intValueExact() - 1;
  }

  /** LIMIT or OFFSET, as a call: Calcite would read a literal's value. */
  private @Nullable SqlNode bound(@Nullable SqlNode node, ExpressionRewriter expressions) {
    if (node == null) {
      return null;
    }
    if (!(expressions.rewrite(node) instanceof Constant constant)) {
      throw syntax.error(SqlState.INVALID_STATEMENT, "LIMIT and OFFSET take a constant", node);
    }
    Expr given = constant.expr();
    if (!Coercion.coerces(given, Kind.INT64)) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH, "LIMIT and OFFSET take an INT64, not " + given.type(), node);
    }
    Expr value = calls.coercion().convert(given, Type.INT64);
    if (value instanceof Expr.Literal literal
        && !(literal.value() instanceof Long rows && rows >= 0)) {
      throw syntax.error(
          SqlState.BAD_ARGUMENT, "LIMIT and OFFSET cannot be negative or NULL", node);
    }
    return new Operators.Scalar("BOUND " + value, none -> value)
        .createCall(node.getParserPosition());
  }
}
