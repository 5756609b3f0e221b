package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OpenFile;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parquet files with equal columns. It holds their footers, and no file or off-heap memory. */
public final class ParquetTable implements Table {
  private final String name;
  private final Footer first;
  private final List<Field> fields;
  private final List<RowGroup> groups;
  private @Nullable TableStatistics statistics;

  private ParquetTable(String name, List<Footer> footers) {
    this.name = name;
    this.first = footers.get(0);
    this.groups = footers.stream().flatMap(footer -> footer.groups().stream()).toList();
    footers.forEach(this::requireSameColumns);
    List<String> names =
        ColumnNames.distinct(first.columns().stream().map(ParquetColumn::name).toList());
    List<Field> merged = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      int column = i;
      boolean nullable = footers.stream().anyMatch(f -> f.columns().get(column).field().nullable());
      merged.add(new Field(names.get(i), first.columns().get(i).type(), nullable));
    }
    this.fields = List.copyOf(merged);
  }

  /** Reads the footers of one or more files. */
  public static ParquetTable open(List<Path> files, String name) {
    return new ParquetTable(name, files.stream().map(DataFile::of).map(Footer::read).toList());
  }

  /** Whether a file starts and ends as Parquet does. */
  public static boolean recognises(DataFile file) {
    byte[] magic = Footer.MAGIC.getBytes(StandardCharsets.US_ASCII);
    try (OpenFile in = file.open()) {
      return file.size() >= 2L * magic.length
          && Arrays.equals(in.read(0, magic.length), magic)
          && Arrays.equals(in.read(file.size() - magic.length, magic.length), magic);
    }
  }

  private void requireSameColumns(Footer other) {
    for (int i = 0; i < Math.max(first.columns().size(), other.columns().size()); i++) {
      String expected = describe(first, i);
      String found = describe(other, i);
      if (!expected.equalsIgnoreCase(found)) {
        throw new QueryException(
            SqlState.TYPE_MISMATCH,
            "The files of '%s' must have the same columns, but column %d is %s in '%s' and %s in '%s'"
                .formatted(name, i + 1, expected, first.file().path(), found, other.file().path()));
      }
    }
  }

  private static String describe(Footer footer, int index) {
    if (index >= footer.columns().size()) {
      return "missing";
    }
    ParquetColumn column = footer.columns().get(index);
    return "'" + column.name() + "' " + (column.refusal() == null ? column.type() : "unsupported");
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public synchronized TableStatistics statistics() {
    if (statistics == null) {
      statistics = FooterStatistics.of(first.columns(), groups);
    }
    return statistics;
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    for (int index : columns) {
      ParquetColumn column = first.columns().get(index);
      if (column.refusal() != null) {
        throw new ParquetFault(
                SqlState.UNSUPPORTED,
                column.refusal() + " is not supported. Select the other columns by name")
            .in(first.file().path(), column.name());
      }
    }
    return new ParquetScan(groups, columns, ranges);
  }
}
