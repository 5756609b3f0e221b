package dev.slotwise;

import dev.slotwise.internal.catalog.Listing;
import java.util.List;

/** A dataset, which SQL also calls a schema, as it was when {@link Session#datasets} was called. */
public final class Dataset {
  private final Listing listing;

  Dataset(Listing listing) {
    this.listing = listing;
  }

  /** The first part of a table's full name: {@code slotwise} unless another was given. */
  public String catalog() {
    return listing.catalog();
  }

  /** The second part of a table's full name: {@code main} unless another was given. */
  public String name() {
    return listing.dataset();
  }

  /** The tables and views, in order of name. */
  public List<Table> tables() {
    return listing.items().stream().map(Table::new).toList();
  }

  @Override
  public String toString() {
    return catalog() + "." + name();
  }

  /** A table or a view. */
  public static final class Table {
    private final Listing.Item item;

    private Table(Listing.Item item) {
      this.item = item;
    }

    /** The last part of the full name. */
    public String name() {
      return item.name();
    }

    /** Whether this is a view. */
    public boolean isView() {
      return item.view();
    }

    /** The columns; of a view, as they were when it was created. */
    public List<Column> columns() {
      return Column.of(item.columns());
    }

    @Override
    public String toString() {
      return name();
    }
  }
}
