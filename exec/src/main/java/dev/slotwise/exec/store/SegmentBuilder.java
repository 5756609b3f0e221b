package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * One worker's part of an insertion: it gathers a segment's rows, then encodes column by column.
 */
final class SegmentBuilder implements TableWriter.Part {
  private final String tableName;
  private final List<Field> fields;
  private final List<ColumnEncoder> encoders;
  private final long segmentBytes;
  private final ChunkFile file;
  private final MemoryAccount account;
  private final Consumer<Segment> output;
  private final RowBuffer rows;
  private final TableSummary summary;
  private final List<StoredColumn> encoded = new ArrayList<>();
  private long appended;
  private boolean finished;

  SegmentBuilder(
      MutableTable table,
      long segmentBytes,
      ChunkFile file,
      MemoryAccount account,
      Consumer<Segment> output) {
    this.tableName = table.current().name();
    this.fields = table.current().fields();
    this.encoders = table.encoders();
    this.segmentBytes = segmentBytes;
    this.file = file;
    this.account = account;
    this.output = output;
    this.rows = new RowBuffer(Field.types(fields), account);
    this.summary = new TableSummary(fields.size());
  }

  @Override
  public void append(Batch batch) {
    checkNotNull(batch);
    appended += batch.count();
    gather(batch);
  }

  private void checkNotNull(Batch batch) {
    int[] positions = batch.positions();
    for (int column = 0; column < fields.size(); column++) {
      Vector vector = batch.column(column);
      if (!fields.get(column).nullable() && vector.mayHaveNulls()) {
        for (int i = 0; i < batch.count(); i++) {
          if (vector.isNull(positions[i])) {
            throw new QueryException(
                SqlState.NOT_NULL_VIOLATION,
                "Column %s of table %s is NOT NULL, but a new row has NULL there"
                    .formatted(fields.get(column).name(), tableName));
          }
        }
      }
    }
  }

  private void gather(Batch batch) {
    int count = batch.count();
    // Constants and dictionaries can stand for far more bytes than they take.
    if (count > 1 && FlatSize.of(batch) > segmentBytes / 2) {
      gather(batch.select(batch.positions(), count / 2));
      gather(
          batch.select(Arrays.copyOfRange(batch.positions(), count / 2, count), count - count / 2));
      return;
    }
    while (isFull()) {
      work();
    }
    rows.append(batch);
  }

  private boolean isFull() {
    return rows.count() > Segment.MOST_ROWS - Batch.CAPACITY || rows.dataBytes() >= segmentBytes;
  }

  @Override
  public boolean work() {
    if (rows.count() == 0 || !(finished || isFull())) {
      return false;
    }
    int column = encoded.size();
    if (column < fields.size()) {
      Vector flat = rows.vectors()[column];
      encoded.add(
          encoders.get(column).encode(flat, rows.count(), summary.sketch(column), file, account));
      account.arbiter().relieve();
    } else {
      Segment segment = new Segment(rows.count(), encoded);
      encoded.clear();
      rows.clear();
      summary.add(segment);
      output.accept(segment);
    }
    return true;
  }

  @Override
  public void finish() {
    finished = true;
  }

  /** Describes all the rows that this part was given. */
  TableSummary summary() {
    if (summary.rows() != appended) {
      throw new IllegalStateException("a part of the insertion has not finished");
    }
    return summary;
  }

  @Override
  public void close() {
    encoded.forEach(StoredColumn::release);
    encoded.clear();
    rows.close();
  }
}
