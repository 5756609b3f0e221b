package dev.slotwise.exec.format.arrow;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedColumn;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns ranges of Arrow arrays into vectors. It works on copies, so what it has checked cannot
 * change. It throws a {@link FileFault} for data that is not valid. One thread's.
 */
public final class ArrayDecoder implements AutoCloseable {
  /** The most elements that the lists of one read may have. */
  private static final int MOST_ITEMS = 1 << 26;

  /** The entries of a dictionary, as they are now. */
  public interface Dictionaries {
    /**
     * Identifies the arrays that hold the entries, in order. They are decoded again when the list
     * is not equal to the last one.
     */
    List<?> version(long id);

    ArrowArray open(ArrowField entries, Object part);
  }

  private record Entries(
      List<?> version, RowBuffer rows, Vector values, @Nullable Dictionary dictionary) {}

  private final MemoryAccount account;
  private final Dictionaries dictionaries;
  private final IdentityHashMap<ArrowField, Entries> decoded = new IdentityHashMap<>();
  private final Arena batch;

  /** For each list or struct field, its values of the last read. */
  private final IdentityHashMap<ArrowField, NestedColumn> built = new IdentityHashMap<>();

  public ArrayDecoder(MemoryAccount account, Dictionaries dictionaries) {
    this.account = account;
    this.dictionaries = dictionaries;
    this.batch = new Arena(account);
  }

  /** Frees the vectors that have been returned. */
  public void reset() {
    batch.reset();
  }

  /**
   * Rows {@code from} to {@code from + count} of an array, which last until {@link #reset} or the
   * field's next read.
   */
  public Vector read(ArrowField field, ArrowArray array, long from, int count) {
    field.requireReadable();
    return read(field, array, from, count, batch);
  }

  private Vector read(ArrowField field, ArrowArray array, long from, long wanted, Arena arena) {
    if (from < 0 || wanted < 0 || wanted > array.length() - from) {
      throw FileFault.damaged("an array is shorter than its parent needs");
    } else if (wanted > MOST_ITEMS) {
      throw new FileFault(SqlState.LIMIT_EXCEEDED, "its lists are too long");
    }
    int count = (int) wanted;
    ArrowField.Coding coding = field.coding();
    if (count == 0 || (coding == null && field.layout() == Layout.NULL)) {
      return Values.constant(field.type(), null, arena);
    } else if (coding != null) {
      return lookUp(
          entries(field, coding.id()),
          read(coding.indexes(), array, from, count, arena),
          count,
          arena);
    } else if (field.layout() == Layout.RUNS) {
      return runs(field, array, from, count, arena);
    }
    long validity = array.nulls() == 0 ? 0 : bits(array.buffers().get(0), from, count, arena);
    validity = validity == 0 || Validity.countNulls(validity, count) == 0 ? 0 : validity;
    return switch (field.layout()) {
      case BOOL ->
          booleans(bits(array.buffers().get(1), from, count, arena), count, validity, arena);
      case BINARY, VIEW, FIXED_BINARY -> Strings.read(field, array, from, count, validity, arena);
      case LIST, LIST_VIEW, FIXED_LIST -> lists(field, array, from, count, validity, arena);
      case STRUCT -> structs(field, array, from, count, validity, arena);
      default -> {
        long values =
            array.buffers().get(1).read(from * field.width(), (long) count * field.width(), arena);
        yield Numbers.convert(field, values, count, validity, arena);
      }
    };
  }

  /** A bitmap that starts at bit {@code from}. */
  private static long bits(Extent buffer, long from, int count, Arena arena) {
    int shift = (int) from & 7;
    long length = (shift + count + 7L) >>> 3;
    long bitmap = buffer.read(from >>> 3, length, arena);
    for (long i = 0; shift > 0 && i < length; i++) {
      OffHeap.putByte(bitmap + i, (byte) (OffHeap.getShort(bitmap + i) >> shift));
    }
    return bitmap;
  }

  private static Vector booleans(long bitmap, int count, long validity, Arena arena) {
    long bytes = arena.allocate(count);
    for (int i = 0; i < count; i++) {
      OffHeap.putByte(bytes + i, (byte) (Validity.isValid(bitmap, i) ? 1 : 0));
    }
    return Vector.flat(Type.BOOL, 1, bytes, validity);
  }

  /** {@code count + 1} offsets, which ascend by no more than an int holds. */
  static Vector offsets(Extent buffer, int width, long from, int count, Arena arena) {
    Vector offsets =
        Vector.flat(Type.INT64, width, buffer.read(from * width, (count + 1L) * width, arena), 0);
    long before = offsets.getLong(0);
    long wrong = before;
    for (int i = 1; i <= count; i++) {
      long offset = offsets.getLong(i);
      wrong |= offset | (offset - before) | (Integer.MAX_VALUE - (offset - before));
      before = offset;
    }
    if (wrong < 0) {
      throw FileFault.damaged("its offsets do not ascend");
    }
    return offsets;
  }

  private Vector lists(
      ArrowField field, ArrowArray array, long from, int count, long validity, Arena arena) {
    Spans spans = Spans.of(field, array, from, count, arena);
    long low = Long.MAX_VALUE;
    long high = 0;
    for (int i = 0; i < count; i++) {
      if (isValid(validity, i) && spans.length(i) != 0) {
        if ((spans.start(i) | spans.length(i) | (spans.start(i) + spans.length(i))) < 0) {
          throw FileFault.damaged("a list has a negative offset or size");
        }
        low = Math.min(low, spans.start(i));
        high = Math.max(high, spans.start(i) + spans.length(i));
      }
    }
    low = Math.min(low, high);
    Vector items = read(field.children().get(0), array.children().get(0), low, high - low, arena);
    NestedColumn out = columnOf(field);
    int width = Nested.widthIn(field.type());
    for (int i = 0; i < count; i++) {
      if (isValid(validity, i)) {
        out.open(width, (int) spans.length(i));
        for (int item = (int) (spans.start(i) - low), left = (int) spans.length(i);
            left > 0;
            left--) {
          out.add(items, item++, width);
        }
        out.end(width);
      } else {
        out.addNull(0);
      }
    }
    return out.finish(field.type(), null, count);
  }

