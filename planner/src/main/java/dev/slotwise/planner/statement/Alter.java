package dev.slotwise.planner.statement;

import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code ALTER} of a table, view or schema. */
public sealed interface Alter extends Statement {
  /** {@code RENAME TO}, which keeps all of the name but its last part. */
  record Rename(ObjectKind kind, Name name, boolean ifExists, String newName) implements Alter {}

  /** {@code SET OPTIONS (description = ...)}. */
  record Description(ObjectKind kind, Name name, boolean ifExists, @Nullable String text)
      implements Alter {}

  /**
   * All the actions on a table's columns.
   *
   * @param query gives the table's new rows; null if the stored ones will do
   */
  record Columns(Name table, List<TableColumn> columns, @Nullable PlannedQuery query)
      implements Alter {
    @Override
    public String destination() {
      return table.toString();
    }
  }

  /** {@code RENAME COLUMN} of a view, which was planned as {@code view}. */
  record ViewColumn(Name name, Catalog.ViewEntry view, int position, String newName)
      implements Alter {}

  /** {@code IF EXISTS}, of something that does not. */
  record Nothing() implements Alter {}
}
