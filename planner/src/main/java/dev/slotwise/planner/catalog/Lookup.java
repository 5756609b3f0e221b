package dev.slotwise.planner.catalog;

import dev.slotwise.exec.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A question that planning put to the catalog, with the answer that the plan rests on. */
public sealed interface Lookup {
  /** Whether the catalog still gives the same answer. */
  boolean holds(Catalog catalog);

  /** A table or view. */
  record Named(Name name, Catalog.Entry entry) implements Lookup {
    @Override
    public boolean holds(Catalog catalog) {
      return entry.equals(catalog.find(name));
    }
  }

  /** A user's function, or with null that there is none to hide the built-in one. */
  record Called(Name name, @Nullable Routine routine) implements Lookup {
    @Override
    public boolean holds(Catalog catalog) {
      return Objects.equals(routine, catalog.function(name));
    }
  }

  /** What SHOW lists. */
  record Listed(@Nullable Name schema, List<Catalog.Listed> items) implements Lookup {
    @Override
    public boolean holds(Catalog catalog) {
      return items.equals(catalog.listed(schema));
    }
  }

  /** One or more files. */
  record Opened(
      @Nullable String format, List<String> paths, Map<String, Object> options, Table table)
      implements Lookup {
    @Override
    public boolean holds(Catalog catalog) {
      return table.equals(catalog.open(format, paths, options));
    }
  }
}
