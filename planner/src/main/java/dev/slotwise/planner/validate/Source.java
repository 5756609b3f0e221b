package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;

/** What a FROM item reads, when that is not a query of the same text. */
final class Source extends AbstractTable {
  private final List<String> names;
  private final List<Type> types;
  private final Supplier<Bound> planner;

  /** {@code planner} gives a plan with new columns each time. */
  Source(List<String> names, List<Type> types, Supplier<Bound> planner) {
    this.names = names;
    this.types = types;
    this.planner = planner;
  }

  /** A source that is one operator, which defines all its columns. */
  static Source of(
      List<String> names,
      List<Type> types,
      PlanBuilder builder,
      Function<List<Expr.Column>, Node> leaf) {
    return new Source(
        names,
        types,
        () -> {
          List<Expr.Column> columns = builder.newColumns(types);
          return new Bound(leaf.apply(columns), List.copyOf(columns));
        });
  }

  List<String> names() {
    return names;
  }

  Bound plan() {
    return planner.get();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder row = factory.builder();
    for (int i = 0; i < types.size(); i++) {
      row.add(Scope.columnId(i), CalciteTypes.toCalcite(types.get(i), factory));
    }
    return row.build();
  }
}
