package dev.slotwise.internal.catalog;

import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.statement.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a name in a dataset stands for. */
public sealed interface Member {
  /** The name as it was written. */
  String name();

  List<Field> columns();

  Statement.ObjectKind kind();

  @Nullable String description();

  /** What the planner sees, with nothing retained. */
  Catalog.Entry entry();

  /** A table. */
  record Stored(String name, StoredTable table) implements Member {
    @Override
    public List<Field> columns() {
      return table.fields();
    }

    @Override
    public @Nullable String description() {
      return table.layout().description();
    }

    @Override
    public Statement.ObjectKind kind() {
      return Statement.ObjectKind.TABLE;
    }

    @Override
    public Catalog.Entry entry() {
      return new Catalog.TableEntry(table);
    }
  }

  /** A view, and the columns that its query had when it was made. */
  record View(
      String name, Catalog.ViewEntry entry, List<Field> columns, @Nullable String description)
      implements Member {
    @Override
    public Statement.ObjectKind kind() {
      return Statement.ObjectKind.VIEW;
    }
  }
}
