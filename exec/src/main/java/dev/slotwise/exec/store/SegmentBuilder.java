package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One worker's new segments. It gathers the rows of each, encodes them column by column, and files
 * the segment if the table is durable.
 */
final class SegmentBuilder implements TableWriter.Part {
  /** Where the rows come from. */
  enum Source {
    /** A statement. They make as many segments as they need. */
    NEW,
    /** Other segments of the table, which has sketched them. They make exactly one segment. */
    MERGED
  }

  private final TableSpace space;
  private final List<TableColumn> columns;
  private final Source source;
  private final boolean filesTiny;
  private final ChunkFile spillFile;
  private final MemoryAccount account;
  private final Consumer<Segment> output;
  private final List<ColumnBuilder> builders = new ArrayList<>();
  private final Map<Integer, DistinctSketch> sketches = new HashMap<>();
  private final List<StoredColumn> encoded = new ArrayList<>();
  private @Nullable SegmentFiling filing;
  private int rows;
  private boolean full;
  private boolean finished;

  /** Without {@code filesTiny}, such segments are left to {@link StoredTable#fileSegments}. */
  SegmentBuilder(
      StoredTable table,
      Source source,
      boolean filesTiny,
      ChunkFile spillFile,
      MemoryAccount account,
      Consumer<Segment> output) {
    this.space = table.space();
    this.columns = table.columns();
    this.source = source;
    this.filesTiny = filesTiny;
    this.spillFile = spillFile;
    this.account = account;
    this.output = output;
    columns.forEach(each -> builders.add(space.encoder(each).newBuilder(each.type(), account)));
  }

  /** A segment's rows, the room that their buffers have to grow, and its encoding or its pages. */
  static long workingBytes(StoredTable table) {
    return (table.space().folder == null ? 3 : 4) * table.space().store.segmentBytes();
  }

  @Override
  public void append(Batch batch) {
    int count = batch.count();
    long segmentBytes = space.store.segmentBytes();
    // Constants and dictionaries can stand for far more bytes than they take.
    if (source == Source.NEW && count > 1 && FlatSize.of(batch) > segmentBytes / 2) {
      int[] positions = batch.positions();
      append(batch.select(positions, count / 2));
      append(batch.select(Arrays.copyOfRange(positions, count / 2, count), count - count / 2));
      return;
    }
    while (full || filing != null) {
      work();
    }
    long bytes = 0;
    for (int i = 0; i < builders.size(); i++) {
      builders.get(i).append(batch.column(i), batch);
      bytes += builders.get(i).flatBytes();
    }
    rows += count;
    full =
        source == Source.NEW
            && (rows > Segment.MOST_ROWS - Batch.CAPACITY || bytes >= segmentBytes);
  }

  @Override
  public boolean work() {
    if (filing != null) {
      if (!filing.step()) {
        endFiling();
      }
    } else if (rows == 0 || !(finished || full)) {
      return false;
    } else if (encoded.size() < columns.size()) {
      encodeNext();
    } else {
      endSegment();
    }
    return true;
  }

  private void encodeNext() {
    int id = columns.get(encoded.size()).id();
    DistinctSketch sketch =
        source == Source.NEW ? sketches.computeIfAbsent(id, unused -> new DistinctSketch()) : null;
    encoded.add(builders.get(encoded.size()).build(sketch, spillFile));
    account.arbiter().relieve();
  }

  private void endSegment() {
    Segment segment = Segment.of(rows, columns, encoded);
    encoded.clear();
    rows = 0;
    full = false;
    output.accept(segment);
    if (space.folder != null && (filesTiny || !MergePolicy.small(space.store).isTiny(segment))) {
      filing = new SegmentFiling(segment, space, account);
    }
  }

  private void endFiling() {
    SegmentFiling ended = filing;
    filing = null;
    if (ended != null) {
      ended.close();
    }
  }

  @Override
  public void finish() {
    finished = true;
  }

  /** By column id, the values of all the rows that this builder was given. */
  Map<Integer, DistinctSketch> sketches() {
    if (rows != 0) {
      throw new IllegalStateException("a part of the writer has not finished");
    }
    return sketches;
  }

  @Override
  public void close() {
    encoded.forEach(StoredColumn::release);
    encoded.clear();
    builders.forEach(ColumnBuilder::close);
    endFiling();
  }
}
