package dev.slotwise.internal.load;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.shuffle.ShuffleSpace;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import dev.slotwise.exec.shuffle.Traffic;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are written once and then scanned once, as a table whose columns are {@code c0}, {@code
 * c1} and so on. They are kept in a shuffle, so they spill when memory is short, and each piece is
 * freed as soon as it has been read.
 */
public final class StagedRows implements Table, AutoCloseable {
  /** What the statement that reads the rows calls them. */
  public static final Name NAME = Name.of("appended rows");

  private static final int PIECE_ROWS = 32 * Batch.CAPACITY;

  private final Staging staging;
  private final List<Field> fields = new ArrayList<>();
  private final ShuffleSpace space;
  private final Shuffle shuffle;
  private final ShuffleWriter writer;
  private volatile @Nullable QueryException spillFailure;
  private volatile long rows;
  private boolean closed;

  StagedRows(List<Type> types, Staging staging) {
    this.staging = staging;
    types.forEach(type -> fields.add(new Field(columnName(fields.size()), type, true)));
    this.space = spaceIn(staging.account);
    this.shuffle = space.create(types, 1);
    this.writer = new ShuffleWriter(shuffle, null, new Traffic());
  }

  public static String columnName(int position) {
    return "c" + position;
  }

  synchronized void append(Batch batch) {
    if (closed) {
      throw closedError();
    }
    writer.write(batch);
    rows = rows() + batch.count();
    while (space.relieveStep()) {
      checkSpills();
    }
  }

  /** Ends the writing. From here on only the caller closes the rows, even if this throws. */
  public synchronized void take() {
    if (closed || !staging.forget(this)) {
      throw closedError();
    }
    writer.flush();
    checkSpills();
  }

  @Override
  public String name() {
    return NAME.last();
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  /** Reading the rows is not billed, since they come from the caller. */
  @Override
  public TableStatistics statistics() {
    ColumnStatistics unknown = new ColumnStatistics(null, null, -1, -1, 0);
    return new TableStatistics(rows(), true, Collections.nCopies(fields.size(), unknown));
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    List<Range> pieces = shuffle.all().split((rows() + PIECE_ROWS - 1) / PIECE_ROWS);
    return new Scan() {
      @Override
      public int pieceCount() {
        return pieces.size();
      }

      @Override
      public long readerBytes() {
        return ShuffleReader.workingBytes(staging.executor.budgets());
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new Reader(pieces, columns, account);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public synchronized void close() {
    closed = true;
    writer.close();
    space.close();
    // Last, so that an engine that closes meanwhile finds these rows and waits for their lock.
    staging.forget(this);
  }

  private long rows() {
    return rows;
  }

  private ShuffleSpace spaceIn(MemoryAccount account) {
    return new ShuffleSpace(
        account, staging.disk, staging.executor.budgets(), failure -> spillFailure = failure);
  }

  private void checkSpills() {
    QueryException failure = spillFailure;
    if (failure != null) {
      throw failure;
    }
  }

  private static QueryException closedError() {
    return new QueryException(SqlState.CLOSED, "The session is closed");
  }

  private final class Reader implements ScanReader {
    private final List<Range> pieces;
    private final List<Integer> columns;
    private final ShuffleReader reader;
    private Batch batch = Batch.EMPTY;
    private int piece;

    Reader(List<Range> pieces, List<Integer> columns, MemoryAccount account) {
      this.pieces = pieces;
      this.columns = columns;
      this.reader = new ShuffleReader(shuffle.types(), spaceIn(account));
    }

    @Override
    public void open(int next) {
      piece = next;
      reader.open(pieces.get(piece));
    }

    @Override
    public int advance() {
      checkSpills();
      if (!reader.hasNext()) {
        pieces.get(piece).consume();
        return -1;
      }
      batch = reader.next();
      return batch.count();
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      return batch.column(columns.get(index));
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}
