package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.RowEdit;
import dev.slotwise.exec.store.RowWriter;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.table.Table;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.ObjectKind;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The database and the files as one statement sees them, and its way to change the database. All
 * names are looked up in one state, taken at the first use. A table that is looked up is retained
 * from then on. One thread's.
 */
public final class StatementCatalog implements Catalog, AutoCloseable {
  /** Opens files as {@link Catalog#open} does, within what the session may reach. */
  public interface FileOpener {
    Table open(@Nullable String format, List<String> paths, Map<String, Object> options);
  }

  private record Seen(SessionCatalog.Branches branches, CatalogState shared, CatalogState own) {}

  private final SessionCatalog session;
  private final boolean runs;
  private final boolean readOnly;
  private final FileOpener files;
  private final Function<Name, @Nullable Table> systemViews;
  private final Map<StoredTable, StoredTable> retained = new HashMap<>();
  private @Nullable Seen seen;
  private boolean closed;

  /** A statement that is only described, and so never {@code runs}, starts no transaction. */
  public StatementCatalog(
      SessionCatalog session,
      boolean runs,
      boolean readOnly,
      FileOpener files,
      Function<Name, @Nullable Table> systemViews) {
    this.session = session;
    this.runs = runs;
    this.readOnly = readOnly;
    this.files = files;
    this.systemViews = systemViews;
  }

  @Override
  public @Nullable Entry find(Name name) {
    Table view = systemViews.apply(name);
    if (view != null) {
      return new TableEntry(view);
    }
    Member member = member(name);
    return member == null ? null : member.entry();
  }

  @Override
  public @Nullable Routine function(Name name) {
    Routine own = name.parts().size() == 1 ? seen().own.function(name) : null;
    return own != null ? own : seen().shared.function(name);
  }

  @Override
  public List<Name> names() {
    List<Name> names = new ArrayList<>();
    for (Listing dataset : Stream.concat(listTemporary().stream(), list().stream()).toList()) {
      DatasetName qualifier = new DatasetName(dataset.catalog(), dataset.dataset());
      dataset.items().forEach(item -> names.add(qualifier.qualify(item.name())));
    }
    return names;
  }

  @Override
  public Table open(@Nullable String format, List<String> paths, Map<String, Object> options) {
    return files.open(format, paths, ColumnOptions.parsed(options));
  }

  @Override
  public List<Listed> listed(@Nullable Name schema) {
    if (schema == null) {
      return list().stream().map(each -> new Listed(each.dataset(), each.catalog())).toList();
    }
    boolean all = schema.parts().isEmpty();
    DatasetState named = seen().shared.dataset(DatasetName.of(schema.parts()));
    if (named == null) {
      throw new QueryException(SqlState.UNKNOWN_OBJECT, "There is no schema " + schema);
    }
    List<Listed> found = new ArrayList<>();
    for (Listing dataset : all ? listTemporary() : List.<Listing>of()) {
      dataset.items().forEach(item -> found.add(new Listed(item.name(), "LOCAL TEMPORARY")));
    }
    for (Listing dataset : all ? list() : List.of(Listing.of(named))) {
      DatasetName qualifier =
          all ? new DatasetName(dataset.catalog(), dataset.dataset()) : DatasetName.DEFAULT;
      dataset
          .items()
          .forEach(
              item ->
                  found.add(new Listed(qualifier.qualify(item.name()).toString(), item.type())));
    }
    found.sort(Comparator.comparing(each -> DatasetName.fold(each.name())));
    return found;
  }

  public List<Listing> list() {
    return Listing.of(seen().shared);
  }

  /** The session's temporary tables and functions, as those of the default dataset. */
  public List<Listing> listTemporary() {
    return Listing.of(seen().own);
  }

  /** What a job must read for a table of its plan, which may be older than a merge of segments. */
  public Table resolve(Table planned) {
    for (StoredTable table : retained.values()) {
      if (table.equals(planned)) {
        return table;
      }
      if (table.withRowIds().equals(planned)) {
        return table.withRowIds();
      }
    }
    return planned;
  }

