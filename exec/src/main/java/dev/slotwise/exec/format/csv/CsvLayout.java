package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.text.Columns;
import dev.slotwise.exec.format.text.RecordReader;
import dev.slotwise.exec.format.text.TextLayout;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;

/** All that is needed to read one file, whether it was given or detected. */
record CsvLayout(
    Body body,
    Dialect framing,
    RowShape shape,
    boolean quotesAll,
    List<Field> fields,
    List<CsvColumn> columns,
    TableStatistics statistics,
    CsvOptions options,
    Warnings warnings)
    implements TextLayout {

  @Override
  public void checkReadable(int position) {
    CsvColumn column = columns.get(position);
    if (column.refusal() != null) {
      throw column.refusal().apply(column.describe(position));
    }
  }

  @Override
  public long readerBytes(List<Integer> wanted) {
    return Columns.bytes(fields, wanted, Splitter.batchRows(shape.width())) + TextWindow.BYTES / 2;
  }

  @Override
  public RecordReader newReader(TextWindow window, List<Integer> wanted, MemoryAccount account) {
    return new CsvRecords(this, window, wanted, account);
  }
}
