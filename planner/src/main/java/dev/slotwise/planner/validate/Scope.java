package dev.slotwise.planner.validate;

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
  /** A FROM item: the name that Calcite knows it by, the user's name for it, and its columns. */
  record Item(String id, List<String> name, List<String> columns) {
    List<Entry> entries() {
      return IntStream.range(0, columns.size())
          .mapToObj(i -> new Entry(columns.get(i), List.of(new Origin(this, i))))
          .toList();
    }

    boolean isCalled(List<String> qualifier) {
      int extra = name.size() - qualifier.size();
      return !name.isEmpty()
          && IntStream.range(Math.max(0, -extra), qualifier.size())
              .allMatch(i -> qualifier.get(i).equalsIgnoreCase(name.get(i + extra)));
    }
  }

  /** A column of an item. */
  record Origin(Item item, int column) {}

  /** A name for a column, or for the first that is not NULL of several that USING has merged. */
  record Entry(String name, List<Origin> origins) {}

  final @Nullable Scope parent;
  final List<Item> items;

  /** What {@code *} stands for, and what an unqualified name may mean. */
  final List<Entry> entries;

  /** The definitions in the WINDOW clause. */
  final List<SqlNode> windows = new ArrayList<>();

  Scope(@Nullable Scope parent, List<Item> items, List<Entry> entries) {
    this.parent = parent;
    this.items = items;
    this.entries = entries;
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
            .toList();
  }

  /** What a name may mean in this scope alone. */
  List<Entry> find(List<String> qualifier, String name) {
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
