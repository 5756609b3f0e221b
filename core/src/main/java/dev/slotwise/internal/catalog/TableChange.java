package dev.slotwise.internal.catalog;

import dev.slotwise.exec.store.Insertion;
import dev.slotwise.exec.store.MutableTable;
import dev.slotwise.exec.table.TableWriter;
import java.util.function.BooleanSupplier;

/** Rows on their way into a table, old or new. Nobody sees any of it before {@link #commit}. */
public final class TableChange implements AutoCloseable {
  private final Insertion insertion;
  private final BooleanSupplier publish;
  private final Runnable abandon;
  private boolean published;

  /**
   * @param publish runs once the rows are in the table, and returns whether they are wanted
   * @param abandon runs at the close, unless they were
   */
  TableChange(MutableTable table, BooleanSupplier publish, Runnable abandon) {
    this.insertion = table.newWriter();
    this.publish = publish;
    this.abandon = abandon;
  }

  public TableWriter writer() {
    return insertion;
  }

  /** Makes all rows visible at once, and returns their number. */
  public synchronized long commit() {
    long rows = insertion.commit();
    published = publish.getAsBoolean();
    return published ? rows : 0;
  }

  /** Discards whatever was not committed. */
  @Override
  public synchronized void close() {
    insertion.discard();
    if (!published) {
      abandon.run();
    }
  }
}
