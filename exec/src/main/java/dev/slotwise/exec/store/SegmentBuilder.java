package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One worker's new segments: it gathers the rows of each, then encodes column by column. */
final class SegmentBuilder implements TableWriter.Part {
  private final StoredTable table;
  private final List<TableColumn> columns;
  private final boolean merging;
  private final long segmentBytes;
  private final ChunkFile spillFile;
  private final MemoryAccount account;
  private final Consumer<Segment> output;
  private final RowBuffer rows;
  private final Map<Integer, DistinctSketch> sketches = new HashMap<>();
  private final List<StoredColumn> encoded = new ArrayList<>();
  private long unfinishedRows;
  private boolean finished;

  private SegmentBuilder(
      StoredTable table,
      boolean merging,
      ChunkFile spillFile,
      MemoryAccount account,
      Consumer<Segment> output) {
    this.table = table;
    this.columns = table.columns();
    this.merging = merging;
    this.segmentBytes = table.space().store.segmentBytes();
    this.spillFile = spillFile;
    this.account = account;
    this.output = output;
    this.rows = new RowBuffer(Field.types(table.fields()), account);
  }

  /** Makes as many segments as the rows need. */
  static SegmentBuilder ofNewRows(
      StoredTable table, ChunkFile spillFile, MemoryAccount account, Consumer<Segment> output) {
    return new SegmentBuilder(table, false, spillFile, account, output);
  }

  /** Makes exactly one segment, of rows that the table has checked and sketched before. */
  static SegmentBuilder ofMergedRows(
      StoredTable table, MemoryAccount account, Consumer<Segment> output) {
    return new SegmentBuilder(table, true, table.space().spillFile, account, output);
  }

  /** A segment's rows, the room that their buffers have to grow, and one column's encoding. */
  static long workingBytes(StoredTable table) {
    return 3 * table.space().store.segmentBytes();
  }

  @Override
  public void append(Batch batch) {
    unfinishedRows += batch.count();
    if (merging) {
      rows.append(batch);
    } else {
      ColumnChecks.check(table, batch);
      gather(batch);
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
    return !merging
        && (rows.count() > Segment.MOST_ROWS - Batch.CAPACITY || rows.dataBytes() >= segmentBytes);
  }

  @Override
  public boolean work() {
    if (rows.count() == 0 || !(finished || isFull())) {
      return false;
    }
    if (encoded.size() < columns.size()) {
      encoded.add(encode(encoded.size()));
      account.arbiter().relieve();
    } else {
      Segment segment = new Segment(rows.count(), columns, encoded);
      unfinishedRows -= rows.count();
      encoded.clear();
      rows.clear();
      output.accept(segment);
    }
    return true;
  }

  private StoredColumn encode(int index) {
    TableColumn column = columns.get(index);
    DistinctSketch sketch =
        merging ? null : sketches.computeIfAbsent(column.id(), unused -> new DistinctSketch());
    return table
        .space()
        .encoder(column)
        .encode(rows.vectors()[index], rows.count(), sketch, spillFile, account);
  }

  @Override
  public void finish() {
    finished = true;
  }

  /** By column id, the values of all the rows that this builder was given. */
  Map<Integer, DistinctSketch> sketches() {
    if (unfinishedRows != 0) {
      throw new IllegalStateException("a part of the writer has not finished");
    }
    return sketches;
  }

  @Override
  public void close() {
    encoded.forEach(StoredColumn::release);
    encoded.clear();
    rows.close();
  }
}
