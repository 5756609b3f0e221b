package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.aggregate.GroupNumbers;
import dev.slotwise.exec.operator.sort.RowOrder;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops rows that N others of their group are known to come before. It holds no rows, only the
 * prefixes of each group's best sort keys, so it can forget its groups whenever they are too many,
 * and stand aside for a while when it drops little.
 */
public final class TopPerGroupOperator implements Operator {
  private static final int MOST_GROUPS = 1 << 17;
  private static final int TRIAL_ROWS = 64 * Batch.CAPACITY;
  private static final double MOST_KEPT = 0.7;
  private static final int BYPASS_FACTOR = 16;

  private final int wanted;
  private final boolean dense;
  private final Budgets budgets;
  private final int mostGroups;
  private final GroupNumbers groups;
  private final RowOrder order;
  private final Slicer slicer = new Slicer();
  private final long[] prefixes = new long[Batch.CAPACITY];
  private final int[] kept = new int[Batch.CAPACITY];

  /** For each group, its least prefixes in descending order, so that the first is the bar. */
  private final Buffer best;

  private int tracked;
  private long rowsTried;
  private long rowsKept;
  private long rowsToBypass;

  public TopPerGroupOperator(Step.TopPerGroup step, List<Type> types, StageContext stage) {
    this.wanted = step.count();
    this.dense = step.dense();
    this.budgets = stage.budgets();
    this.mostGroups =
        (int) Math.max(1, Math.min(MOST_GROUPS, budgets.operator() / 4 / (8L * wanted)));
    this.groups = new GroupNumbers(types, step.keys(), stage.environment());
    this.order = new RowOrder(step.order());
    this.best = new Buffer(stage.account());
  }

  @Override
  public void push(Batch input) {
    slicer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    if (!slicer.hasNext()) {
      return null;
    }
    if (rowsToBypass > 0) {
      Batch rows = slicer.nextRows(Batch.CAPACITY);
      rowsToBypass -= rows.count();
      return rows;
    }
    Batch rows = slicer.nextBytes(budgets.batch());
    Batch result = rows.select(kept, filter(rows));
    rowsTried += rows.count();
    rowsKept += result.count();
    if (groups.count() > mostGroups || groups.bytes() > budgets.operator() / 4) {
      groups.clear();
      tracked = 0;
    }
    if (rowsTried >= TRIAL_ROWS) {
      rowsToBypass = rowsKept > MOST_KEPT * rowsTried ? BYPASS_FACTOR * rowsTried : 0;
      rowsTried = 0;
      rowsKept = 0;
    }
    return result;
  }

  /** All rows raise the bars before any is judged, which matters where groups come clustered. */
  private int filter(Batch rows) {
    int[] positions = rows.positions();
    int[] numbers = groups.of(rows);
    order.prefixes(rows.columns(), positions, rows.count(), prefixes);
    long bars = track(Math.min(groups.count(), mostGroups));
    long stride = 8L * wanted;
    for (int i = 0; i < rows.count(); i++) {
      long bar = bars + stride * numbers[i];
      if (numbers[i] < tracked && prefixes[i] < OffHeap.getLong(bar)) {
        insert(bar, prefixes[i]);
      }
    }
    int count = 0;
    for (int i = 0; i < rows.count(); i++) {
      kept[count] = positions[i];
      count +=
          numbers[i] >= tracked || prefixes[i] <= OffHeap.getLong(bars + stride * numbers[i])
              ? 1
              : 0;
    }
    return count;
  }

  private long track(int count) {
    long stride = 8L * wanted;
    if (count * stride > best.size()) {
      best.grow(Math.min(2L * count, mostGroups) * stride, tracked * stride);
    }
    for (long at = tracked * stride; at < count * stride; at += 8) {
      OffHeap.putLong(best.address() + at, Long.MAX_VALUE);
    }
    tracked = count;
    return best.address();
  }

  private void insert(long bar, long prefix) {
    long last = bar + 8L * (wanted - 1);
    for (long at = bar; dense && at <= last; at += 8) {
      if (OffHeap.getLong(at) == prefix) {
        return;
      }
    }
    long hole = bar;
    for (; hole < last && OffHeap.getLong(hole + 8) > prefix; hole += 8) {
      OffHeap.putLong(hole, OffHeap.getLong(hole + 8));
    }
    OffHeap.putLong(hole, prefix);
  }

  @Override
  public void close() {
    groups.close();
    best.close();
  }
}
