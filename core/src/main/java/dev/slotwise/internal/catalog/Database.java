package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.MutableTable;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.ObjectKind;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An engine's datasets, tables and views. Safe across threads; each change is atomic. */
public final class Database {
  /** A member as one statement sees it. The finder must release {@code snapshot}. */
  record Found(Member member, Catalog.Entry entry, @Nullable StoredTable snapshot) {}

  private final Routines functions = new Routines();
  private final TableStore store;
  private final Consumer<Catalog.Entry> superseded;
  private final SortedMap<DatasetName, SortedMap<String, Member>> datasets =
      new TreeMap<>(DatasetName.ORDER);

  /** {@code superseded} hears of each snapshot or view that a name no longer stands for. */
  public Database(TableStore store, Consumer<Catalog.Entry> superseded) {
    this.store = store;
    this.superseded = superseded;
    datasets.put(DatasetName.DEFAULT, new TreeMap<>());
  }

  /**
   * Starts a table that gets its name at the commit. Returns null if the name is taken and that is
   * to be ignored.
   */
  public synchronized @Nullable TableChange create(
      Name name, List<Field> columns, OnConflict onConflict) {
    if (!mayDefine(name, ObjectKind.TABLE, onConflict)) {
      return null;
    }
    MutableTable table = store.create(name.toString(), columns);
    return new TableChange(
        table, () -> define(name, new Member.Stored(name.last(), table), onConflict), table::drop);
  }

  public void createView(
      Name name, Catalog.ViewEntry view, List<Field> columns, OnConflict onConflict) {
    define(name, new Member.View(name.last(), view, columns), onConflict);
  }

  public synchronized void createFunction(Routine routine, OnConflict onConflict) {
    checkDataset(routine.name());
    functions.create(routine, onConflict);
  }

  public void dropFunction(Statement.DropFunction drop) {
    if (!functions.drop(drop.name()) && !drop.ifExists()) {
      throw new QueryException(
          SqlState.UNKNOWN_FUNCTION, "There is no function " + drop.name() + " to drop");
    }
  }

  public List<Routines.Listed> listFunctions() {
    return functions.list();
  }

  @Nullable Routine function(Name name) {
    return functions.find(name);
  }

