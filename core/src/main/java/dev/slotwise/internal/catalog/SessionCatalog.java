package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.planner.catalog.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session's temporary objects, and its transaction if one is open. Safe across threads. */
public final class SessionCatalog {
  /** Where a statement reads and writes. */
  record Branches(Branch shared, Branch temporary) {}

  private record Transaction(Draft shared, Draft temporary) {}

  private final Database database;
  private final Database temporary;
  private @Nullable Transaction transaction;
  private boolean autoCommit = true;
  private boolean closed;

  public SessionCatalog(Database database) {
    this.database = database;
    this.temporary = database.newTemporary();
  }

  /** Starts a transaction, whose snapshot is taken now. */
  public synchronized void begin(boolean readOnly) {
    checkOpen();
    if (transaction != null) {
      throw new QueryException(
          SqlState.ACTIVE_TRANSACTION, "A transaction is open already. COMMIT or ROLLBACK first.");
    }
    Draft own = new Draft(temporary, false);
    transaction = new Transaction(new Draft(database, readOnly), own);
  }

  /** Ends the transaction. If this throws, it has been rolled back. */
  public synchronized void commit() {
    end(true);
  }

  public synchronized void rollback() {
    end(false);
  }

  /** A commit that loses the race with a close must not pass for one with nothing to do. */
  private void checkOpen() {
    if (closed) {
      throw new QueryException(SqlState.CLOSED, "The session is closed");
    }
  }

  private void end(boolean keep) {
    checkOpen();
    Transaction ending = transaction;
    if (ending == null) {
      if (autoCommit) {
        throw new QueryException(
            SqlState.NO_ACTIVE_TRANSACTION,
            "There is no transaction to %s. BEGIN starts one."
                .formatted(keep ? "commit" : "roll back"));
      }
      return;
    }
    transaction = null;
    try {
      if (keep) {
        ending.shared.commit();
        ending.temporary.commit();
      }
    } finally {
      ending.shared.close();
      ending.temporary.close();
    }
  }

  public synchronized boolean inTransaction() {
    return transaction != null;
  }

  public synchronized boolean isAutoCommit() {
    return autoCommit;
  }

  /**
   * While it is off, a statement that uses the catalog starts a transaction if none is open, and
   * ending one that is not open does nothing. Turning it on commits.
   */
  public synchronized void setAutoCommit(boolean on) {
    if (on && !autoCommit) {
      commit();
    }
    autoCommit = on;
  }

  /** Rolls back, and drops the temporary objects. */
  public synchronized void close() {
    if (transaction != null) {
      rollback();
    }
    closed = true;
    temporary.close();
  }

  /** For a statement that {@code runs}, or is only described. */
  synchronized Branches branches(boolean runs) {
    // Otherwise a statement of a transaction that the close rolled back would commit by itself.
    checkOpen();
    if (transaction == null && runs && !autoCommit) {
      begin(false);
    }
    return transaction == null
        ? new Branches(database, temporary)
        : new Branches(transaction.shared, transaction.temporary);
  }

  StoredTable newTable(Name name, List<TableColumn> columns, boolean isTemporary) {
    return (isTemporary ? temporary : database).newTable(name, columns);
  }

  /** The datasets as the session's next statement would see them. */
  public List<Listing> list() {
    return list(branches(false).shared);
  }

  /** The temporary objects, as those of the default dataset. */
  public List<Listing> listTemporary() {
    return list(branches(false).temporary);
  }

  private static List<Listing> list(Branch branch) {
    CatalogState state = branch.snapshot();
    try {
      return Listing.of(state);
    } finally {
      state.release();
    }
  }
}
