package dev.slotwise.exec.store;

import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A snapshot with its row ids: the index of a slice, and below that a position in it. */
record RowIdTable(StoredTable table) implements Table {
  static long id(int slice, int position) {
    return (long) slice << Segment.POSITION_BITS | position;
  }

  static int slice(long id) {
    return (int) (id >>> Segment.POSITION_BITS);
  }

  static int position(long id) {
    return (int) id & (Segment.MOST_ROWS - 1);
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public List<Field> fields() {
    Field id = new Field(StoredTable.ROW_ID, Type.INT64, false);
    return Stream.concat(table.fields().stream(), Stream.of(id)).toList();
  }

  @Override
  public TableStatistics statistics() {
    // It gives no bounds, since an equal snapshot has other ids.
    ColumnStatistics ids = new ColumnStatistics(null, null, 0, table.rows(), 0);
    return new TableStatistics(
        table.rows(),
        true,
        Stream.concat(table.statistics().columns().stream(), Stream.of(ids)).toList());
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    return table.scan(columns, ranges);
  }

  @Override
  public @Nullable Portable portable() {
    return table.portable();
  }
}
