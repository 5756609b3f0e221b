package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops the rows that cannot be among a worker's first N. From time to time it sorts what it has
 * kept, and the Nth row becomes the bar for later ones. If N rows do not fit its budget it passes
 * everything on, and the sort after it spills.
 */
public final class TopNOperator implements Operator {
  private static final int MOST_KEPT = 1 << 16;

  private final int wanted;
  private final RowOrder order;
  private final Budgets budgets;
  private final @Nullable SharedBar shared;
  private final Slicer slicer = new Slicer();
  private final long[] prefixes = new long[Batch.CAPACITY];
  private final int[] passed = new int[Batch.CAPACITY];
  private SortedRows kept;
  private SortedRows spare;

  /** Whether row {@code wanted - 1} of the kept rows is the bar. */
  private boolean hasBar;

  private long barPrefix;
  private boolean passing;
  private int returned;

  public TopNOperator(
      List<Type> types,
      List<SortKey> keys,
      long wanted,
      @Nullable SharedBar shared,
      StageContext stage) {
    this.shared = shared;
    this.wanted = (int) Math.max(1, Math.min(wanted, MOST_KEPT));
    this.passing = wanted > MOST_KEPT;
    this.order = new RowOrder(keys);
    this.budgets = stage.budgets();
    this.kept = new SortedRows(types, keys, stage.account());
    this.spare = new SortedRows(types, keys, stage.account());
  }

  public static long workingBytes(Budgets budgets) {
    return budgets.operator();
  }

  @Override
  public void push(Batch input) {
    slicer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    while (!passing && slicer.hasNext()) {
      Batch rows = slicer.nextBytes(budgets.batch());
      kept.rows.append(hasBar ? beforeBar(rows) : rows);
      if (kept.rows.count() >= 2 * wanted + 256 || kept.rows.dataBytes() > budgets.operator() / 4) {
        trim();
        passing = kept.rows.dataBytes() > budgets.operator() / 8;
      }
    }
    if (passing && returned < kept.rows.count()) {
      Batch batch = kept.rows.batch(returned);
      returned += batch.count();
      return batch;
    }
    return slicer.hasNext() ? slicer.nextRows(Batch.CAPACITY) : null;
  }

  private Batch beforeBar(Batch rows) {
    int[] positions = rows.positions();
    order.prefixes(rows.columns(), positions, rows.count(), prefixes);
    Vector[] bar = kept.rows.vectors();
    int count = 0;
    for (int i = 0; i < rows.count(); i++) {
      if (prefixes[i] < barPrefix
          || (prefixes[i] == barPrefix
              && order.compare(rows.columns(), positions[i], bar, wanted - 1) < 0)) {
        passed[count++] = positions[i];
      }
    }
    return rows.select(passed, count);
  }

  private void trim() {
    if (kept.rows.count() <= wanted) {
      return;
    }
    Task sorting = kept.sort();
    while (!sorting.step()) {
      // The rows are few enough to sort in one turn.
    }
    spare.rows.clear();
    for (int from = 0; from < wanted; from += Batch.CAPACITY) {
      spare.rows.append(kept.read(from, Math.min(Batch.CAPACITY, wanted - from)));
    }
    SortedRows best = spare;
    spare = kept;
    kept = best;
    order.prefixes(kept.rows.vectors(), new int[] {wanted - 1}, 1, prefixes);
    barPrefix = prefixes[0];
    hasBar = true;
    if (shared != null) {
      shared.lower(barPrefix);
    }
  }

  @Override
  public void finish() {
    if (!passing) {
      trim();
      passing = true;
    }
  }

  @Override
  public void close() {
    kept.close();
    spare.close();
  }
}
