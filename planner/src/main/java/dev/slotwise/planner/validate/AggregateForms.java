package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.NestedSyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.typing.Calls;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/**
 * Respells the aggregates that come down to others: clauses inside or after the call, exact
 * percentiles, and regressions. Those that must see their group twice use a window over it.
 */
final class AggregateForms {
  /** The name of a window whose partitions are the groups of the query. */
  static final String GROUP = "$GROUP";

  static final Set<String> NAMES =
      Set.of(
          "MEDIAN",
          "MODE",
          "QUANTILE_CONT",
          "QUANTILE_DISC",
          "REGR_AVGX",
          "REGR_AVGY",
          "REGR_COUNT",
          "REGR_INTERCEPT",
          "REGR_R2",
          "REGR_SLOPE",
          "REGR_SXX",
          "REGR_SXY",
          "REGR_SYY");

  private final Syntax syntax;
  private final Trees trees;
  private final SqlCall call;
  private final List<SqlNode> arguments = new ArrayList<>();
  private final List<SqlNode> clauses = new ArrayList<>();
  private final String name;
  private @Nullable SqlNode filter;
  private @Nullable SqlCall having;
  private boolean descending;
  private boolean changed;

  /** {@code written} is a call of a function, perhaps inside FILTER and WITHIN GROUP. */
  AggregateForms(Syntax syntax, SqlCall written) {
    this.syntax = syntax;
    this.trees = Trees.at(written);
    SqlCall inner = written;
    if (inner.getKind() == SqlKind.FILTER) {
      filter = inner.operand(1);
      inner = inner.operand(0);
    }
    boolean within = inner.getKind() == SqlKind.WITHIN_GROUP;
    this.call = within ? inner.operand(0) : inner;
    this.name = Synonyms.of(FunctionRewriter.name(call));
    this.changed = within || !name.equals(FunctionRewriter.name(call));
    call.getOperandList().forEach(this::take);
    if (within) {
      withinGroup(inner.operand(1));
    }
  }

  private void take(SqlNode operand) {
    if (Syntax.is(operand, NestedSyntax.WHERE)) {
      filter = trees.and(filter, ((SqlCall) operand).operand(0));
      changed = true;
    } else if (Syntax.is(operand, Syntax.HAVING) && !name.equals("ANY_VALUE")) {
      having = (SqlCall) operand;
      changed = true;
    } else if (!CollectingAggregates.isClause(operand)) {
      arguments.add(operand);
    } else if (CollectingAggregates.NAMES.contains(name)) {
      clauses.add(operand);
    } else if (FunctionRewriter.isAggregate(name)
        && !name.equals("ANY_VALUE")
        && Syntax.is(operand, NestedSyntax.ORDER_BY)) {
      changed = true;
    } else if (FunctionRewriter.isAggregate(name)
        && Syntax.is(operand, NestedSyntax.IGNORE_NULLS)) {
      changed = true;
    } else {
      String clause = ((SqlCall) operand).getOperator().getName().substring(1).replace('_', ' ');
      throw syntax.error(SqlState.INVALID_STATEMENT, name + " takes no " + clause, operand);
    }
  }

  private void withinGroup(SqlNodeList order) {
    if (CollectingAggregates.NAMES.contains(name)) {
      clauses.add(trees.function(NestedSyntax.ORDER_BY, null, order));
    } else if ((name.startsWith("PERCENTILE_") || name.equals("MODE")) && order.size() == 1) {
      SqlNode key = order.get(0);
      while (key.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
        descending |= key.getKind() == SqlKind.DESCENDING;
        key = ((SqlCall) key).operand(0);
      }
      arguments.add(0, key);
    } else {
      throw syntax.unsupported("This WITHIN GROUP after " + name, call);
    }
  }

  boolean isPercentile() {
    return name.matches("MEDIAN|(PERCENTILE|QUANTILE)_(CONT|DISC)");
  }

