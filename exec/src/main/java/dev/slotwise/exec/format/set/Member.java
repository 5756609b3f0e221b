package dev.slotwise.exec.format.set;

import dev.slotwise.exec.format.file.Portion;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file of a set.
 *
 * @param sources for each of the set's columns, its position in the file, or -1
 * @param constants for each of the set's columns that the file lacks, its boxed value or null
 */
record Member(Path path, Table table, List<Integer> sources, List<@Nullable Object> constants) {
  Type typeOf(int column) {
    return table.fields().get(sources.get(column)).type();
  }

  /** The file's own positions of those of the set's columns that it has. */
  List<Integer> own(List<Integer> columns) {
    return columns.stream().map(sources::get).filter(source -> source >= 0).toList();
  }

  /** The ranges as the file takes them, or null if its path or its missing columns rule it out. */
  @Nullable List<ColumnRange> narrow(List<ColumnRange> ranges, List<Field> fields) {
    List<ColumnRange> own = new ArrayList<>();
    for (ColumnRange range : ranges) {
      int column = range.column();
      Object constant = constants.get(column);
      if (sources.get(column) < 0) {
        if (constant == null || !range.overlaps(constant, constant)) {
          return null;
        }
      } else if (typeOf(column).equals(fields.get(column).type())
          || typeOf(column).kind() == Kind.DECIMAL) {
        own.add(new ColumnRange(sources.get(column), range.min(), range.max()));
      }
    }
    return own;
  }

  Portion portion(int column, Type type) {
    // An estimate of no rows must not take the file's values out of the bounds.
    long rows = Math.max(table.statistics().rows(), table.statistics().exact() ? 0 : 1);
    if (sources.get(column) < 0) {
      Object value = constants.get(column);
      // Where the rows are an estimate, so would a count of NULLs be.
      long nulls = value != null ? 0 : table.statistics().exact() ? rows : -1;
      return new Portion(
          rows, new ColumnStatistics(value, value, nulls, 1, rows * type.maxWidth()));
    }
    ColumnStatistics own = table.statistics().columns().get(sources.get(column));
    return new Portion(
        rows,
        new ColumnStatistics(
            Widening.bound(own.min(), typeOf(column), type),
            Widening.bound(own.max(), typeOf(column), type),
            own.nulls(),
            own.distinct(),
            own.bytes()));
  }
}
