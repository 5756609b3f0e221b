package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.QuerySyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.ExpressionRewriter.SelectItem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites a parsed query into one that Calcite can validate and convert with our meaning. */
final class QueryRewriter {
  /** A query or table, and the user's names for its columns, empty where there is none. */
  record Query(SqlNode node, List<String> names) {}

  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  final Syntax syntax;
  final Calls calls;

  /** The rewritten WITH queries, by their ids. */
  final Map<String, SqlNode> defined = new HashMap<>();

  final Sources sources;
  private final Map<String, Source> tables = new HashMap<>();

  final WithPlans withPlans = new WithPlans();
  private final WithQueries ctes;
  private @Nullable TypeProbe types;

  QueryRewriter(Syntax syntax, Calls calls, Sources sources) {
    this.syntax = syntax;
    this.calls = calls;
    this.sources = sources;
    this.ctes = new WithQueries(this);
  }

  /** What the rewritten query reads, by the names that it uses. */
  Map<String, Source> tables() {
    return tables;
  }

  TypeProbe types() {
    if (types == null) {
      types = new TypeProbe(this, defined);
    }
    return types;
  }

  Query query(SqlNode node, @Nullable Scope outer) {
    return node instanceof SqlOrderBy order
        ? query(order.query, order, outer)
        : query(node, null, outer);
  }

  private Query query(SqlNode node, @Nullable SqlOrderBy order, @Nullable Scope outer) {
    if (node instanceof SqlSelect select) {
      SqlNode from = select.getFrom();
      Query query =
          select(
              select,
              from == null ? null : new FromRewriter(this, outer).rewrite(from, outer),
              order,
              outer);
      return new ValueTables(this).selectAs(select, query, outer);
    }
    if (node instanceof SqlWith with) {
      return ctes.rewrite(with, outer, () -> query(with.body, order, outer));
    }
    if (order != null) {
      return selectAll(query(node, outer), node, order, outer);
    }
    if (node instanceof SqlOrderBy) {
      return query(node, outer);
    }
    if (node.getKind() == SqlKind.VALUES) {
      return values((SqlCall) node, null, outer);
    }
    if (node instanceof SqlCall call && call.getOperator() instanceof SqlSetOperator) {
      return new SetOperations(this, outer).rewrite(call);
    }
    throw syntax.error(SqlState.SYNTAX, "Syntax error: expected a query", node);
  }