  /** The call as the window function PERCENTILE_CONT or PERCENTILE_DISC. */
  SqlCall percentile() {
    boolean median = name.equals("MEDIAN");
    List<SqlNode> given = counted(median ? 1 : 2);
    SqlNode value =
        filter == null ? given.get(0) : trees.function("IF", filter, given.get(0), trees.none());
    SqlNode fraction =
        median
            ? ExpressionRewriter.constant(Literals.decimal(new BigDecimal("0.5")), call)
            : given.get(1);
    return trees.function(
        name.endsWith("DISC") ? "PERCENTILE_DISC" : "PERCENTILE_CONT",
        descending ? trees.call(SqlStdOperatorTable.DESC, value) : value,
        fraction);
  }

  /** What to rewrite in place of the call; null if it is to be taken as it is. */
  @Nullable SqlNode respell() {
    if (having != null) {
      String extreme = having.operand(0).toString().toUpperCase(Locale.ROOT);
      if (!extreme.equals("MAX") && !extreme.equals("MIN")) {
        throw syntax.error(
            SqlState.SYNTAX, "Syntax error: expected MAX or MIN after HAVING", having.operand(0));
      }
      SqlNode best =
          overGroup(filtered(trees.function(extreme, having.<SqlNode>operand(1))), List.of());
      filter = trees.and(filter, trees.call(SqlStdOperatorTable.EQUALS, having.operand(1), best));
    }
    if (isPercentile()) {
      return trees.function("ANY_VALUE", overGroup(percentile(), List.of()));
    }
    if (name.equals("MODE")) {
      SqlNode value = counted(1).get(0);
      filter = trees.and(filter, trees.isNotNull(value));
      return filtered(
          trees.function(
              "MAX_BY",
              value,
              overGroup(filtered(trees.function("COUNT", value)), List.of(value))));
    }
    if (NAMES.contains(name)) {
      return regression(counted(2).get(0), arguments.get(1));
    }
    return changed
        ? filtered(
            trees.function(name, call.getFunctionQuantifier(), Plans.concat(arguments, clauses)))
        : null;
  }

  private SqlNode regression(SqlNode y, SqlNode x) {
    filter = trees.and(trees.and(filter, trees.isNotNull(x)), trees.isNotNull(y));
    SqlNode count = of("COUNT", x);
    SqlNode spread = trees.function("NULLIF", of("VAR_POP", x), trees.number(0));
    SqlNode slope = trees.call(SqlStdOperatorTable.DIVIDE, of("COVAR_POP", y, x), spread);
    return switch (name) {
      case "REGR_COUNT" -> count;
      case "REGR_AVGX" -> of("AVG", x);
      case "REGR_AVGY" -> of("AVG", y);
      case "REGR_SXX" -> times(count, of("VAR_POP", x));
      case "REGR_SYY" -> times(count, of("VAR_POP", y));
      case "REGR_SXY" -> times(count, of("COVAR_POP", y, x));
      case "REGR_SLOPE" -> slope;
      case "REGR_INTERCEPT" ->
          trees.call(SqlStdOperatorTable.MINUS, of("AVG", y), times(slope, of("AVG", x)));
      default -> {
        // A level line fits perfectly, unless all the points are one.
        SqlNode share =
            trees.function("SAFE_DIVIDE", times(slope, of("COVAR_POP", y, x)), of("VAR_POP", y));
        yield trees.function(
            "IF",
            trees.isNotNull(spread),
            trees.function("COALESCE", share, trees.number(1)),
            trees.none());
      }
    };
  }

  private SqlNode of(String aggregate, SqlNode... operands) {
    return filtered(trees.function(aggregate, operands));
  }

  private SqlNode times(SqlNode a, SqlNode b) {
    return trees.call(SqlStdOperatorTable.MULTIPLY, a, b);
  }

  private SqlNode filtered(SqlNode aggregate) {
    return filter == null ? aggregate : trees.call(SqlStdOperatorTable.FILTER, aggregate, filter);
  }

  private SqlNode overGroup(SqlNode function, List<SqlNode> partition) {
    return trees.call(
        SqlStdOperatorTable.OVER, function, trees.window(trees.name(GROUP), partition, List.of()));
  }

  private List<SqlNode> counted(int count) {
    if (call.getFunctionQuantifier() != null) {
      throw syntax.unsupported("DISTINCT in " + name, call);
    }
    return syntax.at(call, () -> Calls.counted(name, arguments, count, count));
  }
}
