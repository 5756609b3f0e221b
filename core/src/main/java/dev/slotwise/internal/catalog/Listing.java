package dev.slotwise.internal.catalog;

import dev.slotwise.exec.store.Slice;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Routine;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A dataset and what was in it at one moment, with names as they were written. */
public record Listing(
    String catalog,
    String dataset,
    List<Item> items,
    List<Routine> functions,
    @Nullable String description) {
  /**
   * A table, or a view with the text of its query.
   *
   * @param stored a table's columns with their defaults; empty for a view
   * @param slices a table's segments, to describe and not to read
   */
  public record Item(
      String name,
      @Nullable String definition,
      List<Field> columns,
      List<TableColumn> stored,
      List<Slice> slices,
      @Nullable String description) {
    static Item of(Member member) {
      return new Item(
          member.name(),
          member instanceof Member.View view ? view.entry().sql() : null,
          member.columns(),
          member instanceof Member.Stored table ? table.table().columns() : List.of(),
          member instanceof Member.Stored table ? table.table().slices() : List.of(),
          member.description());
    }

    /** As table_type in information_schema. */
    public String type() {
      return view() ? "VIEW" : "BASE TABLE";
    }

    public boolean view() {
      return definition != null;
    }
  }

  static List<Listing> of(CatalogState state) {
    return state.datasets().stream().map(Listing::of).toList();
  }

  static Listing of(DatasetState dataset) {
    return new Listing(
        dataset.name().catalog(),
        dataset.name().dataset(),
        new TreeMap<>(dataset.members()).values().stream().map(Item::of).toList(),
        List.copyOf(new TreeMap<>(dataset.functions()).values()),
        dataset.description());
  }
}
