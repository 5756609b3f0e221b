package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.ScanReader;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** Rows from the heap, served in a form, width and batch size that change at random. */
final class ShiftingTable implements Table {
  private static final int PIECE_ROWS = 700;

  final List<Type> types;
  final List<List<Object>> rows;

  ShiftingTable(List<Type> types, List<List<Object>> rows) {
    this.types = types;
    this.rows = rows;
  }

  @Override
  public String name() {
    return "shifting";
  }

  @Override
  public List<Field> fields() {
    return types.stream().map(type -> new Field("c", type, true)).toList();
  }

  @Override
  public TableStatistics statistics() {
    return new TableStatistics(rows.size(), true, List.of());
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    return new Scan() {
      @Override
      public int pieceCount() {
        return (rows.size() + PIECE_ROWS - 1) / PIECE_ROWS;
      }

      @Override
      public long readerBytes() {
        return 1 << 16;
      }

      @Override
      public ScanReader newReader(MemoryAccount account) {
        return new Reader(columns, new Arena(account));
      }

      @Override
      public void close() {}
    };
  }

  private final class Reader implements ScanReader {
    private final List<Integer> columns;
    private final Arena arena;
    private Random random;
    private int from;
    private int to;
    private int end;

    Reader(List<Integer> columns, Arena arena) {
      this.columns = columns;
      this.arena = arena;
    }

    @Override
    public void open(int piece) {
      random = new Random(31L * piece + rows.size());
      to = piece * PIECE_ROWS;
      end = Math.min(rows.size(), to + PIECE_ROWS);
    }

    @Override
    public int advance() {
      arena.close();
      from = to;
      to = Math.min(end, from + 1 + random.nextInt(random.nextInt(8) == 0 ? 3 : 2 * PIECE_ROWS));
      return from == end ? -1 : to - from;
    }

    @Override
    public Vector column(int index, int[] selection, int count) {
      Type type = types.get(columns.get(index));
      List<Object> values = new ArrayList<>();
      rows.subList(from, to).forEach(row -> values.add(row.get(columns.get(index))));
      List<Object> distinct = values.stream().distinct().toList();
      if (distinct.size() == 1 && random.nextBoolean()) {
        return Values.constant(type, distinct.get(0), arena);
      }
      if (!type.kind().isView() || random.nextBoolean()) {
        return flat(type, values);
      }
      List<Object> entries = distinct.stream().filter(Objects::nonNull).toList();
      int width = entries.size() <= 256 ? 1 : 2;
      long codes = junk((long) width * values.size());
      for (int i = 0; i < values.size(); i++) {
        if (values.get(i) != null) {
          OffHeap.putInteger(codes + (long) i * width, width, entries.indexOf(values.get(i)));
        }
      }
      return Vector.coded(
          new Dictionary(flat(type, entries), entries.size()), width, codes, validity(values));
    }

    private Vector flat(Type type, List<Object> values) {
      List<Vector> singles =
          values.stream().map(value -> Values.constant(type, value, arena)).toList();
      int width = random.nextBoolean() ? type.maxWidth() : 1;
      for (Vector single : singles) {
        width = Math.max(width, widthOf(single));
      }
      long address = junk((long) width * values.size());
      for (int i = 0; i < values.size(); i++) {
        Vector single = singles.get(i);
        if (single.isNull(0)) {
          continue;
        }
        if (single.width() == 16 || type.kind() == Kind.FLOAT64) {
          OffHeap.copy(single.values(), address + (long) i * width, width);
        } else {
          OffHeap.putInteger(address + (long) i * width, width, single.getLong(0));
        }
      }
      return Vector.flat(type, width, address, validity(values));
    }

    private int widthOf(Vector single) {
      if (!single.type().kind().isInteger() || single.width() == 16) {
        return single.width();
      }
      long value = single.getLong(0);
      return value == (byte) value ? 1 : value == (int) value ? 4 : 8;
    }

    /** What lies under a NULL is undefined, so it is made harmful. */
    private long junk(long bytes) {
      long address = arena.allocate(bytes);
      OffHeap.fill(address, bytes, (byte) 0x7B);
      return address;
    }

    private long validity(List<Object> values) {
      if (values.stream().allMatch(Objects::nonNull)) {
        return 0;
      }
      long bitmap = arena.allocate(Validity.bytes(values.size()));
      Validity.setAllValid(bitmap, values.size());
      IntStream.range(0, values.size())
          .filter(i -> values.get(i) == null)
          .forEach(i -> Validity.setNull(bitmap, i));
      return bitmap;
    }

    @Override
    public void close() {
      arena.close();
    }
  }
}
