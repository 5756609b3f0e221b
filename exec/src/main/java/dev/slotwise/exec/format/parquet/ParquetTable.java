package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.ColumnNames;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Parquet file. It holds the footer, and no file or off-heap memory. */
public final class ParquetTable implements Table {
  private final Footer footer;
  private final boolean sampled;
  private final List<Field> fields = new ArrayList<>();
  private @Nullable TableStatistics statistics;

  /** With {@code sampled}, statistics also come from the headers of a few dictionary pages. */
  ParquetTable(DataFile file, boolean sampled) {
    this.footer = Footer.read(file);
    this.sampled = sampled;
    List<String> names = ColumnNames.distinct(footer.columns().stream().map(Node::name).toList());
    for (Node column : footer.columns()) {
      fields.add(new Field(names.get(fields.size()), column.type(), column.definition() > 0));
    }
  }

  /** Reads a file's footer. */
  public static ParquetTable open(DataFile file) {
    return new ParquetTable(file, true);
  }

  @Override
  public String name() {
    return footer.file().path().toString();
  }

  @Override
  public List<Field> fields() {
    return Collections.unmodifiableList(fields);
  }

  @Override
  public synchronized TableStatistics statistics() {
    if (statistics == null) {
      statistics = FooterStatistics.of(footer, sampled);
    }
    return statistics;
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    List<Node> wanted = columns.stream().map(footer.columns()::get).toList();
    for (Node column : wanted) {
      if (column.refusal() != null) {
        throw new FileFault(
                SqlState.UNSUPPORTED,
                column.refusal() + " is not supported. Select the other columns by name")
            .in(Footer.FORMAT, footer.file().path(), column.name());
      }
    }
    return new ParquetScan(footer, wanted, ranges);
  }
}
