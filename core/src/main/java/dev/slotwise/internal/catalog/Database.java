package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.Merge;
import dev.slotwise.exec.store.SegmentFolder;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The committed state of an engine's datasets, or of one session's temporary objects. Safe across
 * threads: changes are made one at a time, and readers take no lock.
 */
public final class Database implements Branch {
  /** Hears of changes once they are made, with no lock held. */
  public interface Listener {
    /** A name no longer stands for this snapshot or view, nor for an equal one. */
    void superseded(Catalog.Entry gone);

    /** The table of this id is new, or has other segments or deletions. */
    void changed(Database database, long table);
  }

  /** Keeps a database beyond its engine. */
  public interface Keeper extends SegmentFolder {
    /** The state that was kept last, with no reference. */
    CatalogState state();

    /** Returns once the state is on disk. If it throws, the one before is still in force. */
    void keep(CatalogState next);
  }

  private final TableStore store;
  private final @Nullable Keeper keeper;
  private final Listener listener;
  private volatile CatalogState current;
  private volatile boolean closed;

  public Database(TableStore store, @Nullable Keeper keeper, Listener listener) {
    this.keeper = keeper;
    this.current = keeper == null ? CatalogState.of(List.of()) : keeper.state();
    this.store = store;
    this.listener = listener;
    current.retain();
  }

  /** An empty database over the same store, for the temporary objects of a session. */
  Database newTemporary() {
    return new Database(store, null, listener);
  }

  StoredTable newTable(Name name, List<TableColumn> columns) {
    return store.create(name.toString(), columns, keeper);
  }

  /** Defines a function of the host program, outside any transaction. */
  public void register(Routine routine) {
    update(state -> Ddl.createFunction(state, routine, OnConflict.REPLACE));
  }

  @Override
  public CatalogState snapshot() {
    while (true) {
      checkOpen();
      CatalogState state = current;
      if (state.tryRetain()) {
        return state;
      }
    }
  }

  @Override
  public void update(UnaryOperator<CatalogState> change) {
    CatalogState before;
    CatalogState after;
    synchronized (this) {
      checkOpen();
      before = current;
      after = change.apply(before);
      if (after.equals(before)) {
        return;
      }
      if (keeper != null) {
        keeper.keep(after);
      }
      after.retain();
      current = after;
    }
    before.release();
    report(before, after);
  }

  private void report(CatalogState before, CatalogState after) {
    for (Difference<Member> change : Difference.ofMembers(before, after)) {
      if (change.before() != null && !change.before().equals(change.after())) {
        listener.superseded(change.before().entry());
      }
      if (change.after() instanceof Member.Stored stored) {
        listener.changed(this, stored.table().id());
      }
    }
  }

  /** The next merge that a table needs, which the caller must close; or null. */
  public synchronized @Nullable Merge nextMerge(long id) {
    StoredTable table = closed ? null : current.table(id);
    return table == null ? null : Merge.next(table);
  }

  /** Lets go of all tables. Closing again does nothing. */
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    current.release();
    report(current, CatalogState.of(List.of()));
  }

  private void checkOpen() {
    if (closed) {
      throw new QueryException(SqlState.CLOSED, "The session or its engine is closed");
    }
  }
}
