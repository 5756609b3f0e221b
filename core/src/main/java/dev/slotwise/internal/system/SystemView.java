package dev.slotwise.internal.system;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.catalog.DatasetName;
import dev.slotwise.internal.catalog.Listing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A view over the engine's own state. Plans refer to the view itself, and each job scans a {@link
 * #snapshot}, so a plan can be kept and still sees the present. A value is worked out only when a
 * scan asks for its row and column.
 */
public final class SystemView<T> implements Table {
  public static final String SCHEMA = DatasetName.INFORMATION_SCHEMA;

  private static final int GUESSED_ROWS = 1000;
  private static final int PIECE_ROWS = 4096;

  /** Few, because one value may be a whole plan. */
  private static final int BATCH_ROWS = 32;

  private static final long READER_BYTES = 256 << 10;

  /** A column, and how to get its boxed value from a row. */
  record Column<T>(Field field, Function<T, @Nullable Object> value) {}

  private final String shortName;
  private final Function<Supplier<List<Listing>>, List<T>> source;
  private final List<Column<T>> columns;
  private final BiPredicate<T, String> visible;

  SystemView(String shortName, Supplier<List<T>> source) {
    this(shortName, catalog -> source.get(), List.of(), (row, project) -> true);
  }

  /** A view of the catalog as the statement that reads it sees it. */
  static <T> SystemView<T> ofCatalog(String shortName, Function<List<Listing>, List<T>> rows) {
    return new SystemView<>(
        shortName, catalog -> rows.apply(catalog.get()), List.of(), (row, project) -> true);
  }

  private SystemView(
      String shortName,
      Function<Supplier<List<Listing>>, List<T>> source,
      List<Column<T>> columns,
      BiPredicate<T, String> visible) {
    this.visible = visible;
    this.shortName = shortName;
    this.source = source;
    this.columns = columns;
  }

  /** Shows a restricted session only the rows of its own project. */
  SystemView<T> ownedBy(Function<T, String> project) {
    return new SystemView<>(
        shortName, source, columns, (row, tenant) -> project.apply(row).equals(tenant));
  }

  SystemView<T> text(String name, Function<T, @Nullable Object> value) {
    return with(name, Type.STRING, value.andThen(text -> Objects.toString(text, null)));
  }

  SystemView<T> integer(String name, Function<T, @Nullable Number> value) {
    return with(name, Type.INT64, value.andThen(n -> n == null ? null : (Object) n.longValue()));
  }

  SystemView<T> real(String name, Function<T, @Nullable Object> value) {
    return with(name, Type.FLOAT64, value);
  }

  SystemView<T> flag(String name, Function<T, @Nullable Object> value) {
    return with(name, Type.BOOL, value);
  }

  /** One of the {@link NestedColumns}. */
  SystemView<T> nested(String name, Type type, Function<T, @Nullable JsonNode> value) {
    return with(
        name, type, value.andThen(json -> json == null ? null : NestedColumns.value(type, json)));
  }

  /** Epoch milliseconds, where 0 is NULL. */
  SystemView<T> time(String name, Function<T, Long> millis) {
    return with(name, Type.TIMESTAMP, millis.andThen(t -> t == 0 ? null : Instant.ofEpochMilli(t)));
  }

  /** The name within information_schema. */
  public String shortName() {
    return shortName;
  }

  /** The rows as they are now, which for a restricted session are those its project may see. */
  public Table snapshot(@Nullable String tenant, Supplier<List<Listing>> catalog) {
    List<T> rows =
        source.apply(catalog).stream()
            .filter(row -> tenant == null || visible.test(row, tenant))
            .toList();
    return new SystemView<>(shortName, unused -> rows, columns, visible);
  }

  @Override
  public String name() {
    return SCHEMA + "." + shortName;
  }

  @Override
  public List<Field> fields() {
    return columns.stream().map(Column::field).toList();
  }

  /** Nothing is known, so no plan depends on the rows, and reading them is not billed. */
  @Override
  public TableStatistics statistics() {
    ColumnStatistics unknown = new ColumnStatistics(null, null, -1, -1, 0);
    return new TableStatistics(GUESSED_ROWS, false, Collections.nCopies(columns.size(), unknown));
  }

  @Override
  public Scan scan(List<Integer> wanted, List<ColumnRange> ranges) {
    List<T> rows = source.apply(List::of);
    return new Scan() {
      @Override
      public int pieceCount() {
        return (rows.size() + PIECE_ROWS - 1) / PIECE_ROWS;
      }

      @Override
      public long readerBytes() {
        return READER_BYTES;
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new Reader<>(rows, wanted.stream().map(columns::get).toList(), account);
      }

      @Override
      public void close() {}
    };
  }

  private SystemView<T> with(String name, Type type, Function<T, @Nullable Object> value) {
    List<Column<T>> more = new ArrayList<>(columns);
    more.add(new Column<>(new Field(name, type, true), value));
    return new SystemView<>(shortName, source, more, visible);
  }

  private static final class Reader<T> implements ScanReader {
    private final List<T> rows;
    private final List<Column<T>> columns;
    private final List<RowBuffer> buffers;
    private final Arena arena;
    private int from;
    private int to;
    private int end;

    Reader(List<T> rows, List<Column<T>> columns, MemoryAccount account) {
      this.rows = rows;
      this.columns = columns;
      this.buffers =
          columns.stream().map(each -> new RowBuffer(List.of(each.field.type()), account)).toList();
      this.arena = new Arena(account);
    }

    @Override
    public void open(int piece) {
      to = piece * PIECE_ROWS;
      end = Math.min(rows.size(), to + PIECE_ROWS);
    }

    @Override
    public int advance() {
      from = to;
      to = Math.min(end, from + BATCH_ROWS);
      return to > from ? to - from : -1;
    }

    @Override
    public Vector column(int index, int @Nullable [] selection, int count) {
      Column<T> column = columns.get(index);
      RowBuffer buffer = buffers.get(index);
      buffer.clear();
      for (int row = 0; row < to - from; row++) {
        boolean wanted = selection == null || Arrays.binarySearch(selection, 0, count, row) >= 0;
        Object value = wanted ? column.value.apply(rows.get(from + row)) : null;
        buffer.append(
            new Batch(new Vector[] {Values.constant(column.field.type(), value, arena)}, 1));
        arena.reset();
      }
      return buffer.vectors()[0];
    }

    @Override
    public void close() {
      buffers.forEach(RowBuffer::close);
      arena.close();
    }
  }
}
