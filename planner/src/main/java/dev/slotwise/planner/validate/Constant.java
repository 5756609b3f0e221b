package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * An expression that reads no column, already typed and folded. Calcite sees a literal whose value
 * it has no way to read, round or pad.
 */
final class Constant extends SqlLiteral {
  private final Expr expr;

  Constant(Expr expr, SqlParserPos pos) {
    super(true, SqlTypeName.BOOLEAN, pos);
    this.expr = expr;
  }

  Expr expr() {
    return expr;
  }

  @Override
  public RelDataType createSqlType(RelDataTypeFactory factory) {
    return CalciteTypes.toCalcite(expr.type(), factory);
  }

  @Override
  public Constant clone(SqlParserPos position) {
    return new Constant(expr, position);
  }

  @Override
  public boolean equalsDeep(@Nullable SqlNode other, Litmus litmus) {
    return litmus.check(
        other instanceof Constant that && expr.equals(that.expr), "{} != {}", this, other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant that && expr.equals(that.expr);
  }

  @Override
  public int hashCode() {
    return expr.hashCode();
  }
}