  /**
   * Starts a table that gets its name at the commit. Returns null if the name is taken and that is
   * to be ignored.
   */
  public @Nullable TableChange create(Statement.CreateTable create) {
    Name name = create.name();
    OnConflict onConflict = create.onConflict();
    boolean temporary = create.temporary();
    Branch branch = writable(temporary);
    if (!Ddl.mayDefine(
        temporary ? seen().own : seen().shared, name, ObjectKind.TABLE, onConflict)) {
      return null;
    }
    StoredTable empty =
        session.newTable(name, create.columns(), temporary).withDescription(create.description());
    return new TableChange(
        writer(empty, RowWriter.Input.ROWS),
        branch,
        (state, rows) ->
            Ddl.define(
                state, name, new Member.Stored(name.last(), rows.applyTo(empty)), onConflict));
  }

  /** Starts an INSERT, whose writer takes {@link RowWriter.Input#ROWS}. */
  public TableChange append(Name name) {
    return change(name, RowWriter.Input.ROWS);
  }

  /** Starts a DELETE, whose writer takes {@link RowWriter.Input#IDS}. */
  public TableChange delete(Name name) {
    return change(name, RowWriter.Input.IDS);
  }

  /** Starts an UPDATE or a MERGE, whose writer takes {@link RowWriter.Input#CHANGES}. */
  public TableChange modify(Name name) {
    return change(name, RowWriter.Input.CHANGES);
  }

  private TableChange change(Name name, RowWriter.Input input) {
    StoredTable table = table(name);
    return new TableChange(
        writer(table, input),
        writable(isTemporary(name)),
        (state, rows) -> changed(state, table, rows::applyTo));
  }

  /**
   * Starts to replace a table by one with other columns, whose writer takes all of its rows. It
   * conflicts with any other change to the table.
   */
  public TableChange rewrite(Name name, List<TableColumn> columns) {
    StoredTable old = table(name);
    StoredTable empty =
        session
            .newTable(name, columns, isTemporary(name))
            .renamed(old.name())
            .withDescription(old.layout().description());
    return new TableChange(
        writer(empty, RowWriter.Input.ROWS),
        writable(isTemporary(name)),
        (state, rows) -> {
          if (!(state.member(name) instanceof Member.Stored now && now.table().equals(old))) {
            throw QueryException.conflict("changed " + name);
          }
          return state.with(name, new Member.Stored(now.name(), rows.applyTo(empty)));
        });
  }

  /** Deletes all rows without reading them, and returns their number. */
  public long truncate(Name name) {
    StoredTable table = table(name);
    AtomicLong rows = new AtomicLong();
    UnaryOperator<StoredTable> emptying =
        latest -> {
          rows.set(latest.rows());
          return RowEdit.deletingAll(latest).applyTo(latest);
        };
    writable(isTemporary(name)).update(state -> changed(state, table, emptying));
    return rows.get();
  }

  /** Gives a table other columns, for which it must not {@link StoredTable#needsRewrite}. */
  public void alter(Name name, List<TableColumn> columns) {
    StoredTable table = table(name);
    UnaryOperator<StoredTable> altering =
        latest -> {
          if (latest.needsRewrite(columns)) {
            throw QueryException.conflict("added rows to " + name);
          }
          return latest.withColumns(columns);
        };
    writable(isTemporary(name)).update(state -> changed(state, table, altering));
  }

  /** Changes the latest snapshot of a table, if it still has the columns that were planned for. */
  private static CatalogState changed(
      CatalogState state, StoredTable planned, UnaryOperator<StoredTable> change) {
    StoredTable latest = state.table(planned.id());
    if (latest == null) {
      throw QueryException.conflict("dropped or replaced " + planned.name());
    }
    if (!latest.columns().equals(planned.columns())) {
      throw QueryException.conflict("altered " + planned.name());
    }
    return state.withTable(planned.id(), change);
  }

