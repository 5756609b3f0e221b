package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.table.Table;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The database and the files as one statement sees them. A table keeps the snapshot that it had
 * when it was first looked up, under whichever name, and that snapshot is retained from then on.
 * One thread's.
 */
public final class StatementCatalog implements Catalog, AutoCloseable {
  /** Opens files as {@link Catalog#open} does, within what the session may reach. */
  public interface FileOpener {
    Table open(@Nullable String format, String pathOrGlob, Map<String, Object> options);
  }

  private final Database database;
  private final Routines temporary;
  private final Database temporaryTables;
  private final FileOpener files;
  private final Function<Name, @Nullable Table> systemViews;
  private final Map<Name, Database.Found> byName = new HashMap<>();
  private final IdentityHashMap<Member, Database.Found> byMember = new IdentityHashMap<>();
  private final List<StoredTable> retained = new ArrayList<>();

  public StatementCatalog(
      Database database,
      Routines temporary,
      Database temporaryTables,
      FileOpener files,
      Function<Name, @Nullable Table> systemViews) {
    this.systemViews = systemViews;
    this.temporary = temporary;
    this.temporaryTables = temporaryTables;
    this.database = database;
    this.files = files;
  }

  @Override
  public @Nullable Entry find(Name name) {
    Table view = systemViews.apply(name);
    if (view != null) {
      return new TableEntry(view);
    }
    Database.Found found = lookUp(name);
    return found == null ? null : found.entry();
  }

  @Override
  public @Nullable Routine function(Name name) {
    Routine own = name.parts().size() == 1 ? temporary.find(name) : null;
    return own != null ? own : database.function(name);
  }

  @Override
  public List<Name> names() {
    return Stream.concat(temporaryTables.names().stream(), database.names().stream()).toList();
  }

  @Override
  public Table open(@Nullable String format, String pathOrGlob, Map<String, Object> options) {
    return files.open(format, pathOrGlob, options);
  }

  /** A temporary table hides another from a name that has no dataset. */
  public Database ownerOf(Name name) {
    return name.parts().size() == 1 && temporaryTables.has(name) ? temporaryTables : database;
  }

  /** Starts an INSERT into the very table that the statement was planned for. */
  public TableChange append(Name name) {
    Database.refuseSystem(Database.qualifier(name));
    Database.Found found = lookUp(name);
    if (found == null || !(found.member() instanceof Member.Stored target)) {
      throw new QueryException(
          SqlState.UNKNOWN_TABLE, "There is no table " + name + " to insert into");
    }
    return database.append(target);
  }

  /** Passes the retained snapshots to a job, which releases them by running the result once. */
  public Runnable handOver() {
    List<StoredTable> snapshots = List.copyOf(retained);
    retained.clear();
    return () -> snapshots.forEach(StoredTable::release);
  }

  @Override
  public void close() {
    handOver().run();
  }

  private Database.@Nullable Found lookUp(Name name) {
    Database.Found known = byName.get(name);
    Database.Found found = known == null ? ownerOf(name).find(name) : null;
    if (found == null) {
      return known;
    }
    if (found.snapshot() != null) {
      retained.add(found.snapshot());
    }
    Database.Found first = byMember.computeIfAbsent(found.member(), unused -> found);
    byName.put(name, first);
    return first;
  }
}
