package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.QuerySyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.validate.QueryRewriter.Query;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Rewrites PIVOT as filtered aggregates, and UNPIVOT as a join with the list of its columns. */
final class Pivots {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  private final QueryRewriter queries;
  private final Syntax syntax;
  private final SqlCall clause;
  private final FromRewriter.From input;
  private final ExpressionRewriter expressions;
  private final List<String> names = new ArrayList<>();
  private final List<SqlNode> values = new ArrayList<>();

  /** {@code clause} is a {@link QuerySyntax#PIVOT} or an {@link QuerySyntax#UNPIVOT}. */
  Pivots(QueryRewriter queries, SqlCall clause, @Nullable Scope outer) {
    this.queries = queries;
    this.syntax = queries.syntax;
    this.clause = clause;
    this.input = new FromRewriter(queries, outer).rewrite(clause.operand(0), outer);
    this.expressions =
        new ExpressionRewriter(queries, new Scope(outer, input.items(), input.entries()));
  }

  Query rewrite() {
    if (input.entries().stream().anyMatch(entry -> entry.origins().get(0).field() >= 0)) {
      throw syntax.unsupported(
          "Pivoting a table of structs, without a SELECT * around it,", clause);
    }
    return Syntax.is(clause, QuerySyntax.PIVOT) ? pivot() : unpivot();
  }

  private Query pivot() {
    SqlNodeList aggregates = clause.operand(1);
    SqlNode key = clause.operand(2);
    List<SqlNode> read = new ArrayList<>(List.of(expressions.rewrite(key)));
    for (SqlNode aggregate : aggregates) {
      SqlNode call = expressions.rewrite(SqlNodes.unaliased(aggregate));
      if (!Validator.hasAggregate(call)) {
        throw error("PIVOT needs an aggregate here", aggregate);
      }
      if (aggregates.size() > 1 && SqlNodes.alias(aggregate) == null) {
        throw error("With several aggregates in PIVOT, each needs an alias", aggregate);
      }
      read.add(call);
    }
    List<Scope.Entry> groups = keepColumnsNotIn(read);
    for (SqlNode listed : clause.<SqlNodeList>operand(3)) {
      SqlNode value = SqlNodes.unaliased(listed);
      Expr constant = constant(value);
      SqlNode alias = SqlNodes.alias(listed);
      for (SqlNode aggregate : aggregates) {
        SqlNode prefix = SqlNodes.alias(aggregate);
        String suffix = alias != null ? name(alias) : nameOf(constant, prefix == null, value);
        names.add(prefix == null ? suffix : name(prefix) + "_" + suffix);
        SqlNode test =
            SqlStdOperatorTable.IS_NOT_DISTINCT_FROM.createCall(
                value.getParserPosition(), key, value);
        values.add(expressions.rewrite(filtered(SqlNodes.unaliased(aggregate), test)));
      }
    }
    return new Query(
        SqlNodes.select(values, input.node(), null, groups.stream().map(this::reference).toList()),
        names);
  }

  private SqlNode filtered(SqlNode aggregate, SqlNode test) {
    SqlParserPos position = aggregate.getParserPosition();
    if (aggregate instanceof SqlCall call && call.getKind() == SqlKind.FILTER) {
      return filtered(
          call.operand(0), SqlStdOperatorTable.AND.createCall(position, test, call.operand(1)));
    }
    if (!(aggregate instanceof SqlCall call && call.getOperator() instanceof SqlFunction)) {
      throw error("PIVOT takes an aggregate by itself, and not an expression of one", aggregate);
    }
    return SqlStdOperatorTable.FILTER.createCall(position, aggregate, test);
  }

  /** GoogleSQL's name for the column of a value; {@code first} if nothing comes before it. */
  private String nameOf(Expr constant, boolean first, SqlNode origin) {
    if (!(constant instanceof Expr.Literal literal)) {
      throw error("This value of PIVOT needs an alias", origin);
    }
    Object value = literal.value();
    if (value == null || value instanceof Boolean) {
      return String.valueOf(value).toUpperCase(Locale.ROOT);
    }
    if (value instanceof String text) {
      return text;
    }
    String text;
    if (value instanceof Long || value instanceof BigDecimal) {
      text =
          new BigDecimal(value.toString())
              .stripTrailingZeros()
              .toPlainString()
              .replace("-", "minus_")
              .replace(".", "_point_");
    } else if (literal.type().equals(Type.DATE)) {
      text = value.toString().replace('-', '_');
    } else {
      throw error("A " + literal.type() + " value of PIVOT needs an alias", origin);
    }
    return first && Character.isDigit(text.charAt(0)) ? "_" + text : text;
  }