  private Vector structs(
      ArrowField field, ArrowArray array, long from, int count, long validity, Arena arena) {
    Vector[] fields = new Vector[field.children().size()];
    Arrays.setAll(
        fields, i -> read(field.children().get(i), array.children().get(i), from, count, arena));
    NestedColumn out = columnOf(field);
    for (int i = 0; i < count; i++) {
      if (isValid(validity, i)) {
        out.open(0, fields.length);
        for (Vector values : fields) {
          out.add(values, i, 0);
        }
        out.end(0);
      } else {
        out.addNull(0);
      }
    }
    return out.finish(field.type(), null, count);
  }

  private NestedColumn columnOf(ArrowField field) {
    NestedColumn column = built.computeIfAbsent(field, unused -> new NestedColumn(account));
    column.clear();
    return column;
  }

  private static boolean isValid(long validity, int row) {
    return validity == 0 || Validity.isValid(validity, row);
  }

  private Vector runs(ArrowField field, ArrowArray array, long from, int count, Arena arena) {
    ArrowField endsField = field.children().get(0);
    ArrowArray endsArray = array.children().get(0);
    long first = 0;
    for (long last = endsArray.length(); first < last; ) {
      long middle = (first + last) >>> 1;
      if (read(endsField, endsArray, middle, 1, arena).getLong(0) <= from) {
        first = middle + 1;
      } else {
        last = middle;
      }
    }
    int most = (int) Math.min(count, endsArray.length() - first);
    Vector ends = read(endsField, endsArray, first, most, arena);
    long indexes = arena.allocate(4L * count);
    int run = 0;
    for (int i = 0; i < count; i++) {
      while (run < most && ends.getLong(run) <= from + i) {
        run++;
      }
      OffHeap.putInt(indexes + 4L * i, run);
    }
    Vector values = read(field.children().get(1), array.children().get(1), first, run + 1, arena);
    return gather(values, Vector.flat(Type.INT64, 4, indexes, 0), count, arena);
  }

  private Entries entries(ArrowField field, long id) {
    List<?> version = dictionaries.version(id);
    Entries known = decoded.get(field);
    if (known != null && known.version.equals(version)) {
      return known;
    } else if (known != null) {
      requireNonNull(decoded.remove(field)).rows.close();
    }
    RowBuffer rows = new RowBuffer(List.of(field.type()), account);
    ArrowField stored = field.entries();
    try (Arena arena = new Arena(account)) {
      for (Object part : version) {
        append(stored, dictionaries.open(stored, part), rows, arena);
      }
    } catch (RuntimeException e) {
      rows.close();
      throw e;
    }
    Vector values = rows.vectors()[0];
    boolean coded = field.type().kind().isView() && !values.mayHaveNulls() && rows.count() > 0;
    Entries entries =
        new Entries(version, rows, values, coded ? new Dictionary(values, rows.count()) : null);
    decoded.put(field, entries);
    return entries;
  }

  private void append(ArrowField field, ArrowArray array, RowBuffer rows, Arena arena) {
    try {
      if (array.length() > MOST_ITEMS - rows.count()) {
        throw new FileFault(SqlState.LIMIT_EXCEEDED, "its dictionary is too large");
      }
      for (long from = 0; from < array.length(); from += Batch.CAPACITY) {
        int count = (int) Math.min(Batch.CAPACITY, array.length() - from);
        rows.append(new Batch(new Vector[] {read(field, array, from, count, arena)}, count));
        arena.reset();
      }
    } finally {
      array.release();
      Optional.ofNullable(built.remove(field)).ifPresent(NestedColumn::close);
    }
  }

  private static Vector lookUp(Entries entries, Vector indexes, int count, Arena arena) {
    int size = entries.rows.count();
    int width = size <= 1 << 8 ? 1 : size <= 1 << 16 ? 2 : 4;
    long codes = arena.allocate((long) width * count);
    for (int i = 0; i < count; i++) {
      long index = indexes.isNull(i) ? 0 : indexes.getLong(i);
      if (index < 0 || (index >= size && !indexes.isNull(i))) {
        throw FileFault.damaged("an index is not in its dictionary");
      }
      OffHeap.putInteger(codes + (long) width * i, width, index);
    }
    return entries.dictionary == null
        ? gather(entries.values, indexes, count, arena)
        : Vector.coded(entries.dictionary, width, codes, indexes.validity());
  }

  private static Vector gather(Vector values, Vector indexes, int count, Arena arena) {
    int width = values.valueWidth();
    long validity = arena.allocate(Validity.bytes(count));
    long to = arena.allocate((long) width * count);
    Validity.setAllValid(validity, count);
    boolean nulls = false;
    for (int i = 0; i < count; i++) {
      if (indexes.isNull(i) || values.isNull((int) indexes.getLong(i))) {
        Validity.setNull(validity, i);
        nulls = true;
      } else {
        OffHeap.copy(values.address((int) indexes.getLong(i)), to + (long) width * i, width);
      }
    }
    return Vector.flat(values.type(), width, to, nulls ? validity : 0);
  }

  @Override
  public void close() {
    decoded.values().forEach(entries -> entries.rows.close());
    decoded.clear();
    built.values().forEach(NestedColumn::close);
    batch.close();
  }
}
