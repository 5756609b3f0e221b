package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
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
          new SelectRewriter(this)
              .rewrite(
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
      return new Query(SqlNodes.select(rows.get(0), null), names);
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
    return new SelectRewriter(this)
        .rewrite(
            new Trees(position).select(List.of(SqlIdentifier.star(position)), null, null),
            FromRewriter.item(
                table, "q" + position.getColumnNum() + "_" + position.getEndColumnNum(), List.of()),
            order,
            outer);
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
}
