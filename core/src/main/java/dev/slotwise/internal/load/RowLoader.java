package dev.slotwise.internal.load;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.arrow.ArrowImport;
import dev.slotwise.internal.plan.Arguments;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * Takes a program's values one at a time, converts them as an INSERT would, and stages them a batch
 * at a time. Safe across threads, so that a close never meets half a value.
 */
public final class RowLoader {
  private static final long BATCH_BYTES = 1 << 20;

  private final Staging staging;
  private final LoadOwner owner;
  private final List<Field> fields;
  private final List<Type> types;
  private final ZoneId zone;
  private final HeapColumn[] columns;
  private final int batchRows;

  /** The column that the next value is for, and its row among those on the heap. */
  private int column;

  private int row;
  private long rowsEnded;
  private @Nullable StagedRows staged;
  private boolean closed;

  /** Errors call a value by its field's name. */
  public RowLoader(Staging staging, LoadOwner owner, List<Field> fields, ZoneId zone) {
    this.staging = staging;
    this.owner = owner;
    this.fields = fields;
    this.types = Field.types(fields);
    this.zone = zone;
    this.columns = types.stream().map(HeapColumn::new).toArray(HeapColumn[]::new);
    this.batchRows = BlockPage.rowsWithin(types, BATCH_BYTES);
  }

  public synchronized void add(long value) {
    HeapColumn target = next();
    if (target.kind() == Kind.INT64) {
      target.putWord(row, value);
    } else {
      convert(target, value);
    }
    column++;
  }

  public synchronized void add(double value) {
    HeapColumn target = next();
    if (target.kind() == Kind.FLOAT64) {
      target.putWord(row, Double.doubleToLongBits(value));
    } else {
      convert(target, value);
    }
    column++;
  }

  public synchronized void add(boolean value) {
    HeapColumn target = next();
    if (target.kind() == Kind.BOOL) {
      target.putWord(row, value ? 1 : 0);
    } else {
      convert(target, value);
    }
    column++;
  }

  public synchronized void addObject(@Nullable Object value) {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      add(((Number) value).longValue());
    } else if (value instanceof Double || value instanceof Float) {
      add(((Number) value).doubleValue());
    } else if (value instanceof Boolean flag) {
      add(flag.booleanValue());
    } else {
      HeapColumn target = next();
      if (value == null) {
        addNull(target);
      } else if (!target.tryPut(row, value)) {
        convert(target, value);
      }
      column++;
    }
  }

  public synchronized void endRow() {
    checkOpen();
    if (column < columns.length) {
      throw wrongCount(Integer.toString(column));
    }
    column = 0;
    rowsEnded++;
    long bytes = 0;
    for (HeapColumn each : columns) {
      bytes += each.byteCount();
    }
    if (++row == batchRows || bytes >= BATCH_BYTES) {
      stageHeapRows();
    }
  }

  /** Copies whole rows. Their NULLs are checked only when they are stored. */
  public synchronized void addArrow(
      VectorSchemaRoot root, @Nullable DictionaryProvider dictionaries) {
    checkBetweenRows();
    stageHeapRows();
    ArrowRows rows = new ArrowRows(root, dictionaries, fields);
    owner.whileOpen(
        () -> {
          MemoryAccount account = staging.account.arbiter().newAccount("Arrow data");
          try {
            rows.forEachBatch(
                new Environment(
                    staging.executor.kernels(), account, List.of(), zone, Instant.EPOCH),
                batch -> {
                  // An engine that is closing waits for this loop.
                  checkOpen();
                  staged().append(batch);
                });
            return true;
          } finally {
            account.releaseAll();
            account.close();
          }
        });
    rowsEnded += root.getRowCount();
  }

  /** Copies the batches that a reader has left. */
  public void addArrow(ArrowReader reader) {
    try {
      while (reader.loadNextBatch()) {
        addArrow(reader.getVectorSchemaRoot(), reader);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The columns that a reader's batches have. */
  public static List<Field> columnsOf(ArrowReader reader) {
    try {
      return new ArrowImport(reader.getVectorSchemaRoot().getSchema(), reader).columns();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static QueryException unreadable(IOException cause) {
    return new QueryException(
        SqlState.IO, "Cannot read the Arrow data: " + cause.getMessage(), cause);
  }

  /** Whether there is anything that {@link #take} has not given. */
  public synchronized boolean hasRows() {
    return row > 0 || column > 0 || staged != null;
  }

  /** The rows so far, which the caller must {@link StagedRows#take}. More may follow. */
  public synchronized StagedRows take() {
    checkBetweenRows();
    stageHeapRows();
    StagedRows rows = owner.whileOpen(this::staged);
    staged = null;
    return rows;
  }

  /** Drops the rows that were not taken, and refuses any more. */
  public synchronized void close() {
    closed = true;
    StagedRows rows = staged;
    staged = null;
    if (rows != null) {
      rows.close();
    }
  }

  private void checkBetweenRows() {
    checkOpen();
    if (column > 0) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "Row %d has not been ended. Call endRow.".formatted(rowsEnded + 1));
    }
  }

  private HeapColumn next() {
    if (closed || column == columns.length) {
      checkOpen();
      throw wrongCount("more");
    }
    return columns[column];
  }

  private void addNull(HeapColumn target) {
    if (!fields.get(column).nullable()) {
      throw new QueryException(
          SqlState.NOT_NULL_VIOLATION, place() + " is NULL, but the column is NOT NULL");
    }
    target.putNull(row);
  }

  private void convert(HeapColumn target, Object value) {
    if (value instanceof Long whole && target.kind() == Kind.FLOAT64) {
      target.putWord(row, Double.doubleToLongBits(whole.doubleValue()));
      return;
    }
    Object converted =
        owner.whileOpen(
            () -> {
              try (Arena arena = new Arena(staging.account)) {
                FunctionContext context = new FunctionContext(arena, zone, Instant.EPOCH);
                return Arguments.stored(value, types.get(column), context, this::place);
              }
            });
    target.putBoxed(row, converted);
  }

  private void stageHeapRows() {
    int rows = row;
    row = 0;
    if (rows > 0) {
      owner.whileOpen(
          () -> {
            try (Arena arena = new Arena(staging.account)) {
              Vector[] vectors = new Vector[columns.length];
              Arrays.setAll(vectors, i -> columns[i].drain(rows, arena));
              staged().append(new Batch(vectors, rows));
              return rows;
            }
          });
    }
  }

  private StagedRows staged() {
    if (staged == null) {
      staged = staging.open(types, owner);
    }
    return staged;
  }

  private void checkOpen() {
    if (closed || owner.isClosed()) {
      throw new QueryException(
          SqlState.CLOSED, "The appender, its session or its engine is closed");
    }
  }

  private String place() {
    return "In row %d, the value for %s".formatted(rowsEnded + 1, fields.get(column).name());
  }

  private QueryException wrongCount(String given) {
    return new QueryException(
        SqlState.INVALID_STATEMENT,
        "Row %d needs %d value%s (%s), and has %s"
            .formatted(
                rowsEnded + 1,
                fields.size(),
                fields.size() == 1 ? "" : "s",
                fields.stream().map(Field::name).collect(Collectors.joining(", ")),
                given));
  }
}
