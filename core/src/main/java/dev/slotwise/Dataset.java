package dev.slotwise;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.catalog.Listing;
import dev.slotwise.planner.catalog.Routine;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** The functions that were defined in SQL or registered from Java, in order of name. */
  public List<Function> functions() {
    return listing.functions().stream().map(Function::new).toList();
  }

  @Override
  public String toString() {
    return catalog() + "." + name();
  }

  /** A function that is not built in. */
  public static final class Function {
    private final Routine routine;

    private Function(Routine routine) {
      this.routine = routine;
    }

    /** The last part of the full name. */
    public String name() {
      return routine.name().last();
    }

    /** One for each parameter. Those of a Java function are empty. */
    public List<String> parameterNames() {
      return routine.parameters().stream().map(Routine.Parameter::name).toList();
    }

    /** The parameter at a position, from 0; null if it is of ANY TYPE. */
    public @Nullable Column parameter(int position) {
      Routine.Parameter parameter = routine.parameters().get(position);
      return column(parameter.name(), parameter.type());
    }

    /** The type after RETURNS, as a column with an empty name; null if the body decides it. */
    public @Nullable Column result() {
      return column("", routine.result());
    }

    @Override
    public String toString() {
      return name();
    }

    private static @Nullable Column column(String name, @Nullable Type type) {
      return type == null ? null : new Column(new Field(name, type, true));
    }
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
      return item.view()
          ? Column.of(item.columns())
          : item.stored().stream().map(Column::new).toList();
    }

    /** The description, or null if it has none. */
    public @Nullable String description() {
      return item.description();
    }

    @Override
    public String toString() {
      return name();
    }
  }
}
