package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.store.ColumnDefault;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.typing.Calls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Rewrites the values that are stored in columns, their defaults among them. One statement's. */
final class ColumnValues {
  private final Calls calls;
  private final Sources sources;
  private final Map<TableColumn, Constant> constantDefaults = new HashMap<>();
  private final Map<ColumnDefault, SqlNode> parsedDefaults = new HashMap<>();

  ColumnValues(Calls calls, Sources sources) {
    this.calls = calls;
    this.sources = sources;
  }

  /** A parsed cell of VALUES, which may be the word DEFAULT. That is not reserved. */
  SqlNode cell(ExpressionRewriter expressions, SqlNode parsed, TableColumn column) {
    return parsed instanceof SqlIdentifier
            && expressions.syntax.source(parsed).sql().equalsIgnoreCase("DEFAULT")
        ? defaultOf(column)
        : assigned(expressions, parsed, column.field());
  }

  /** Rewrites a parsed value, and converts it to the type of what it is stored in. */
  static SqlNode assigned(ExpressionRewriter expressions, SqlNode parsed, Field target) {
    return converted(expressions, ofOneRow(expressions, parsed), parsed, target);
  }

  static SqlNode converted(
      ExpressionRewriter expressions, SqlNode rewritten, SqlNode origin, Field target) {
    return expressions.call(
        "ASSIGN " + target.type(),
        origin,
        List.of(new ExactNumbers(expressions).storedAs(target.type(), rewritten)),
        a -> expressions.calls.coercion().assign(a.get(0), target));
  }

  /** Rewrites an expression that is evaluated for each row by itself. */
  static SqlNode ofOneRow(ExpressionRewriter expressions, SqlNode parsed) {
    SqlNode value = WindowOperator.requireNone(expressions.rewrite(parsed));
    if (Validator.hasAggregate(value)) {
      throw expressions.syntax.error(
          SqlState.INVALID_STATEMENT, "Here an aggregate must be inside a subquery", parsed);
    }
    return value;
  }

  /** Has the literals in a rewritten query's select list keep their digits in DECIMAL columns. */
  void keepDigits(Syntax syntax, SqlNode query, List<TableColumn> targets) {
    // A literal that is a grouping key must stay equal to it.
    if (query instanceof SqlSelect select
        && select.getGroup() == null
        && select.getSelectList().size() == targets.size()) {
      ExactNumbers numbers = new ExactNumbers(withoutTables(syntax));
      for (int i = 0; i < targets.size(); i++) {
        SqlCall aliased = (SqlCall) select.getSelectList().get(i);
        aliased.setOperand(0, numbers.storedAs(targets.get(i).type(), aliased.operand(0)));
      }
    }
  }

  /** A column's default, or NULL. It reads no FROM item, so it may stand in any query. */
  SqlNode defaultOf(TableColumn column) {
    ColumnDefault written = column.defaultValue();
    if (written == null) {
      return new Constant(new Expr.Literal(null, column.field().type()), SqlParserPos.ZERO);
    }
    SqlNode value = constantDefaults.get(column);
    if (value != null) {
      return value;
    }
    Syntax syntax = new Syntax(SqlText.of(written.sql(), Dialect.valueOf(written.dialect())));
    try {
      value =
          assigned(
              withoutTables(syntax),
              parsedDefaults.computeIfAbsent(written, unused -> syntax.parseExpression()),
              column.field());
    } catch (QueryException e) {
      throw new QueryException(
          e.state(),
          "The default of column %s cannot be used. %s"
              .formatted(column.field().name(), e.getMessage()),
          e);
    }
    if (value instanceof Constant constant) {
      constantDefaults.put(column, constant);
    }
    return value;
  }

  private ExpressionRewriter withoutTables(Syntax syntax) {
    return new ExpressionRewriter(
        new QueryRewriter(syntax, calls, sources), new Scope(null, List.of(), List.of()));
  }

  /**
   * A rewritten expression that needs no plan around it: constants, and calls such as RAND() that
   * are not made constant only because each evaluation differs. Null for any other.
   */
  static @Nullable Expr direct(SqlNode rewritten) {
    if (rewritten instanceof Constant constant) {
      return constant.expr();
    }
    if (!(rewritten instanceof SqlCall call
        && call.getOperator() instanceof Operators.Scalar scalar
        && !Calls.repeatsFirstOperand(scalar.getName().split(" at ", -1)[0]))) {
      return null;
    }
    List<Expr> operands = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      Expr value = direct(operand);
      if (value == null) {
        return null;
      }
      operands.add(value);
    }
    return scalar.binder.apply(operands);
  }
}
