package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.compile.GroupLayout;
import dev.slotwise.exec.compile.Projector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates one worker's rows as far as that pays. It flushes its table rather than spilling it:
 * when it reaches its budget, and earlier if rows have stopped coming back to older groups. If a
 * whole table saved almost no rows, it passes rows on as one-row states for a while.
 */
public final class PartialAggregateOperator implements Operator {
  private static final int CACHED_GROUPS = 1 << 14;
  private static final int MOST_GROUPS = 1 << 19;
  private static final double FEWEST_RETURNS = 0.02;
  private static final double LEAST_REDUCTION = 1.25;

  /** How many times the rows of a useless table are passed on before the next try. */
  private static final int BYPASS_FACTOR = 64;

  private final GroupTable table;
  private final Projector asStates;
  private final StageContext stage;
  private final Slicer slicer = new Slicer();
  private final boolean copiesStrings;
  private final long enough;
  private boolean satisfied;
  private long rowsInTable;
  private long rowsToBypass;
  private boolean draining;

  /** The size of the last table, which the next would otherwise grow to step by step. */
  private int lastGroups;

  /**
   * Set after a useless table: the next may fill its budget, in case keys return in a long cycle.
   */
  private boolean patient;

  public PartialAggregateOperator(
      Step.PartialAggregate step, List<Type> input, StageContext stage) {
    int[] keys = step.keys().stream().mapToInt(Integer::intValue).toArray();
    GroupLayout layout =
        new GroupLayout(step.keys().stream().map(input::get).toList(), step.calls());
    this.stage = stage;
    this.enough = step.enough();
    this.table = new GroupTable(layout, keys, stage.budgets().operator() / 8, stage.environment());
    this.copiesStrings = layout.types().stream().anyMatch(type -> type.kind().isView());
    List<Expr> states = new ArrayList<>();
    step.keys().forEach(key -> states.add(new Expr.Column(key, input.get(key))));
    step.calls().forEach(call -> states.add(stateOfOneRow(call, input)));
    this.asStates = new Projector(states, stage.environment());
  }

  public static long workingBytes(Budgets budgets) {
    return budgets.operator();
  }

  private static Expr stateOfOneRow(AggregateCall call, List<Type> input) {
    Expr one = new Expr.Literal(1L, Type.INT64);
    if (call.argument() < 0) {
      return one;
    }
    Expr argument = new Expr.Column(call.argument(), input.get(call.argument()));
    return call.op() == AggregateCall.Op.COUNT
        ? Exprs.special(
            Expr.Form.CASE,
            Type.INT64,
            Exprs.special(Expr.Form.IS_NULL, Type.BOOL, argument),
            new Expr.Literal(0L, Type.INT64),
            one)
        : Exprs.cast(argument, call.type());
  }

  @Override
  public void push(Batch input) {
    slicer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    while (true) {
      if (draining) {
        Batch groups = table.drain();
        if (groups != null) {
          return groups;
        }
        draining = false;
      }
      if (!slicer.hasNext()) {
        return null;
      }
      if (rowsToBypass > 0) {
        Batch rows = slicer.nextRows(Batch.CAPACITY);
        rowsToBypass -= rows.count();
        return asStates.project(rows);
      }
      // Measuring strings takes a pass, which few groups with short strings do not need.
      boolean measured =
          copiesStrings
              && (rowsInTable < Batch.CAPACITY || table.bytes() > stage.budgets().batch());
      add(measured ? slicer.nextBytes(stage.budgets().batch()) : slicer.nextRows(Batch.CAPACITY));
    }
  }

  private void add(Batch rows) {
    int before = table.groupCount();
    if (before == 0) {
      table.expect(lastGroups);
    }
    table.add(rows);
    rowsInTable += rows.count();
    int groups = table.groupCount();
    satisfied |= groups >= enough;
    boolean full =
        groups >= MOST_GROUPS || (groups > 1 && table.bytes() > stage.budgets().operator() / 2);
    boolean stale =
        !patient
            && enough > MOST_GROUPS
            && groups >= CACHED_GROUPS
            && rows.count() >= 256
            && table.rowsBelow(before - 1, rows.count()) < FEWEST_RETURNS * rows.count();
    if (full || stale) {
      boolean useless = rowsInTable < LEAST_REDUCTION * groups;
      if (useless) {
        stage
            .notes()
            .accept("Partial aggregation saved few rows, so it was skipped for part of the input.");
        rowsToBypass = rowsInTable * (full ? BYPASS_FACTOR : BYPASS_FACTOR / 2);
      }
      patient = useless;
      lastGroups = groups;
      draining = true;
      rowsInTable = 0;
    }
  }

  @Override
  public void finish() {
    draining = true;
  }

  @Override
  public boolean isSatisfied() {
    return satisfied;
  }

  @Override
  public void close() {
    table.close();
    asStates.close();
  }
}
