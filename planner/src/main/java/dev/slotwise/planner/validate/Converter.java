package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.slotwise.exec.expr.Expr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Calcite's converter, made to leave our operators, subqueries and FROM items recognisable. */
final class Converter extends SqlToRelConverter {
  private static final Config CONFIG =
      config()
          .withExpand(false)
          .withTrimUnusedFields(false)
          .withRemoveSortInSubQuery(false)
          .withRelBuilderConfigTransform(
              c ->
                  c.withSimplify(false)
                      .withBloat(-1)
                      .withPushJoinCondition(false)
                      .withSimplifyValues(false));

  private static final RexBuilder REX_BUILDER = new RexBuilder(CalciteTypes.FACTORY);

  /** An operator that holds something for {@link RelTranslator}, and equals no other. */
  static final class Holder extends Operators.Typed {
    final Object content;

    Holder(int serial, Object content) {
      super("$" + serial, SqlKind.OTHER);
      this.content = content;
    }
  }

  /** The content of the {@link Holder} of a subquery. */
  record ConvertedSubquery(Operators.Subquery operator, RelNode query) {}

  /** Marks a FROM item, so that {@link Operators.Outer} can find its columns. */
  static final class FromItem extends SingleRel {
    final String item;

    FromItem(RelNode input, String item) {
      super(input.getCluster(), input.getTraitSet(), input);
      this.item = item;
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
      return new FromItem(sole(inputs), item);
    }
  }

  /** As Calcite's Aggregate, but a grouping set may occur twice. */
  static final class Grouped extends SingleRel {
    final ImmutableBitSet keys;
    final List<ImmutableBitSet> sets;
    final List<AggregateCall> calls;

    Grouped(
        RelNode input,
        ImmutableBitSet keys,
        List<ImmutableBitSet> sets,
        List<AggregateCall> calls) {
      super(input.getCluster(), input.getTraitSet(), input);
      this.keys = keys;
      this.sets = sets;
      this.calls = List.copyOf(calls);
      rowType =
          Aggregate.deriveRowType(
              getCluster().getTypeFactory(), input.getRowType(), false, keys, sets, calls);
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
      return new Grouped(sole(inputs), keys, sets, calls);
    }
  }

  private final Validator types;
  private final Map<Expr, RexNode> constants = new HashMap<>();
  private final IdentityHashMap<SqlNode, RelRoot> withQueries = new IdentityHashMap<>();
  private int serial;

  Converter(Validator validator, CalciteCatalogReader catalog) {
    super(
        (rowType, sql, schemaPath, viewPath) -> {
          throw new IllegalStateException("views reach Calcite as tables");
        },
        validator,
        catalog,
        RelOptCluster.create(new HepPlanner(HepProgram.builder().build()), REX_BUILDER),
        call -> null,
        CONFIG);
    this.types = validator;
  }

  RelNode convert(SqlNode validated) {
    return convertQueryRecursive(validated, false, null).rel;
  }

  /** Converts each query once and in order, so that a chain of them does not deepen the stack. */
  @Override
  public RelRoot convertWith(SqlWith with, boolean top) {
    for (SqlNode item : with.withList) {
      SqlNode query = ((SqlWithItem) item).query;
      withQueries.put(query, convertQueryRecursive(query, false, null));
    }
    return super.convertWith(with, top);
  }

  @Override
  protected RelRoot convertQueryRecursive(
      SqlNode query, boolean top, @Nullable RelDataType target) {
    RelRoot known = withQueries.get(query);
    return known != null ? known : super.convertQueryRecursive(query, top, target);
  }

  @Override
  protected void convertFrom(
      Blackboard board, @Nullable SqlNode from, @Nullable List<String> fieldNames) {
    super.convertFrom(board, from, fieldNames);
    if (from instanceof SqlCall as && as.getKind() == SqlKind.AS) {
      board.setRoot(
          new FromItem(requireNonNull(board.root), as.<SqlIdentifier>operand(1).getSimple()), true);
    }
  }

  /** Calcite would search both sides for correlations, of which it is shown none. */
  @Override
  protected RelNode createJoin(
      Blackboard board, RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    return LogicalJoin.create(left, right, List.of(), condition, Set.of(), type);
  }

  @Override
  protected RelNode createAggregate(
      Blackboard board,
      ImmutableBitSet keys,
      ImmutableList<ImmutableBitSet> sets,
      List<AggregateCall> calls) {
    return new Grouped(requireNonNull(board.root), keys, sets, calls);
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard board) {
    if (node instanceof Constant constant) {
      return constants.computeIfAbsent(
          constant.expr(),
          expr ->
              rexBuilder.makeCall(
                  constant.createSqlType(typeFactory), new Holder(serial++, expr), List.of()));
    }
    if (!(node instanceof SqlCall call)) {
      return null;
    }
    SqlOperator operator = call.getOperator();
    List<SqlNode> operands = call.getOperandList();
    if (call.getKind() == SqlKind.AS) {
      return board.convertExpression(operands.get(0));
    }
    if (operator instanceof Operators.Subquery subquery) {
      RelNode query = convert(((SqlCall) Util.last(operands)).operand(0));
      operator = new Holder(serial++, new ConvertedSubquery(subquery, query));
      operands = Util.skipLast(operands);
    } else if (operator instanceof Operators.Outer) {
      operands = List.of();
    }
    List<RexNode> converted = new ArrayList<>();
    for (SqlNode operand : operands) {
      converted.add(board.convertExpression(operand));
    }
    return rexBuilder.makeCall(types.deriveType(board.scope, call), operator, converted);
  }
}
