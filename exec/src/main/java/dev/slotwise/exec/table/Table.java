package dev.slotwise.exec.table;

import dev.slotwise.exec.type.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An unchanging snapshot of a table, or of one or more files. Safe across threads. */
public interface Table {
  /** The name that plans and errors show. */
  String name();

  List<Field> fields();

  TableStatistics statistics();

  /**
   * Prepares to read some columns, possibly none. It does no heavy work. Pieces that cannot hold a
   * row within all of {@code ranges} may be left out; the caller still filters every row.
   */
  Scan scan(List<Integer> columns, List<ColumnRange> ranges);

  /**
   * What a user who reads some columns should know of the guesses made about them, or about all
   * rows. Scans may add to it.
   */
  default List<String> warnings(List<Integer> columns) {
    return List.of();
  }

  /** How other machines can read the rows, or null if only this process can. */
  default @Nullable Portable portable() {
    return null;
  }
}
