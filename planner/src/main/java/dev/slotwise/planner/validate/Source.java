package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;

/** What a FROM item reads, when that is not a query of the same text. */
final class Source extends AbstractTable {
  private final List<String> names;
  private final List<Type> types;
  private final Supplier<Bound> planner;

  /** The positions of the columns that Calcite sees; null for all. */
  private final @Nullable BitSet shown;

  private @Nullable RelDataType rowType;

  /** {@code planner} gives a plan with new columns each time. */
  Source(List<String> names, List<Type> types, Supplier<Bound> planner) {
    this(names, types, planner, null);
  }

  private Source(
      List<String> names, List<Type> types, Supplier<Bound> planner, @Nullable BitSet shown) {
    this.names = names;
    this.types = types;
    this.planner = planner;
    this.shown = shown;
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

  /** This source with only some columns, which keep their ids. A row needs at least one. */
  Source showing(BitSet positions) {
    BitSet kept = (BitSet) positions.clone();
    if (kept.isEmpty()) {
      kept.set(0);
    }
    return new Source(names, types, planner, kept);
  }

  /** A plan whose values are the columns that Calcite sees. */
  Bound plan() {
    Bound all = planner.get();
    List<Expr> values = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      if (isShown(i)) {
        values.add(all.values().get(i));
      }
    }
    return new Bound(all.node(), values);
  }

  /** The values of a {@link #plan} by their columns' positions, with null where one is hidden. */
  List<@Nullable Expr> byPosition(List<Expr> values) {
    List<@Nullable Expr> all = new ArrayList<>();
    Iterator<Expr> next = values.iterator();
    for (int i = 0; i < types.size(); i++) {
      all.add(isShown(i) ? next.next() : null);
    }
    return all;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    if (rowType == null) {
      RelDataTypeFactory.Builder row = factory.builder();
      for (int i = 0; i < types.size(); i++) {
        if (isShown(i)) {
          row.add(Scope.columnId(i), CalciteTypes.toCalcite(types.get(i), factory));
        }
      }
      rowType = row.build();
    }
    return rowType;
  }

  private boolean isShown(int position) {
    return shown == null || shown.get(position);
  }
}
