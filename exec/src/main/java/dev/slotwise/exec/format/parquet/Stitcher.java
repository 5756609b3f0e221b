package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Gather;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * Joins the parts of a batch that lie in different pages. Strings stay coded if every part is. Rows
 * that no part covers are zeros, which are a valid value and a valid code.
 */
final class Stitcher implements AutoCloseable {
  private final Buffer values;
  private final Buffer validity;
  private final Arena strings;
  private Type type = Type.INT64;
  private @Nullable Dictionary dictionary;
  private int rows;
  private int width;
  private int filled;
  private boolean hasNulls;

  Stitcher(MemoryAccount account) {
    this.values = new Buffer(account);
    this.validity = new Buffer(account);
    this.strings = new Arena(account);
  }

  void start(Type columnType, int batchRows) {
    type = columnType;
    rows = batchRows;
    dictionary = null;
    width = type.maxWidth();
    filled = 0;
    hasNulls = false;
    strings.reset();
    OffHeap.fill(values.reserve((long) rows * width), (long) rows * width, (byte) 0);
  }

  /** Copies a part to rows from {@code at}, after all earlier parts. Its page may then go. */
  void add(Vector part, int at, int count) {
    if (part.mayHaveNulls() && copyNulls(part, at, count) == count) {
      return;
    }
    boolean coded = part.form() == Vector.Form.DICTIONARY;
    if (filled == 0) {
      dictionary = coded ? part.dictionary() : null;
      width = part.width();
    } else if (dictionary != null && !coded) {
      decodeEarlierParts(dictionary);
    } else if (dictionary == null && !coded && part.width() > width) {
      Gather.widen(values.address(), filled, width, part.width());
      width = part.width();
    }
    long to = values.address() + (long) at * width;
    if (type.kind().isView() && dictionary == null) {
      for (int i = 0; i < count; i++) {
        if (!part.isNull(i)) {
          Views.copy(part.address(i), to + (long) i * Views.WIDTH);
          Views.own(to + (long) i * Views.WIDTH, strings);
        }
      }
    } else {
      OffHeap.copy(part.values(), to, (long) count * part.width());
      if (part.width() < width) {
        Gather.widen(to, count, part.width(), width);
      }
    }
    filled = at + count;
  }

  private int copyNulls(Vector part, int at, int count) {
    if (!hasNulls) {
      hasNulls = true;
      Validity.setAllValid(validity.reserve(Validity.bytes(rows)), rows);
    }
    int nulls = 0;
    for (int i = 0; i < count; i++) {
      if (part.isNull(i)) {
        Validity.setNull(validity.address(), at + i);
        nulls++;
      }
    }
    return nulls;
  }

  /** Goes backwards, because each view is wider than the code that it replaces. */
  private void decodeEarlierParts(Dictionary earlier) {
    Vector codes = finish();
    for (int i = filled - 1; i >= 0; i--) {
      int code = codes.isNull(i) ? 0 : codes.code(i);
      Views.copy(earlier.entries().address(code), values.address() + (long) i * Views.WIDTH);
    }
    dictionary = null;
    width = Views.WIDTH;
  }

  Vector finish() {
    long nulls = hasNulls ? validity.address() : 0;
    return dictionary == null
        ? Vector.flat(type, width, values.address(), nulls)
        : Vector.coded(dictionary, width, values.address(), nulls);
  }

  @Override
  public void close() {
    values.close();
    validity.close();
    strings.close();
  }
}
