package dev.slotwise.planner.validate;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * The names that one FROM clause gives. Calcite never sees them: to it, every FROM item has a
 * unique name and columns called c0, c1 and so on. So duplicate names and USING mean what we say.
 */
final class Scope {
  /** The name of the one column of SELECT AS STRUCT or AS VALUE, whose rows are values. */
  static final String VALUE = "\0value";

  /**
   * A FROM item: the name that Calcite knows it by, the user's name for it, and its columns.
   *
   * @param value if its name stands for its first column, the type of that; a struct there gives
   *     its fields in its place
   */
  record Item(
      String id, List<String> name, List<String> columns, SqlNode table, @Nullable Type value) {
    List<Entry> entries() {
      List<Entry> entries = new ArrayList<>();
      boolean struct = value != null && value.kind() == Kind.STRUCT;
      for (Field field : value != null && struct ? value.fields() : List.<Field>of()) {
        entries.add(new Entry(field.name(), List.of(new Origin(this, 0, entries.size()))));
      }
      for (int i = struct ? 1 : 0; i < columns.size(); i++) {
        entries.add(new Entry(columns.get(i), List.of(new Origin(this, i, -1))));
      }
      return entries;
    }

    boolean isCalled(List<String> qualifier) {
      int extra = name.size() - qualifier.size();
      return !name.isEmpty()
          && IntStream.range(Math.max(0, -extra), qualifier.size())
              .allMatch(i -> qualifier.get(i).equalsIgnoreCase(name.get(i + extra)));
    }
  }

  /** A column of an item, or unless {@code field} is -1, a field of the struct in it. */
  record Origin(Item item, int column, int field) {}

  /** A name for a column, or for the first that is not NULL of several that USING has merged. */
  record Entry(String name, List<Origin> origins) {}

  final @Nullable Scope parent;
  final List<Item> items;

  /** What {@code *} stands for, and what an unqualified name may mean. */
  final List<Entry> entries;

  /** The definitions in the WINDOW clause. */
  final List<SqlNode> windows = new ArrayList<>();

  boolean isGrouped;

  /** For the scope, with no names of its own, that stands between a subquery and its clause. */
  @Nullable Variables captured;

  Scope(@Nullable Scope parent, List<Item> items, List<Entry> entries) {
    this.parent = parent;
    this.items = items;
    this.entries = entries;
  }

  static int columnPosition(String id) {
    return Integer.parseInt(id, 1, id.length(), 10);
  }

  static String columnId(int position) {
    return "c" + position;
  }

  /** The columns that a qualifier, which may be empty, gives in this scope alone. */
  List<Entry> entries(List<String> qualifier) {
    return qualifier.isEmpty()
        ? entries
        : items.stream()
            .filter(item -> item.isCalled(qualifier))
            .flatMap(item -> item.entries().stream())
            .filter(
                entry ->
                    entry.origins().get(0).item().value() == null
                        || entry.origins().get(0).column() == 0)
            .toList();
  }

  /** What a name may mean in this scope alone. */
  List<Entry> find(List<String> qualifier, String name) {
    for (Item item : items) {
      if (item.value() != null
          && qualifier.isEmpty()
          && item.isCalled(List.of(name))
          && item.value().kind() == Kind.STRUCT) {
        return List.of(new Entry(name, List.of(new Origin(item, 0, -1))));
      }
    }
    List<Entry> found = new ArrayList<>(1);
    for (Entry entry : entries(qualifier)) {
      if (entry.name().equalsIgnoreCase(name)) {
        found.add(entry);
      }
    }
    return found;
  }

  /** This scope and those around it, from the inside out. */
  List<Scope> chain() {
    return parent == null ? List.of(this) : Plans.concat(List.of(this), parent.chain());
  }
}
