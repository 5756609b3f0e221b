package dev.slotwise.exec.format.text;

import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** The rows of a file: counted, or estimated from its first ones. */
public record RowCount(long rows, boolean exact) {
  /** {@code textBytes} gives the average length of a column's values, by its position. */
  public TableStatistics statistics(List<Field> fields, IntToLongFunction textBytes) {
    List<ColumnStatistics> columns = new ArrayList<>();
    for (Field field : fields) {
      Type type = field.type();
      long text = type.kind().isView() ? textBytes.applyAsLong(columns.size()) : 0;
      columns.add(new ColumnStatistics(null, null, -1, -1, rows * (type.maxWidth() + text)));
    }
    return new TableStatistics(rows, exact, List.copyOf(columns));
  }
}
