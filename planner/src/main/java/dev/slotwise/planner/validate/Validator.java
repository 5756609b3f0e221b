package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.parse.Syntax;
import org.apache.calcite.config.NullCollation;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.runtime.Resources;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidatorException;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/** Calcite's validator, which checks types and grouping, with its errors in our words. */
final class Validator extends SqlValidatorImpl {
  private static final Config CONFIG =
      Config.DEFAULT
          .withIdentifierExpansion(true)
          .withCallRewrite(false)
          .withTypeCoercionEnabled(false)
          .withDefaultNullCollation(NullCollation.LOW);

  /** The only operators of Calcite's that a rewritten query has and that are looked up by name. */
  private static final SqlOperatorTable OPERATORS =
      SqlOperatorTables.of(
          SqlStdOperatorTable.DESC,
          SqlStdOperatorTable.NULLS_FIRST,
          SqlStdOperatorTable.NULLS_LAST,
          SqlStdOperatorTable.ROW,
          SqlStdOperatorTable.GROUPING_SETS);

  private final Syntax syntax;

  Validator(Syntax syntax, CalciteCatalogReader catalog) {
    super(OPERATORS, catalog, catalog.getTypeFactory(), CONFIG);
    this.syntax = syntax;
  }

  static boolean hasAggregate(SqlNode node) {
    return node instanceof SqlCall call
        && !(call.getOperator() instanceof Operators.Opaque)
        && (call.getOperator().isAggregator()
            || call.getOperandList().stream().anyMatch(Validator::hasAggregate));
  }

  @Override
  public CalciteContextException newValidationError(
      SqlNode node, Resources.ExInst<SqlValidatorException> error) {
    String message = error.str();
    if (message.contains("is not being grouped")) {
      throw NameErrors.notGrouped(syntax, syntax.source(node).sql(), node);
    }
    if (message.contains("is not in the select clause")) {
      message = "With DISTINCT, ORDER BY can use only what the select list has";
    }
    throw syntax.error(SqlState.INVALID_STATEMENT, message, node);
  }

  /** Every name in a rewritten query is qualified already, and no alias is left to expand. */
  @Override
  public SqlNode expand(SqlNode expression, SqlValidatorScope scope) {
    return expression;
  }

  /** Parameters and NULLs get their types from our operators. */
  @Override
  protected void inferUnknownTypes(
      RelDataType inferredType, SqlValidatorScope scope, SqlNode node) {}
}
