package dev.slotwise.planner.catalog;

import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.Collections;
import java.util.List;

/**
 * Stands in a plan for a stored table and its row ids, whatever rows it has when the plan runs. It
 * tells the optimizer nothing that a change of rows could make untrue.
 */
public record AnyRows(Name table, String name, List<Field> fields, long guessedRows)
    implements Table {
  public static AnyRows of(Name name, StoredTable table) {
    return new AnyRows(name, table.name(), table.withRowIds().fields(), Math.max(1, table.rows()));
  }

  /** What a job reads in its place. The table must still have the same columns. */
  public Table in(Catalog catalog) {
    if (catalog.find(table) instanceof Catalog.TableEntry entry
        && entry.table() instanceof StoredTable stored) {
      return stored.withRowIds();
    }
    throw new IllegalStateException("the plan for " + table + " no longer holds");
  }

  @Override
  public TableStatistics statistics() {
    ColumnStatistics unknown = new ColumnStatistics(null, null, -1, -1, 0);
    return new TableStatistics(guessedRows, false, Collections.nCopies(fields.size(), unknown));
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    throw new IllegalStateException("the rows of " + table + " have not been chosen");
  }
}
