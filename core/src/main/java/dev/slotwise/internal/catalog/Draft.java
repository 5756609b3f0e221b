package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.Merge;
import dev.slotwise.exec.store.StoredTable;
import java.util.function.UnaryOperator;

/**
 * One transaction's view of a database: the state at its start, and what it has made of that. Safe
 * across threads.
 */
final class Draft implements Branch {
  private final Database database;
  private final CatalogState base;
  private final boolean readOnly;
  private CatalogState working;
  private boolean ended;

  Draft(Database database, boolean readOnly) {
    this.database = database;
    this.readOnly = readOnly;
    this.base = database.snapshot();
    this.working = base;
    working.retain();
  }

  @Override
  public synchronized CatalogState snapshot() {
    checkActive();
    working.retain();
    return working;
  }

  /** Throws unless the transaction can still take a change. */
  synchronized void checkWritable() {
    checkActive();
    if (readOnly) {
      throw new QueryException(
          SqlState.READ_ONLY_TRANSACTION, "A read-only transaction cannot change the database");
    }
  }

  @Override
  public synchronized void update(UnaryOperator<CatalogState> change) {
    checkWritable();
    CatalogState before = working;
    moveTo(change.apply(before));
    for (Difference<Member> changed : Difference.ofMembers(before, working)) {
      if (changed.after() instanceof Member.Stored stored) {
        mergeAdded(stored.table());
      }
    }
  }

  private void moveTo(CatalogState next) {
    CatalogState before = working;
    next.retain();
    working = next;
    before.release();
  }

  /** Nobody else can merge the segments that many small statements have added. */
  private void mergeAdded(StoredTable table) {
    try (Merge merge = Merge.nextOfAdded(table, base.table(table.id()))) {
      if (merge != null) {
        merge.runHere();
        moveTo(working.withTable(table.id(), merge::applyTo));
      }
    } catch (QueryException noRoom) {
      // The rows are safe as they are, so a lack of memory or disk must not fail the statement.
    }
  }

  /** Makes the changes part of the database, or throws. Either way it must still be closed. */
  synchronized void commit() {
    checkActive();
    if (!working.equals(base)) {
      for (Difference<Member> changed : Difference.ofMembers(base, working)) {
        if (changed.after() instanceof Member.Stored stored) {
          stored.table().fileSegments();
        }
      }
      database.update(latest -> new Rebase(base, working, latest).result());
    }
  }

  synchronized void close() {
    if (!ended) {
      ended = true;
      working.release();
      base.release();
    }
  }

  private void checkActive() {
    if (ended) {
      throw new QueryException(
          SqlState.INVALID_TRANSACTION_STATE,
          "The transaction ended before the statement did, so the statement has no effect");
    }
  }
}
