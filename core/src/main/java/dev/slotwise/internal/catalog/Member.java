package dev.slotwise.internal.catalog;

import dev.slotwise.exec.store.MutableTable;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.statement.Statement;
import java.util.List;

/** What a name in a dataset stands for. */
sealed interface Member {
  /** The name as it was written. */
  String name();

  List<Field> columns();

  Statement.ObjectKind kind();

  /** What the planner would see now, with nothing retained. */
  Catalog.Entry entry();

  record Stored(String name, MutableTable table) implements Member {
    @Override
    public List<Field> columns() {
      return table.current().fields();
    }

    @Override
    public Statement.ObjectKind kind() {
      return Statement.ObjectKind.TABLE;
    }

    @Override
    public Catalog.Entry entry() {
      return new Catalog.TableEntry(table.current());
    }
  }

  record View(String name, Catalog.ViewEntry entry, List<Field> columns) implements Member {
    @Override
    public Statement.ObjectKind kind() {
      return Statement.ObjectKind.VIEW;
    }
  }
}
