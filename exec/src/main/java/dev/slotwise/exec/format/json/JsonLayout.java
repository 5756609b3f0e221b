package dev.slotwise.exec.format.json;

import dev.slotwise.exec.format.text.Columns;
import dev.slotwise.exec.format.text.RecordReader;
import dev.slotwise.exec.format.text.TextLayout;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.format.text.Warnings;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to read one file.
 *
 * @param columns what each column's values become
 * @param keys those of the columns, or null if each record is the value of the one column
 * @param detected whether the keys were found in the first rows, so that another is news
 */
record JsonLayout(
    Body body,
    Sequence framing,
    List<Field> fields,
    TableStatistics statistics,
    List<Target> columns,
    @Nullable Keys keys,
    boolean detected,
    Warnings warnings)
    implements TextLayout {

  @Override
  public void checkReadable(int column) {}

  @Override
  public long readerBytes(List<Integer> wanted) {
    long views = wanted.stream().anyMatch(i -> fields.get(i).type().kind().isView()) ? 1 : 0;
    return Columns.bytes(fields, wanted, JsonRecords.batchRows(wanted.size()))
        + views * TextWindow.BYTES;
  }

  @Override
  public RecordReader newReader(TextWindow window, List<Integer> wanted, MemoryAccount account) {
    return new JsonRecords(this, window, wanted, account);
  }
}
