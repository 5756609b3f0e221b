package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlVisitor;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.apache.calcite.util.Util;

/**
 * The operators that stand in for Calcite's. Calcite takes two calls to be the same when their
 * operators' names and their operands are, so a name holds all that a call means.
 */
final class Operators {
  private Operators() {}

  /** An operator that types its own calls, with no search for overloads. */
  abstract static class Typed extends SqlOperator {
    Typed(String name, SqlKind kind) {
      super(name, kind, 100, true, null, null, null);
    }

    @Override
    public SqlSyntax getSyntax() {
      return SqlSyntax.FUNCTION;
    }
  }

  /** An operator whose operand the enclosing query's checks and rewrites must not look into. */
  abstract static class Opaque extends Typed {
    Opaque(String name, SqlKind kind) {
      super(name, kind);
    }

    @Override
    public <R> void acceptCall(
        SqlVisitor<R> visitor,
        SqlCall call,
        boolean onlyExpressions,
        SqlBasicVisitor.ArgHandler<R> handler) {
      if (!onlyExpressions) {
        super.acceptCall(visitor, call, onlyExpressions, handler);
      }
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return validator.deriveType(scope, call.operand(0));
    }
  }

  /** A function, operator or form. {@code binder} serves validation, and then translation. */
  static final class Scalar extends Typed {
    final Function<List<Expr>, Expr> binder;

    Scalar(String name, Function<List<Expr>, Expr> binder) {
      super(name, SqlKind.OTHER);
      this.binder = binder;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return CalciteTypes.toCalcite(
          binder.apply(samples(validator, scope, call.getOperandList())).type(),
          validator.getTypeFactory());
    }
  }

  /** A column of an enclosing query, which is a constant to the query that reads it. */
  static final class Outer extends Opaque {
    final String item;
    final int column;
    final Supplier<QueryException> notGrouped;

    Outer(String item, int column, Supplier<QueryException> notGrouped) {
      super("OUTER " + item + " " + column, SqlKind.OTHER);
      this.item = item;
      this.column = column;
      this.notGrouped = notGrouped;
    }

    @Override
    public void validateCall(
        SqlCall call,
        SqlValidator validator,
        SqlValidatorScope scope,
        SqlValidatorScope operandScope) {
      deriveType(validator, scope, call);
    }
  }

  /** A value that WHERE computes once for each row, and that the select list reads again. */
  static final class Kept extends Typed {
    Kept(String id) {
      super(id, SqlKind.OTHER);
    }

    /** {@code sample} has the value's type. */
    static SqlNode read(String id, SqlNode sample) {
      return new Outer(id, 0, () -> new QueryException(SqlState.INTERNAL, id + " is not computed"))
          .createCall(sample.getParserPosition(), sample);
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return validator.deriveType(scope, call.operand(0));
    }
  }

  /** Wraps the query of a {@link Subquery}; its type is the query's row type. */
  static final class Query extends Opaque {
    Query() {
      super("QUERY", SqlKind.SCALAR_QUERY);
    }

    @Override
    public boolean argumentMustBeScalar(int ordinal) {
      return false;
    }
  }

  /** How a subquery is used. */
  enum Use {
    SCALAR,
    EXISTS,
    ARRAY,
    ANY
  }

  /**
   * A subquery. The operands are the values to compare, those that it captures, and a {@link
   * Query}.
   */
  static final class Subquery extends Typed {
    final Use use;
    final String comparison;
    final Place place;
    final String variables;
    final int captured;
    private final Calls calls;

    Subquery(Use use, String comparison, Calls calls, Place place, Variables variables) {
      super(comparison + use, SqlKind.OTHER);
      this.variables = variables.id;
      this.captured = variables.values.size();
      this.use = use;
      this.comparison = comparison;
      this.calls = calls;
      this.place = place;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      List<RelDataTypeField> fields =
          validator.deriveType(scope, Util.last(call.getOperandList())).getFieldList();
      List<Expr> left = samples(validator, scope, Util.skipLast(call.getOperandList()));
      for (int i = 0; i < left.size() - captured; i++) {
        List<Expr> pair = List.of(left.get(i), sample(i, fields.get(i).getType()));
        place.run(() -> calls.bind(comparison, pair));
      }
      Type type =
          use == Use.SCALAR || use == Use.ARRAY
              ? calls.coercion().settle(sample(0, fields.get(0).getType())).type()
              : Type.BOOL;
      return CalciteTypes.toCalcite(
          use == Use.ARRAY ? Type.array(type) : type, validator.getTypeFactory());
    }
  }

  /** An aggregate function. */
  static final class Aggregate extends SqlAggFunction {
    final AggregateFunction function;
    final Place place;

    Aggregate(AggregateFunction function, Place place) {
      super(
          function.name(),
          null,
          SqlKind.OTHER_FUNCTION,
          null,
          null,
          null,
          SqlFunctionCategory.SYSTEM,
          false,
          false,
          Optionality.FORBIDDEN);
      this.function = function;
      this.place = place;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return result(
          Exprs.types(samples(validator, scope.getOperandScope(call), call.getOperandList())),
          validator.getTypeFactory());
    }

    @Override
    public RelDataType inferReturnType(SqlOperatorBinding binding) {
      return result(
          binding.collectOperandTypes().stream().map(CalciteTypes::fromCalcite).toList(),
          binding.getTypeFactory());
    }

    private RelDataType result(List<Type> arguments, RelDataTypeFactory factory) {
      return CalciteTypes.toCalcite(place.run(() -> function.resultType(arguments)), factory);
    }
  }

  /** UNION, INTERSECT or EXCEPT. */
  static final class SetOperation extends SqlSetOperator {
    private final Place place;

    SetOperation(SqlSetOperator like, Place place) {
      super(like.getName(), like.getKind(), like.getLeftPrec(), like.isAll());
      this.place = place;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      RelDataType left = validator.deriveType(scope, call.operand(0));
      RelDataType right = validator.deriveType(scope, call.operand(1));
      RelDataTypeFactory.Builder row = validator.getTypeFactory().builder();
      for (RelDataTypeField field : left.getFieldList()) {
        int i = field.getIndex();
        List<Expr> pair =
            List.of(sample(i, field.getType()), sample(i, right.getFieldList().get(i).getType()));
        Type type =
            place.run(() -> Coercion.common(pair, "Column " + (i + 1) + " of " + getName()));
        row.add(field.getName(), CalciteTypes.toCalcite(type, validator.getTypeFactory()));
      }
      return row.build();
    }
  }

  /** Expressions that have the types of some operands, and their values where they are constant. */
  static List<Expr> samples(
      SqlValidator validator, SqlValidatorScope scope, List<SqlNode> operands) {
    List<Expr> samples = new ArrayList<>();
    for (SqlNode operand : operands) {
      RelDataType type = validator.deriveType(scope, operand);
      samples.add(
          operand instanceof Constant constant ? constant.expr() : sample(samples.size(), type));
    }
    return samples;
  }

  private static Expr sample(int position, RelDataType calciteType) {
    Type type = CalciteTypes.fromCalcite(calciteType);
    return type.equals(Coercion.UNTYPED) ? Coercion.NULL : new Expr.Column(position, type);
  }
}