  public synchronized void createDataset(Name name, OnConflict onConflict) {
    DatasetName dataset = DatasetName.of(name.parts());
    if (dataset == null) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "A schema's name is [catalog.]dataset, which " + name + " is not");
    }
    refuseSystem(name);
    if (datasets.putIfAbsent(dataset, new TreeMap<>()) != null && onConflict != OnConflict.IGNORE) {
      throw new QueryException(SqlState.ALREADY_EXISTS, "Schema " + name + " already exists");
    }
  }

  public synchronized void drop(Statement.Drop drop) {
    refuseSystem(drop.kind() == ObjectKind.SCHEMA ? drop.name() : qualifier(drop.name()));
    boolean found = drop.kind() == ObjectKind.SCHEMA ? dropDataset(drop) : dropMember(drop);
    if (!found && !drop.ifExists()) {
      throw new QueryException(
          drop.kind() == ObjectKind.SCHEMA ? SqlState.UNKNOWN_OBJECT : SqlState.UNKNOWN_TABLE,
          "There is no %s %s to drop".formatted(noun(drop.kind()), drop.name()));
    }
  }

  /** An empty database over the same store, for the temporary tables of a session. */
  public Database newTemporary() {
    return new Database(store, superseded);
  }

  public synchronized boolean has(Name name) {
    return member(name) != null;
  }

  /** Drops everything, the default dataset too, so that nothing can be made any more. */
  public synchronized void discard() {
    datasets.values().forEach(members -> members.values().forEach(this::retire));
    datasets.clear();
  }

  public synchronized List<Listing> list() {
    List<Listing> listings = new ArrayList<>();
    datasets.forEach(
        (name, members) ->
            listings.add(
                new Listing(
                    name.catalog(),
                    name.dataset(),
                    members.values().stream().map(Listing.Item::of).toList())));
    return listings;
  }

  synchronized List<Name> names() {
    List<Name> names = new ArrayList<>();
    datasets.forEach(
        (dataset, members) -> members.values().forEach(m -> names.add(dataset.qualify(m.name()))));
    return names;
  }

  synchronized @Nullable Found find(Name name) {
    Member member = member(name);
    if (member instanceof Member.Stored stored) {
      StoredTable snapshot = stored.table().snapshot();
      return new Found(member, new Catalog.TableEntry(snapshot), snapshot);
    }
    return member == null ? null : new Found(member, member.entry(), null);
  }

  /** Starts an INSERT. Its commit fails if the table has been dropped or replaced by then. */
  TableChange append(Member.Stored target) {
    Catalog.Entry before = target.entry();
    return new TableChange(
        target.table(),
        () -> {
          superseded.accept(before);
          return true;
        },
        () -> {});
  }

  private synchronized boolean define(Name name, Member member, OnConflict onConflict) {
    if (!mayDefine(name, member.kind(), onConflict)) {
      return false;
    }
    Member replaced =
        requireNonNull(membersBeside(name)).put(DatasetName.fold(name.last()), member);
    if (replaced != null) {
      retire(replaced);
    }
    return true;
  }

  /** Refuses to change anything in a schema of system views. */
  static void refuseSystem(Name schema) {
    if (!schema.parts().isEmpty()
        && schema.last().equalsIgnoreCase(DatasetName.INFORMATION_SCHEMA)) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "information_schema holds the system views, and is read-only");
    }
  }

  private void checkDataset(Name name) {
    refuseSystem(qualifier(name));
    if (membersBeside(name) == null) {
      Name schema = qualifier(name);
      throw DatasetName.of(schema.parts()) == null
          ? new QueryException(
              SqlState.INVALID_STATEMENT,
              "A name is [catalog.][dataset.]table, which " + name + " is not")
          : new QueryException(
              SqlState.UNKNOWN_OBJECT,
              "There is no schema %s. Make it first, with CREATE SCHEMA %s."
                  .formatted(schema, schema));
    }
  }

  private boolean mayDefine(Name name, ObjectKind kind, OnConflict onConflict) {
    checkDataset(name);
    Member existing = member(name);
    if (existing == null || (onConflict == OnConflict.REPLACE && existing.kind() == kind)) {
      return true;
    }
    if (onConflict == OnConflict.IGNORE) {
      return false;
    }
    throw new QueryException(
        SqlState.ALREADY_EXISTS,
        "A %s named %s already exists".formatted(noun(existing.kind()), name));
  }

  private boolean dropMember(Statement.Drop drop) {
    Member member = member(drop.name());
    if (member == null) {
      return false;
    }
    if (member.kind() != drop.kind()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "%s is a %s. Use DROP %s.".formatted(drop.name(), noun(member.kind()), member.kind()));
    }
    requireNonNull(membersBeside(drop.name())).remove(DatasetName.fold(member.name()));
    retire(member);
    return true;
  }

  private boolean dropDataset(Statement.Drop drop) {
    DatasetName name = DatasetName.of(drop.name().parts());
    Map<String, Member> members = name == null ? null : datasets.get(name);
    if (name == null || members == null) {
      return false;
    }
    if (DatasetName.ORDER.compare(name, DatasetName.DEFAULT) == 0) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Schema " + drop.name() + " is the default one, and cannot be dropped");
    }
    if ((!members.isEmpty() || functions.hasAny(name)) && !drop.cascade()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Schema " + drop.name() + " is not empty. Add CASCADE to drop its tables and views too.");
    }
    datasets.remove(name);
    functions.dropAll(name);
    members.values().forEach(this::retire);
    return true;
  }

  private void retire(Member member) {
    superseded.accept(member.entry());
    if (member instanceof Member.Stored stored) {
      stored.table().drop();
    }
  }

  private @Nullable Member member(Name name) {
    Map<String, Member> members = membersBeside(name);
    return members == null ? null : members.get(DatasetName.fold(name.last()));
  }

  /** The members of the dataset that a table's name points into; null if there is no such one. */
  private @Nullable Map<String, Member> membersBeside(Name name) {
    DatasetName dataset = DatasetName.of(qualifier(name).parts());
    return dataset == null ? null : datasets.get(dataset);
  }

  static Name qualifier(Name name) {
    return new Name(name.parts().subList(0, name.parts().size() - 1));
  }

  private static String noun(ObjectKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