  private Query unpivot() {
    SqlNodeList targets = clause.operand(1);
    List<SqlNodeList> sets = new ArrayList<>();
    List<List<Expr>> labels = new ArrayList<>();
    for (SqlNode listed : clause.<SqlNodeList>operand(3)) {
      SqlNodeList set = (SqlNodeList) SqlNodes.unaliased(listed);
      if (set.size() != targets.size()) {
        throw error(
            "UNPIVOT makes %d value columns, but this gives %d"
                .formatted(targets.size(), set.size()),
            set);
      }
      labels.add(List.of(Plans.integer(sets.size()), label(set, SqlNodes.alias(listed))));
      sets.add(set);
    }
    keepColumnsNotIn(expressions.rewrite(sets.stream().flatMap(List::stream).toList()));
    FromRewriter.From rows =
        FromRewriter.item(
            queries.read(clause.operand(2), sources -> sources.rows(labels, List.of("", ""))),
            "u" + syntax.offset(clause.operand(2)),
            List.of());
    List<SqlNode> present = new ArrayList<>();
    for (int target = 0; target < targets.size(); target++) {
      names.add(name(targets.get(target)));
      values.add(choose(reference(rows.entries().get(0)), sets, target));
      SqlNode absent =
          expressions.call(
              "IS NULL", clause, List.of(choose(reference(rows.entries().get(0)), sets, target)));
      present.add(expressions.call("NOT", clause, List.of(absent)));
    }
    names.add(name(clause.operand(2)));
    values.add(reference(rows.entries().get(1)));
    boolean keepsNulls =
        clause.operand(4) instanceof SqlIdentifier word
            && word.getSimple().equalsIgnoreCase("INCLUDE");
    SqlNode join =
        new SqlJoin(
            NOWHERE,
            input.node(),
            SqlLiteral.createBoolean(false, NOWHERE),
            JoinType.CROSS.symbol(NOWHERE),
            rows.node(),
            JoinConditionType.NONE.symbol(NOWHERE),
            null);
    return new Query(
        SqlNodes.select(
            values, join, keepsNulls ? null : expressions.call("OR", clause, present), null),
        names);
  }

  private Expr label(SqlNodeList set, @Nullable SqlNode alias) {
    if (alias != null && !(alias instanceof SqlIdentifier)) {
      return constant(alias);
    }
    return new Expr.Literal(
        alias != null ? name(alias) : String.join("_", SqlIdentifier.simpleNames(set)),
        Type.STRING);
  }

  /** The column at position {@code target} of the set with some number. */
  private SqlNode choose(SqlNode number, List<SqlNodeList> sets, int target) {
    List<SqlNode> operands = new ArrayList<>(List.of(number));
    for (int i = 0; i < sets.size(); i++) {
      operands.add(ExpressionRewriter.constant(Plans.integer(i), clause));
      operands.add(expressions.rewrite(sets.get(i).get(target)));
    }
    operands.add(ExpressionRewriter.constant(Coercion.NULL, clause));
    return expressions.call(
        "UNPIVOT",
        clause,
        operands,
        arguments -> {
          Coercion.common(
              IntStream.range(0, sets.size()).mapToObj(i -> arguments.get(2 * i + 2)).toList(),
              "The columns of UNPIVOT");
          return queries.calls.bind("SWITCH", arguments);
        });
  }

  /** Starts the output with the input's columns that some expressions do not read. */
  private List<Scope.Entry> keepColumnsNotIn(List<SqlNode> read) {
    Set<List<String>> used = new HashSet<>();
    read.forEach(
        node -> SqlNodes.columns(node, input.items()).forEach(name -> used.add(name.names)));
    List<Scope.Entry> kept =
        input.entries().stream()
            .filter(
                entry ->
                    SqlNodes.columns(reference(entry), input.items()).stream()
                        .noneMatch(name -> used.contains(name.names)))
            .toList();
    for (Scope.Entry entry : kept) {
      names.add(entry.name());
      values.add(reference(entry));
    }
    return kept;
  }

  private SqlNode reference(Scope.Entry entry) {
    return expressions.reference(entry, false, clause);
  }

  private Expr constant(SqlNode node) {
    if (expressions.rewrite(node) instanceof Constant constant) {
      return constant.expr();
    }
    throw error("This must be a constant", node);
  }

  private String name(SqlNode alias) {
    return alias instanceof SqlIdentifier name
        ? name.getSimple()
        : String.valueOf(syntax.constant(alias).value());
  }

  private QueryException error(String message, SqlNode node) {
    return syntax.error(SqlState.INVALID_STATEMENT, message, node);
  }
}
