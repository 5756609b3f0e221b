package dev.slotwise.planner.validate;

import static dev.slotwise.planner.validate.SqlNodes.select;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.NestedSyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnnestOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites the tables whose rows are values: UNNEST, and SELECT AS STRUCT or AS VALUE. */
final class ValueTables {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  /** The first value of the select list that stands for an UNNEST. The second is the offset. */
  static final class Elements extends Operators.Typed {
    Elements() {
      super("ELEMENTS", SqlKind.OTHER);
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      Type array = CalciteTypes.fromCalcite(validator.deriveType(scope, call.operand(0)));
      return CalciteTypes.toCalcite(NestedTypes.item(array, 0), validator.getTypeFactory());
    }
  }

  private final QueryRewriter queries;
  private final Syntax syntax;

  ValueTables(QueryRewriter queries) {
    this.queries = queries;
    this.syntax = queries.syntax;
  }

  /** Whether a FROM item is an UNNEST, or a path to an array from an item before it. */
  boolean isUnnest(SqlNode node, @Nullable Scope before) {
    if (Syntax.is(node, NestedSyntax.WITH_OFFSET) || node.getKind() == SqlKind.UNNEST) {
      return true;
    }
    if (node.getKind() == SqlKind.AS) {
      return isUnnest(((SqlCall) node).operand(0), before);
    }
    if (before == null || !(node instanceof SqlIdentifier path) || path.isSimple()) {
      return false;
    }
    for (Scope level : before.chain()) {
      List<Scope.Entry> first = level.find(List.of(), path.names.get(0));
      if (!level.find(path.names.subList(0, 1), path.names.get(1)).isEmpty()
          || (first.size() == 1
              && queries
                  .types()
                  .of(
                      new ExpressionRewriter(queries, level).reference(first.get(0), false, node),
                      level)
                  .kind()
                  .isNested())) {
        return true;
      }
    }
    return false;
  }

  FromRewriter.From unnest(SqlNode node, @Nullable Scope before) {
    boolean withOffset = Syntax.is(node, NestedSyntax.WITH_OFFSET);
    SqlNode aliased = withOffset ? ((SqlCall) node).operand(0) : node;
    List<SqlNode> parts =
        aliased.getKind() == SqlKind.AS ? ((SqlCall) aliased).getOperandList() : List.of(aliased);
    SqlNode table = parts.get(0);
    if (!isUnnest(table, before)) {
      throw syntax.error(
          SqlState.SYNTAX, "WITH OFFSET can follow only an UNNEST or a path to an array", table);
    }
    SqlNode array = table;
    boolean ordinality = false;
    if (table instanceof SqlCall call) {
      if (call.operandCount() != 1) {
        throw syntax.unsupported("UNNEST of several arrays", call);
      }
      array = call.operand(0);
      ordinality = ((SqlUnnestOperator) call.getOperator()).withOrdinality;
    }
    String alias =
        parts.size() > 1
            ? ((SqlIdentifier) parts.get(1)).getSimple()
            : table instanceof SqlIdentifier path ? Util.last(path.names) : "";
    List<String> columns = new ArrayList<>(List.of(alias));
    if (withOffset || ordinality) {
      columns.add(
          withOffset ? ((SqlCall) node).<SqlIdentifier>operand(1).getSimple() : "ordinality");
    }
    Scope scope = new Scope(before, List.of(), List.of());
    SqlNode elements =
        new Elements()
            .createCall(
                table.getParserPosition(),
                new NestedRewriter(new ExpressionRewriter(queries, scope)).unnested(array));
    SqlNode base =
        ExpressionRewriter.constant(Plans.integer(ordinality && !withOffset ? 1 : 0), table);
    SqlNode query =
        SqlStdOperatorTable.LATERAL.createCall(NOWHERE, select(List.of(elements, base), null));
    boolean renames = parts.size() > 2;
    return FromRewriter.item(
        new Scope.Item(
            "t" + syntax.offset(table),
            alias.isEmpty() ? List.of() : List.of(alias),
            renames ? queries.renamed(columns, Util.skip(parts, 2)) : columns,
            query,
            renames || ordinality ? null : queries.types().of(elements, scope)));
  }

  /** A FROM item, which is a table of values if its query says so. */
  FromRewriter.From item(
      QueryRewriter.Query query, String id, List<String> name, @Nullable Scope before) {
    if (!query.names().equals(List.of(Scope.VALUE))) {
      return FromRewriter.item(query, id, name);
    }
    return FromRewriter.item(
        new Scope.Item(
            id,
            name,
            List.of(name.isEmpty() ? "" : Util.last(name)),
            query.node(),
            queries.types().ofColumn(query.node(), 0, before)));
  }

  /** Applies the SELECT AS of a select, if it has one, to its rewritten query. */
  QueryRewriter.Query selectAs(SqlSelect select, QueryRewriter.Query query, @Nullable Scope outer) {
    SqlIdentifier word = NestedSyntax.selectAs(select);
    if (word == null) {
      return query;
    }
    if (word.getSimple().equalsIgnoreCase("VALUE")) {
      if (query.names().size() != 1) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "SELECT AS VALUE must have one column, not " + query.names().size(),
            word);
      }
      return new QueryRewriter.Query(query.node(), List.of(Scope.VALUE));
    }
    if (!word.getSimple().equalsIgnoreCase("STRUCT")) {
      throw syntax.error(
          SqlState.SYNTAX, "Syntax error: expected STRUCT or VALUE after SELECT AS", word);
    }
    FromRewriter.From from = FromRewriter.item(query, "v" + syntax.offset(word), List.of());
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(outer, from.items(), from.entries()));
    SqlNode row = new NestedRewriter(expressions).row(from.entries(), false, word);
    return new QueryRewriter.Query(select(List.of(row), from.node()), List.of(Scope.VALUE));
  }

  /** The query of a statement. If its rows are structs, their fields are its columns. */
  QueryRewriter.Query asColumns(QueryRewriter.Query query, SqlNode origin) {
    if (!query.names().equals(List.of(Scope.VALUE))) {
      return query;
    }
    FromRewriter.From from = item(query, "v", List.of(), null);
    if (from.entries().isEmpty()) {
      return new QueryRewriter.Query(query.node(), List.of(""));
    }
    ExpressionRewriter expressions =
        new ExpressionRewriter(queries, new Scope(null, from.items(), from.entries()));
    return new QueryRewriter.Query(
        select(
            from.entries().stream()
                .map(entry -> expressions.reference(entry, false, origin))
                .toList(),
            from.node()),
        from.entries().stream().map(Scope.Entry::name).toList());
  }
}
