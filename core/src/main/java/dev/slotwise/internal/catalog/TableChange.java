package dev.slotwise.internal.catalog;

import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.exec.store.RowEdit;
import dev.slotwise.exec.store.RowWriter;
import dev.slotwise.exec.table.TableWriter;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;

/** Rows on their way into or out of a table. Nobody sees any of it before {@link #commit}. */
public final class TableChange implements AutoCloseable {
  private final RowWriter writer;
  private final Branch branch;
  private final BiFunction<CatalogState, RowEdit, CatalogState> apply;
  private RowCounts counts = RowCounts.NONE;

  /** {@code apply} puts the rows into the latest state, which it returns if they are not wanted. */
  TableChange(
      RowWriter writer, Branch branch, BiFunction<CatalogState, RowEdit, CatalogState> apply) {
    this.writer = writer;
    this.branch = branch;
    this.apply = apply;
  }

  public TableWriter writer() {
    return writer;
  }

  /**
   * Makes the whole change at once, in the transaction if the statement has one, and returns the
   * number of rows. Every part of the writer must have finished.
   */
  public synchronized long commit() {
    RowEdit edit = writer.edit();
    AtomicBoolean changed = new AtomicBoolean();
    branch.update(
        state -> {
          CatalogState after = apply.apply(state, edit);
          changed.set(!after.equals(state));
          return after;
        });
    counts = changed.get() ? writer.counts() : RowCounts.NONE;
    return counts.total();
  }

  /** What the commit did. */
  public synchronized RowCounts counts() {
    return counts;
  }

  /** Discards whatever was not committed. */
  @Override
  public synchronized void close() {
    writer.close();
  }
}
