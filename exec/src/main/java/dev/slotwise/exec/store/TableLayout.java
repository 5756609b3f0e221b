package dev.slotwise.exec.store;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table apart from its rows.
 *
 * @param lastColumnId the highest id that a column has ever had
 */
public record TableLayout(
    String name, List<TableColumn> columns, int lastColumnId, @Nullable String description)
    implements Serializable {
  static TableLayout of(String name, List<TableColumn> columns) {
    List<TableColumn> fresh =
        columns.stream().map(column -> column.withId(TableColumn.NEW).withInitial(null)).toList();
    return new TableLayout(name, List.of(), 0, null).with(fresh);
  }

  /** Gives ids to the columns that are new. */
  TableLayout with(List<TableColumn> changed) {
    List<TableColumn> numbered = new ArrayList<>();
    int last = lastColumnId;
    for (TableColumn column : changed) {
      numbered.add(column.id() == TableColumn.NEW ? column.withId(++last) : column);
    }
    return new TableLayout(name, List.copyOf(numbered), last, description);
  }
}