  public void rename(Alter.Rename rename) {
    writable(rename.kind(), rename.name()).update(state -> Alterations.rename(state, rename));
  }

  public void describe(Alter.Description change) {
    writable(change.kind(), change.name()).update(state -> Alterations.describe(state, change));
  }

  public void renameColumn(Alter.ViewColumn change) {
    writable(false).update(state -> Alterations.renameColumn(state, change));
  }

  public void createView(Statement.CreateView view) {
    Member member =
        new Member.View(view.name().last(), view.view(), view.columns(), view.description());
    writable(false).update(state -> Ddl.define(state, view.name(), member, view.onConflict()));
  }

  public void createDataset(Statement.CreateSchema schema) {
    writable(false)
        .update(
            state ->
                Ddl.createDataset(state, schema.name(), schema.onConflict(), schema.description()));
  }

  public void createFunction(Routine routine, OnConflict onConflict, boolean temporary) {
    writable(temporary).update(state -> Ddl.createFunction(state, routine, onConflict));
  }

  public void dropFunction(Statement.DropFunction drop) {
    writable(seen().own.function(drop.name()) != null)
        .update(state -> Ddl.dropFunction(state, drop));
  }

  public void drop(Statement.Drop drop) {
    writable(drop.kind(), drop.name()).update(state -> Ddl.drop(state, drop));
  }

  /** Passes the retained snapshots to a job, which releases them by running the result once. */
  public Runnable handOver() {
    List<StoredTable> snapshots = List.copyOf(retained.values());
    snapshots.forEach(StoredTable::retain);
    return () -> snapshots.forEach(StoredTable::release);
  }

  /** A change that was deferred can still be made after this, but nothing can be looked up. */
  @Override
  public void close() {
    if (!closed && seen != null) {
      retained.values().forEach(StoredTable::release);
      seen.shared.release();
      seen.own.release();
    }
    closed = true;
  }

  /** A temporary table hides another from a name that has no dataset. */
  private boolean isTemporary(Name name) {
    return name.parts().size() == 1 && seen().own.member(name) != null;
  }

  private @Nullable Member member(Name name) {
    Member member = (isTemporary(name) ? seen().own : seen().shared).member(name);
    if (member instanceof Member.Stored stored
        && !closed
        && retained.putIfAbsent(stored.table(), stored.table()) == null) {
      stored.table().retain();
    }
    return member;
  }

  private StoredTable table(Name name) {
    Ddl.refuseSystem(DatasetName.qualifier(name));
    if (!(member(name) instanceof Member.Stored stored)) {
      throw new QueryException(SqlState.UNKNOWN_TABLE, "There is no table " + name + " to change");
    }
    return stored.table();
  }

  /** Refuses a session that is read-only. */
  public void checkMayChangeDatabase() {
    if (readOnly) {
      throw new QueryException(
          SqlState.READ_ONLY_TRANSACTION,
          "The connection is read-only, and cannot change the database");
    }
  }

  private RowWriter writer(StoredTable table, RowWriter.Input input) {
    return new RowWriter(table, input, seen().branches.shared() instanceof Draft);
  }

  private Branch writable(ObjectKind kind, Name name) {
    return writable(kind == ObjectKind.TABLE && isTemporary(name));
  }

  private Branch writable(boolean temporary) {
    if (!temporary) {
      checkMayChangeDatabase();
    }
    Branch branch = temporary ? seen().branches.temporary() : seen().branches.shared();
    if (branch instanceof Draft draft) {
      draft.checkWritable();
    }
    return branch;
  }

  private Seen seen() {
    if (seen == null) {
      SessionCatalog.Branches branches = session.branches(runs);
      CatalogState own = branches.temporary().snapshot();
      try {
        seen = new Seen(branches, branches.shared().snapshot(), own);
      } catch (QueryException e) {
        own.release();
        throw e;
      }
      if (closed) {
        seen.shared.release();
        own.release();
      }
    }
    return seen;
  }
}
