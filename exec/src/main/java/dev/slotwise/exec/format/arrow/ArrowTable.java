package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.format.file.BatchSize;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.List;

/** An Arrow IPC file or stream. It holds no file or off-heap memory. */
final class ArrowTable implements Table {
  private final DataFile file;
  private final IpcIndex index;
  private final List<Field> fields;
  private final TableStatistics statistics;

  ArrowTable(DataFile file) {
    this.file = file;
    this.index = IpcIndex.read(file);
    this.fields = ArrowField.columns(index.fields);
    long rows = index.batches.stream().mapToLong(IpcIndex.Entry::rows).sum();
    List<ColumnStatistics> columns = new ArrayList<>();
    for (ArrowField field : index.fields) {
      // A dictionary's entries, and the values of runs, have NULLs of their own.
      boolean counted =
          field.coding() == null && field.layout() != Layout.RUNS && field.refusal() == null;
      long bytes =
          rows * field.type().maxWidth()
              + (field.type().kind().isView() ? index.bytes[columns.size()] : 0);
      columns.add(
          new ColumnStatistics(null, null, counted ? index.nulls[columns.size()] : -1, -1, bytes));
    }
    this.statistics = new TableStatistics(rows, true, List.copyOf(columns));
  }

  @Override
  public String name() {
    return file.path().toString();
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public TableStatistics statistics() {
    return statistics;
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    long batchBytes = 0;
    for (int column : columns) {
      try {
        index.fields.get(column).requireReadable();
      } catch (FileFault fault) {
        throw fault.in(IpcIndex.FORMAT, file.path(), fields.get(column).name());
      }
      long rowBytes = statistics.columns().get(column).bytes() / Math.max(1, statistics.rows());
      batchBytes +=
          Math.min(BatchSize.COLUMN_BYTES, rowBytes * Math.min(statistics.rows(), Batch.CAPACITY));
    }
    return new ArrowScan(file, index, List.copyOf(columns), batchBytes);
  }
}
