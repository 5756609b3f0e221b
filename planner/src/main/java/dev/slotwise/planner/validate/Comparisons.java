package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.QuerySyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Folder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Rewrites the comparisons, whose operands may be lists, arrays or queries. */
final class Comparisons {
  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final SqlCall call;

  Comparisons(ExpressionRewriter expressions, SqlCall call) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
    this.call = call;
  }

  /** The rewritten call, or null if it is no comparison. */
  @Nullable SqlNode rewrite() {
    String name = call.getOperator().getName();
    boolean negated = name.startsWith(Calls.NOT);
    return switch (call.getKind()) {
      case EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          compare(name, call.operand(0), call.operand(1));
      case NOT_EQUALS -> negate(true, compare("=", call.operand(0), call.operand(1)));
      case BETWEEN -> between((SqlBetweenOperator) call.getOperator());
      case LIKE ->
          Syntax.is(call.operand(1), QuerySyntax.PATTERNS)
              ? patterns()
              : negate(negated, like(name.endsWith("ILIKE")));
      case IN, NOT_IN -> negate(negated, any("=", false));
      case SOME -> any(quantified(), false);
      case ALL -> negate(true, any(Folder.negated(quantified()), true));
      default -> null;
    };
  }

  private String quantified() {
    return ((SqlQuantifyOperator) call.getOperator()).comparisonKind.sql;
  }

  private SqlNode bind(String name, List<SqlNode> operands) {
    return expressions.call(name, call, operands);
  }

  private SqlNode negate(boolean negated, SqlNode test) {
    return negated ? bind("NOT", List.of(test)) : test;
  }

  private static boolean isList(SqlNode node) {
    return node.getKind() == SqlKind.ROW
        || (node instanceof SqlCall row
            && row.getOperator() instanceof SqlFunction function
            && function.getName().equalsIgnoreCase("ROW")
            && row.operandCount() > 0);
  }

  private static List<SqlNode> fields(SqlNode node) {
    return isList(node) ? ((SqlCall) node).getOperandList() : List.of(node);
  }

  /** Two lists are ordered by the first place at which they differ. */
  private SqlNode compare(String name, SqlNode left, SqlNode right) {
    if (!isList(left) || !isList(right)) {
      return bind(name, expressions.rewrite(List.of(left, right)));
    }
    List<SqlNode> first = fields(left);
    List<SqlNode> second = fields(right);
    if (first.size() != second.size()) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH,
          "Cannot compare a list of %d with a list of %d".formatted(first.size(), second.size()),
          call);
    }
    int last = first.size() - 1;
    if (name.equals("=")) {
      return bind(
          "AND",
          IntStream.rangeClosed(0, last)
              .mapToObj(i -> compare(name, first.get(i), second.get(i)))
              .toList());
    }
    SqlNode test = compare(name, first.get(last), second.get(last));
    for (int i = last - 1; i >= 0; i--) {
      SqlNode tied = bind("AND", List.of(compare("=", first.get(i), second.get(i)), test));
      test = bind("OR", List.of(compare(name.substring(0, 1), first.get(i), second.get(i)), tied));
    }
    return test;
  }

  private SqlNode between(SqlBetweenOperator operator) {
    SqlNode test = bind("BETWEEN", expressions.rewrite(call.getOperandList()));
    if (operator.flag == SqlBetweenOperator.Flag.SYMMETRIC) {
      List<SqlNode> swapped = List.of(call.operand(0), call.operand(2), call.operand(1));
      test = bind("OR", List.of(test, bind("BETWEEN", expressions.rewrite(swapped))));
    }
    return negate(operator.isNegated(), test);
  }

  private SqlNode like(boolean anyCase) {
    List<SqlNode> operands = expressions.rewrite(call.getOperandList());
    if (anyCase) {
      operands.replaceAll(operand -> expressions.call("LOWER", operand, List.of(operand)));
    }
    return bind("LIKE", operands);
  }

  /** {@code opposite} says that the comparison stands for the negation of the one written. */
  private SqlNode any(String comparison, boolean opposite) {
    SqlNode left = call.operand(0);
    boolean equality = comparison.equals("=");
    if (isList(left) && !equality) {
      throw syntax.unsupported("Comparing a list of values in this way", call);
    }
    String test = opposite ? Calls.NOT + Folder.negated(comparison) : comparison;
    if (!(call.operand(1) instanceof SqlNodeList items)) {
      return anyRow(test, fields(left), call.operand(1));
    }
    SqlNode first = items.get(0);
    if (!call.isA(Set.of(SqlKind.IN, SqlKind.NOT_IN))
        && first.getKind() != SqlKind.UNNEST
        && items.size() == 1
        && expressions.typeOf(expressions.rewrite(first)).kind() == Kind.ARRAY) {
      first = Trees.at(first).call(SqlStdOperatorTable.UNNEST, first);
    }
    if (first.getKind() == SqlKind.UNNEST) {
      return equality
          ? new NestedRewriter(expressions).contains(left, (SqlCall) first)
          : anyRow(test, List.of(left), Trees.at(first).selectAll(first, null));
    }
    if (equality && !isList(left)) {
      return bind("IN", expressions.rewrite(Plans.concat(List.of(left), items)));
    }
    return bind(
        "OR",
        items.stream()
            .map(item -> equality ? compare("=", left, item) : compare(test, left, item))
            .toList());
  }

  private SqlNode anyRow(String test, List<SqlNode> values, SqlNode query) {
    return expressions.subquery(Operators.Use.ANY, test, expressions.rewrite(values), query, call);
  }

  /** LIKE ANY and LIKE ALL, over a list, an array or a query. A NOT applies to each pattern. */
  private SqlNode patterns() {
    SqlCall patterns = call.operand(1);
    boolean all = patterns.<SqlIdentifier>operand(0).getSimple().equalsIgnoreCase("ALL");
    SqlNodeList list = patterns.operand(1);
    SqlNode first = list.get(0);
    boolean array = first.getKind() == SqlKind.UNNEST;
    if (array && syntax.source(((SqlCall) first).operand(0)).sql().matches("\\[\\s*]")) {
      // An empty array has no type to compare with.
      return ExpressionRewriter.constant(all ? Expr.TRUE : Expr.FALSE, call);
    }
    if (!array && !(list.size() == 1 && first.isA(SqlKind.QUERY))) {
      List<SqlNode> tests = new ArrayList<>();
      for (SqlNode pattern : list) {
        List<SqlNode> operands = new ArrayList<>(call.getOperandList());
        operands.set(1, pattern);
        tests.add(
            expressions.rewrite(call.getOperator().createCall(call.getParserPosition(), operands)));
      }
      return bind(all ? "AND" : "OR", tests);
    }
    String name = call.getOperator().getName();
    if (call.operandCount() > 2 || name.endsWith("ILIKE")) {
      throw syntax.unsupported("ILIKE or ESCAPE over an array or a query", call);
    }
    // ALL holds where no pattern gives the opposite.
    return negate(
        all,
        anyRow(
            (all != name.startsWith(Calls.NOT) ? Calls.NOT : "") + "LIKE",
            List.of(call.<SqlNode>operand(0)),
            array ? Trees.at(first).selectAll(first, null) : first));
  }
}
