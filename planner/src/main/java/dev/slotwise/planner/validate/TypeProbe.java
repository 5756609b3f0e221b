package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.type.Type;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/**
 * Tells the type of a rewritten expression or query before Calcite has validated it, for the names
 * that depend on one: the fields of a struct. Our operators type their own calls, as they will
 * again.
 */
final class TypeProbe extends SqlValidatorImpl {
  private final QueryRewriter queries;

  /** FROM items and WITH queries, by the ids that Calcite knows them by. */
  private final Map<String, SqlNode> defined;

  private final IdentityHashMap<SqlNode, RelDataType> known = new IdentityHashMap<>();

  TypeProbe(QueryRewriter queries, Map<String, SqlNode> defined) {
    this(queries, defined, CalciteTypes.FACTORY);
  }

  private TypeProbe(QueryRewriter queries, Map<String, SqlNode> defined, CalciteTypes factory) {
    super(
        SqlOperatorTables.of(),
        new CalciteCatalogReader(
            CalciteSchema.createRootSchema(false, false), List.of(), factory, Binder.CONNECTION),
        factory,
        Config.DEFAULT);
    this.queries = queries;
    this.defined = defined;
  }

  Type of(SqlNode expression, Scope scope) {
    define(scope);
    return CalciteTypes.fromCalcite(deriveType(getEmptyScope(), expression));
  }

  Type ofColumn(SqlNode query, int column, @Nullable Scope scope) {
    define(scope);
    return CalciteTypes.fromCalcite(
        deriveType(getEmptyScope(), query).getFieldList().get(column).getType());
  }

  @Override
  public RelDataType deriveType(SqlValidatorScope scope, SqlNode node) {
    RelDataType type = known.get(node);
    if (type == null) {
      type = derive(scope, node);
      known.put(node, type);
    }
    return type;
  }

  private RelDataType derive(SqlValidatorScope scope, SqlNode node) {
    if (node instanceof SqlLiteral literal) {
      return literal.createSqlType(typeFactory);
    }
    if (node instanceof SqlIdentifier name) {
      Source source = queries.tables().get(name.names.get(0));
      RelDataType row =
          source != null
              ? source.getRowType(typeFactory)
              : deriveType(scope, requireNonNull(defined.get(name.names.get(0))));
      return name.isSimple()
          ? row
          : row.getFieldList().get(Scope.columnPosition(name.names.get(1))).getType();
    }
    if (node instanceof SqlWith with) {
      return deriveType(scope, with.body);
    }
    if (node instanceof SqlSelect select) {
      define(select.getFrom());
      RelDataTypeFactory.Builder row = typeFactory.builder();
      for (SqlNode item : select.getSelectList()) {
        row.add(Scope.columnId(row.getFieldCount()), deriveType(scope, item));
      }
      return row.build();
    }
    SqlCall call = (SqlCall) node;
    return call.getKind() == SqlKind.AS || call.getKind() == SqlKind.LATERAL
        ? deriveType(scope, call.operand(0))
        : call.getOperator().deriveType(this, scope, call);
  }

  private void define(@Nullable Scope scope) {
    for (Scope level = scope; level != null; level = level.parent) {
      level.items.forEach(item -> defined.put(item.id(), item.table()));
    }
  }

  private void define(@Nullable SqlNode from) {
    if (from instanceof SqlJoin join) {
      define(join.getLeft());
      define(join.getRight());
    } else if (from instanceof SqlCall as && as.getKind() == SqlKind.AS) {
      defined.put(as.<SqlIdentifier>operand(1).getSimple(), as.operand(0));
    }
  }
}
