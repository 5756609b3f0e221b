package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.StoredValues;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;
import org.jspecify.annotations.Nullable;

/** The encodings of byte arrays. With {@code text}, each value returned is valid UTF-8. */
final class ByteArrayDecoders {
  private ByteArrayDecoders() {}

  static void requireUtf8(long views, int count, int @Nullable [] selection) {
    for (int i = 0; i < count; i++) {
      long view = views + (long) (selection == null ? i : selection[i]) * Views.WIDTH;
      if (!Utf8.isValid(Views.data(view), Views.length(view))) {
        throw StoredValues.notUtf8();
      }
    }
  }

  /** PLAIN: each value follows its length. The views point into the page. */
  record Plain(Bytes in, boolean text, Buffer out) implements ValueDecoder {
    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      Bytes.require(4L * count, in.position(), in.end());
      long views = out.reserve((long) count * Views.WIDTH);
      if (selection == null) {
        long start = in.position();
        in.take(readAll(views, count) - start);
        // Lengths below 128 are ASCII too, so one pass usually clears the values and their lengths.
        if (text && !Utf8.isAscii(start, (int) (in.position() - start))) {
          requireUtf8(views, count, null);
        }
        return views;
      }
      int next = 0;
      for (int i = 0; i < selected; i++) {
        skip(selection[i] - next);
        int length = OffHeap.getInt(in.take(4));
        Views.set(views + (long) selection[i] * Views.WIDTH, in.take(length), length);
        next = selection[i] + 1;
      }
      skip(count - next);
      if (text) {
        requireUtf8(views, selected, selection);
      }
      return views;
    }

    private long readAll(long views, int count) {
      long at = in.position();
      long end = in.end();
      for (int i = 0; i < count; i++) {
        int length = OffHeap.getInt(at);
        at += 4;
        Bytes.require(length, at, end);
        Views.set(views + (long) i * Views.WIDTH, at, length);
        at += length;
      }
      return at;
    }

    @Override
    public void skip(int count) {
      long at = in.position();
      long end = in.end();
      for (int i = 0; i < count && at <= end; i++) {
        at += 4 + Integer.toUnsignedLong(OffHeap.getInt(at));
      }
      in.take(at - in.position());
    }
  }

  /** DELTA_LENGTH_BYTE_ARRAY: all lengths, then all bytes. The views point into the page. */
  record Lengths(DeltaDecoder lengths, Bytes in, boolean text, Buffer out) implements ValueDecoder {
    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      long views = out.reserve((long) count * (Views.WIDTH + 4));
      long sizes = views + (long) count * Views.WIDTH;
      lengths.read(sizes, 4, count);
      long start = in.position();
      for (int i = 0; i < count; i++) {
        int length = OffHeap.getInt(sizes + 4L * i);
        Views.set(views + (long) i * Views.WIDTH, in.take(length), length);
      }
      if (text && !Utf8.isAscii(start, (int) (in.position() - start))) {
        requireUtf8(views, selection == null ? count : selected, selection);
      }
      return views;
    }
  }

  /**
   * DELTA_BYTE_ARRAY: each value is a prefix of the one before and a suffix of its own. Values are
   * built in {@code previous}, and the wanted ones are copied out.
   */
  static final class Prefixes implements ValueDecoder {
    private final DeltaDecoder prefixes;
    private final DeltaDecoder suffixes;
    private final Bytes in;
    private final ParquetColumn column;
    private final Buffer out;
    private final Arena strings;
    private final long previous;
    private int length;

    Prefixes(Bytes in, ParquetColumn column, Buffer out, Buffer scratch, Arena strings) {
      this.prefixes = DeltaDecoder.split(in);
      this.suffixes = DeltaDecoder.split(in);
      this.in = in;
      this.column = column;
      this.out = out;
      this.strings = strings;
      // Every byte of a value was once part of a suffix.
      this.previous = scratch.reserve(in.remaining());
    }

    @Override
    public long read(int count, int @Nullable [] selection, int selected) {
      boolean fixed = column.physical() == Physical.FIXED_LEN_BYTE_ARRAY;
      int width = column.width();
      if (fixed && length == 0) {
        Bytes.require(width, in.position(), in.end());
      }
      long values = out.reserve(count * (width + 8L) + 8);
      long shared = values + (long) count * width;
      long added = shared + 4L * count + 4;
      prefixes.read(shared, 4, count);
      suffixes.read(added, 4, count);
      strings.reset();
      for (int i = 0, next = 0; i < count; i++) {
        extend(OffHeap.getInt(shared + 4L * i), OffHeap.getInt(added + 4L * i));
        long value = values + (long) i * width;
        if (fixed) {
          if (length != width) {
            throw FileFault.damaged("a value of fixed length has another length");
          }
          OffHeap.copy(previous, value, width);
        } else if (selection == null || (next < selected && selection[next] == i)) {
          Views.set(value, previous, length);
          Views.own(value, strings);
          next++;
        }
      }
      if (!fixed && column.isText()) {
        requireUtf8(values, selection == null ? count : selected, selection);
      }
      return values;
    }

    private void extend(int prefix, int suffix) {
      if (prefix < 0 || prefix > length) {
        throw FileFault.damaged("a value shares more bytes than the one before it has");
      }
      OffHeap.copy(in.take(suffix), previous + prefix, suffix);
      length = prefix + suffix;
    }
  }
}
