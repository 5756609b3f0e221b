package dev.slotwise.exec.store;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.TableWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects what one statement does to the rows of a snapshot. It changes no table itself: whoever
 * started the job applies its {@link #edit}, and then closes it.
 */
public final class RowWriter implements TableWriter, AutoCloseable {
  /** The columns that a writer is given. */
  public enum Input {
    /** The table's: each row is inserted. */
    ROWS,
    /** A row id: that row is deleted, however often it is named. */
    IDS,
    /**
     * The table's, a row id to delete or NULL, and a BOOL that says whether to insert the values. A
     * row that does both is an update. Naming an id twice is an error.
     */
    CHANGES
  }

  private final StoredTable table;
  private final Input input;
  private final boolean inTransaction;
  private final ChunkFile spillFile;
  private final Deletions deletions;
  private final AtomicLong updated = new AtomicLong();
  private final List<SegmentBuilder> builders = new ArrayList<>();
  private final List<Segment> segments = new ArrayList<>();
  private final Map<Integer, DistinctSketch> adoptedSketches = new HashMap<>();
  private boolean closed;

  public RowWriter(StoredTable table, Input input) {
    this(table, input, false);
  }

  /** With {@code inTransaction}, tiny segments are left to {@link StoredTable#fileSegments}. */
  public RowWriter(StoredTable table, Input input, boolean inTransaction) {
    this.inTransaction = inTransaction;
    this.table = table;
    this.input = input;
    this.spillFile = table.space().store.newSpillFile();
    this.deletions = new Deletions(table);
  }

  @Override
  public long partBytes() {
    return input == Input.IDS ? 0 : SegmentBuilder.workingBytes(table);
  }

  @Override
  public synchronized Part newPart(MemoryAccount account) {
    SegmentBuilder builder =
        new SegmentBuilder(
            table, SegmentBuilder.Source.NEW, !inTransaction, spillFile, account, this::add);
    builders.add(builder);
    return new ChangePart(builder);
  }

  @Override
  public @Nullable Delegation delegate() {
    SegmentFolder folder = table.space().folder;
    return folder == null || input != Input.ROWS ? null : new DelegatedRows(this, table, folder);
  }

  /** Counts in the values of a column of segments that were written elsewhere. */
  synchronized void addSketch(int column, DistinctSketch sketch) {
    adoptedSketches.merge(column, sketch, DistinctSketch::union);
  }

  /** Takes over the caller's reference. */
  synchronized void add(Segment segment) {
    if (closed) {
      segment.release();
    } else {
      segments.add(segment);
    }
  }

  /** All that was written. Every part must have finished. It is valid until the close. */
  public synchronized RowEdit edit() {
    if (closed) {
      throw new IllegalStateException("the writer is closed");
    }
    Map<Integer, DistinctSketch> sketches = new HashMap<>(adoptedSketches);
    for (SegmentBuilder builder : builders) {
      builder.sketches().forEach((id, sketch) -> sketches.merge(id, sketch, DistinctSketch::union));
    }
    spillFile.forwardTo(table.space().spillFile);
    return new RowEdit(
        deletions.bySegment(), segments.stream().map(Slice::whole).toList(), sketches);
  }

  /** What the {@link #edit} does. */
  public synchronized RowCounts counts() {
    long added = segments.stream().mapToLong(Segment::rows).sum();
    long both = updated.get();
    return new RowCounts(added - both, both, deletions.count() - both);
  }

  /** Frees the rows, unless a snapshot has retained them. No part may still be running. */
  @Override
  public synchronized void close() {
    closed = true;
    builders.forEach(SegmentBuilder::close);
    builders.clear();
    segments.forEach(Segment::release);
    segments.clear();
  }

  /** Takes the ids out of a worker's rows, and checks and hands on the values to insert. */
  private final class ChangePart implements Part {
    private final SegmentBuilder builder;
    private final int[] valueColumns = IntStream.range(0, table.columns().size()).toArray();
    private final int[] chosen = new int[input == Input.ROWS ? 0 : Batch.CAPACITY];
    private final long[] ids = new long[chosen.length];

    ChangePart(SegmentBuilder builder) {
      this.builder = builder;
    }

    @Override
    public void append(Batch batch) {
      switch (input) {
        case ROWS -> insert(batch);
        case IDS -> delete(batch, batch.column(0));
        case CHANGES -> change(batch);
      }
    }

    private void insert(Batch values) {
      ColumnChecks.check(table, values);
      builder.append(values);
    }

    private void change(Batch batch) {
      Vector id = batch.column(valueColumns.length);
      if (!delete(batch, id)) {
        throw new QueryException(
            SqlState.CARDINALITY,
            "A row of %s matches more than one source row, so its change is ambiguous"
                .formatted(table.name()));
      }
      insert(batch, id, batch.column(valueColumns.length + 1));
    }

    private boolean delete(Batch batch, Vector id) {
      int[] positions = batch.positions();
      int count = 0;
      for (int i = 0; i < batch.count(); i++) {
        if (!id.isNull(positions[i])) {
          chosen[count++] = positions[i];
        }
      }
      Integers.read(id, chosen, count, ids);
      return deletions.add(ids, count);
    }

    private void insert(Batch batch, Vector id, Vector wanted) {
      int[] positions = batch.positions();
      int count = 0;
      int replacing = 0;
      for (int i = 0; i < batch.count(); i++) {
        int position = positions[i];
        if (!wanted.isNull(position) && wanted.getLong(position) != 0) {
          chosen[count++] = position;
          replacing += id.isNull(position) ? 0 : 1;
        }
      }
      updated.addAndGet(replacing);
      if (count > 0) {
        Batch values = batch.project(valueColumns);
        insert(count == batch.count() ? values : values.select(chosen, count));
      }
    }

    @Override
    public boolean work() {
      return builder.work();
    }

    @Override
    public void finish() {
      builder.finish();
    }

    @Override
    public void close() {
      builder.close();
    }
  }
}