  Query setOperation(SqlSetOperator operator, Query left, Query right, SqlNode origin) {

    if (left.names().size() != right.names().size()) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "The queries of %s must have as many columns, but have %d and %d"
              .formatted(operator.getName(), left.names().size(), right.names().size()),
          origin);
    }
    return new Query(
        new Operators.SetOperation(operator, Place.of(syntax, origin))
            .createCall(NOWHERE, left.node(), right.node()),
        left.names());
  }

  /** Gives the first columns other names. */
  List<String> renamed(List<String> columns, List<SqlNode> names) {
    if (names.size() > columns.size()) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "There are %d names for %d columns".formatted(names.size(), columns.size()),
          names.get(columns.size()));
    }
    return Plans.concat(SqlIdentifier.simpleNames(names), Util.skip(columns, names.size()));
  }

  /** A WITH query, a table or a view. */
  Query named(SqlIdentifier name) {
    Query local = ctes.find(name);
    return local != null
        ? local
        : read(name, s -> s.named(new Name(List.copyOf(name.names)), ctes.names()));
  }

  /** Makes a source known to Calcite as a table. */
  Query read(SqlNode origin, Function<Sources, Source> finder) {
    Source source = syntax.at(origin, () -> finder.apply(sources));
    String id = "s" + syntax.offset(origin);
    tables.put(id, source);
    return new Query(new SqlIdentifier(id, NOWHERE), source.names());
  }

  /** VALUES; with {@code targets}, each cell is converted to the type of its column. */
  Query values(SqlCall values, @Nullable List<TableColumn> targets, @Nullable Scope outer) {
    ExpressionRewriter expressions =
        new ExpressionRewriter(this, new Scope(outer, List.of(), List.of()));
    int width = targets != null ? targets.size() : values.<SqlCall>operand(0).operandCount();
    List<List<SqlNode>> rows = new ArrayList<>();
    for (SqlNode row : values.getOperandList()) {
      List<SqlNode> cells = new ArrayList<>(((SqlCall) row).getOperandList());
      if (cells.size() != width) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "This row has %d values, but there are %d columns".formatted(cells.size(), width),
            row);
      }
      for (int i = 0; i < width; i++) {
        SqlNode cell = cells.get(i);
        cells.set(
            i,
            targets == null
                ? expressions.rewrite(cell)
                : sources.values.cell(expressions, cell, targets.get(i)));
      }
      rows.add(cells);
    }
    List<String> names = IntStream.range(0, width).mapToObj(i -> "col" + i).toList();
    List<List<Expr>> constants = new ArrayList<>();
    for (List<SqlNode> row : rows) {
      List<Expr> cells = new ArrayList<>();
      for (SqlNode cell : row) {
        // An INSERT reads each cell once, so there one such as RAND() can stay among the constants.
        Expr value = targets != null || cell instanceof Constant ? ColumnValues.direct(cell) : null;
        if (value == null) {
          return unionOfRows(rows, names, values);
        }
        cells.add(value);
      }
      constants.add(cells);
    }
    return selectAll(read(values, s -> s.rows(constants, names)), values, null, outer);
  }

  private Query unionOfRows(List<List<SqlNode>> rows, List<String> names, SqlNode origin) {
    if (rows.size() == 1) {
      return new Query(
          new SqlSelect(
              NOWHERE,
              null,
              selectList(rows.get(0)),
              null,
              null,
              null,
              null,
              null,
              null,
              null,
              null,
              null,
              null),
          names);
    }
    int half = rows.size() / 2;
    return setOperation(
        SqlStdOperatorTable.UNION_ALL,
        unionOfRows(rows.subList(0, half), names, origin),
        unionOfRows(Util.skip(rows, half), names, origin),
        origin);
  }

  Query selectAll(Query table, SqlNode origin, @Nullable SqlOrderBy order, @Nullable Scope outer) {
    SqlParserPos position = origin.getParserPosition();
    SqlSelect star =
        new SqlSelect(
            position,
            null,
            SqlNodeList.of(SqlIdentifier.star(position)),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);
    return select(
        star,
        FromRewriter.item(
            table, "q" + position.getColumnNum() + "_" + position.getEndColumnNum(), List.of()),
        order,
        outer);
  }

  private Query select(
      SqlSelect select,
      FromRewriter.@Nullable From from,
      @Nullable SqlOrderBy order,
      @Nullable Scope outer) {
    Scope scope =
        from == null
            ? new Scope(outer, List.of(), List.of())
            : new Scope(outer, from.items(), from.entries());
    ExpressionRewriter expressions = new ExpressionRewriter(this, scope);
    scope.windows.addAll(select.getWindowList());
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
    SqlNode qualify = select.getQualify();
    if (qualify != null) {
      SqlNode condition = expressions.seeing(items, item -> google).condition(qualify, "QUALIFY");
      values.add(
          new Operators.Scalar(WindowProjection.QUALIFY, operands -> Expr.TRUE)
              .createCall(NOWHERE, condition));
    }
    SqlNodeList selectList = selectList(values);
    SqlNode where = select.getWhere();
    SqlNode having = select.getHaving();
    List<SqlNode> writtenKeys = new ArrayList<>();
    SqlSelect rewritten =
        new SqlSelect(
            select.getParserPosition(),
            select.isDistinct() ? SqlNodeList.of(SqlSelectKeyword.DISTINCT.symbol(NOWHERE)) : null,
            selectList,
            from == null ? null : from.node(),
            where == null ? null : expressions.condition(where, "WHERE"),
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
            order == null || order.orderList.isEmpty()
                ? null
                : list(order.orderList, node -> orderItem(node, items, inOrderBy)),
            order == null ? null : bound(order.offset, expressions),
            order == null ? null : bound(order.fetch, expressions),
            null);
    if (google) {
      GroupKeys.preferColumns(rewritten, writtenKeys, scope);
    }
    Query query = new Query(rewritten, items.stream().map(SelectItem::name).toList());
    // The item that holds QUALIFY has no name, so * leaves it out.
    return qualify == null ? query : selectAll(query, qualify, null, outer);
  }

  private static SqlNodeList list(List<SqlNode> nodes, UnaryOperator<SqlNode> rewrite) {
    return new SqlNodeList(nodes.stream().map(rewrite).toList(), NOWHERE);
  }

  static SqlNodeList selectList(List<SqlNode> values) {
    SqlNodeList list = new SqlNodeList(NOWHERE);
    for (SqlNode value : values) {
      list.add(
          SqlStdOperatorTable.AS.createCall(
              NOWHERE, value, new SqlIdentifier(Scope.columnId(list.size()), NOWHERE)));
    }
    return list;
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
    if (node.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
      SqlCall call = (SqlCall) node;
      return call.getOperator()
          .createCall(call.getParserPosition(), orderItem(call.operand(0), items, expressions));
    }
    int position =
        node instanceof SqlNumericLiteral number ? ordinal(number, items) : expressions.alias(node);
    return position < 0
        ? expressions.rewrite(node)
        : SqlLiteral.createExactNumeric(Integer.toString(position + 1), node.getParserPosition());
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
