package dev.slotwise.exec.format.json;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.text.Columns;
import dev.slotwise.exec.format.text.RecordReader;
import dev.slotwise.exec.format.text.TextWindow;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a batch of records and notes where their values are, and converts those asked for. */
final class JsonRecords implements RecordReader {
  private static final int MOST_VALUES = 32 << 10;

  private final JsonLayout layout;
  private final TextWindow window;
  private final List<Integer> wanted;
  private final Columns vectors;
  private final JsonValues values;

  /** For each column, its place among those that are noted, or -1. */
  private final int[] slots;

  private final int noted;

  /** For each row and slot, the positions of the value's start and end; both 0 if it has none. */
  private final int[] bounds;

  private int rows;
  private boolean warned;

  JsonRecords(JsonLayout layout, TextWindow window, List<Integer> wanted, MemoryAccount account) {
    this.layout = layout;
    this.window = window;
    this.wanted = wanted;
    this.vectors = new Columns(wanted.size(), account);
    this.values = new JsonValues(window, layout.warnings(), account);
    this.slots = new int[layout.fields().size()];
    Arrays.fill(slots, -1);
    int count = 0;
    for (int column : wanted) {
      slots[column] = slots[column] < 0 ? count++ : slots[column];
    }
    this.noted = count;
    this.bounds = new int[2 * noted * batchRows(wanted.size())];
  }

  static int batchRows(int columns) {
    return Math.max(1, Math.min(Batch.CAPACITY, MOST_VALUES / Math.max(1, columns)));
  }

  @Override
  public int split(int stop) {
    values.release();
    Arrays.fill(bounds, 0, Math.min(bounds.length, 2 * noted * (rows + 1)), 0);
    rows = 0;
    try {
      for (int most = batchRows(wanted.size()); rows < most && window.position() < stop; rows++) {
        long end = record(window.address() + window.position(), 2 * noted * rows);
        window.moveTo(layout.framing().next(window, end));
      }
    } catch (JsonFault fault) {
      fault.throwUnlessCutShort(window);
      window.starve();
    }
    return rows;
  }

  private long record(long start, int first) {
    Keys keys = layout.keys();
    if (keys == null || OffHeap.getByte(start) != '{') {
      long end = Scanner.skipValue(start, 0);
      if (keys == null) {
        note(0, first, start, end);
      } else if (OffHeap.getByte(start) != 'n') {
        throw new JsonFault(start, "the row is not an object, so it has no columns");
      }
      return end;
    }
    int column = -1;
    long at = Scanner.enter(start);
    while (OffHeap.getByte(at) != '}') {
      long keyEnd = keys.endIfAt(++column, at);
      if (keyEnd == 0) {
        keyEnd = Scanner.skipKey(at);
        column = keys.find(at, keyEnd);
      }
      long value = Scanner.toValue(keyEnd);
      long end = Scanner.skipValue(value, 1);
      if (column >= 0) {
        note(column, first, value, end);
      } else if (layout.detected() && !warned) {
        reportLateKey(at, keyEnd);
      }
      at = Scanner.nextItem(end, '}');
    }
    return at + 1;
  }

  private void note(int column, int first, long start, long end) {
    int slot = first + 2 * slots[column];
    if (slot < first) {
      return;
    } else if (bounds[slot + 1] != 0) {
      values.setColumn(layout.fields().get(column).name());
      values.warnOfRepeatedKey();
      return;
    }
    bounds[slot] = (int) (start - window.address());
    bounds[slot + 1] = (int) (end - window.address());
  }

  /** A query that wants every column would lose data. Any other has all that it asked for. */
  private void reportLateKey(long token, long end) {
    String reason = JsonValues.lateKey(token, end);
    if (noted == slots.length) {
      throw new JsonFault(token, reason + ", or name the wanted ones in columns");
    }
    layout.warnings().aboutFile(window.file(), "late key", reason);
    warned = true;
  }

  @Override
  public Vector column(int index, int @Nullable [] selection, int count) {
    int column = wanted.get(index);
    Target target = layout.columns().get(column);
    String name = layout.fields().get(column).name();
    int width = target.type().maxWidth();
    long base = window.address();
    long out = vectors.start(index, target.type(), rows);
    values.setColumn(name);
    try {
      for (int i = 0, chosen = selection == null ? rows : count; i < chosen; i++) {
        int row = selection == null ? i : selection[i];
        int slot = 2 * (row * noted + slots[column]);
        long start = base + bounds[slot];
        if (bounds[slot + 1] == 0 || OffHeap.getByte(start) == 'n') {
          vectors.setNull(row);
        } else {
          values.read(target, start, base + bounds[slot + 1], out + (long) row * width);
        }
      }
    } catch (JsonFault fault) {
      String reason = "in %s, %s".formatted(name, fault.reason());
      throw window.file().errorAt(SqlState.BAD_CAST, window.offsetOf(fault.address), reason);
    }
    return vectors.finish(target.type());
  }

  @Override
  public void close() {
    vectors.close();
    values.close();
  }
}
