package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Kind;

/** Holds new rows to NOT NULL and to the lengths that their columns declare. */
final class ColumnChecks {
  private ColumnChecks() {}

  static void check(StoredTable table, Batch batch) {
    for (int i = 0; i < table.columns().size(); i++) {
      TableColumn column = table.columns().get(i);
      if (!column.field().nullable() && batch.column(i).mayHaveNulls()) {
        checkNotNull(table, column, batch.column(i), batch);
      }
      if (column.maxLength() > 0) {
        checkLength(table, column, batch.column(i), batch);
      }
    }
  }

  private static void checkNotNull(
      StoredTable table, TableColumn column, Vector vector, Batch batch) {
    int[] positions = batch.positions();
    for (int i = 0; i < batch.count(); i++) {
      if (vector.isNull(positions[i])) {
        throw new QueryException(
            SqlState.NOT_NULL_VIOLATION,
            "Column %s of table %s is NOT NULL, but a row has NULL there"
                .formatted(column.field().name(), table.name()));
      }
    }
  }

  private static void checkLength(
      StoredTable table, TableColumn column, Vector vector, Batch batch) {
    int[] positions = batch.positions();
    int most = column.maxLength();
    boolean text = column.type().kind() == Kind.STRING;
    for (int i = 0; i < batch.count(); i++) {
      if (vector.isNull(positions[i])) {
        continue;
      }
      long view = vector.address(positions[i]);
      int length = Views.length(view);
      if (length > most && text) {
        length = characters(Views.data(view), length);
      }
      if (length > most) {
        throw new QueryException(
            SqlState.STRING_TOO_LONG,
            "Column %s of table %s is %s, but a value has %d %s"
                .formatted(
                    column.field().name(),
                    table.name(),
                    column.typeName(),
                    length,
                    text ? "characters" : "bytes"));
      }
    }
  }

  private static int characters(long utf8, int bytes) {
    int count = 0;
    for (int i = 0; i < bytes; i++) {
      count += (OffHeap.getByte(utf8 + i) & 0xC0) == 0x80 ? 0 : 1;
    }
    return count;
  }
}
