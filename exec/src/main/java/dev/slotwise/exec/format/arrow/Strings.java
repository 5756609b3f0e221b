package dev.slotwise.exec.format.arrow;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileFault;
import dev.slotwise.exec.format.file.StoredValues;
import dev.slotwise.exec.json.JsonReader;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.List;

/** Makes views of Arrow's strings and byte strings, whose bytes it copies into an arena. */
final class Strings {
  /** Bytes between those that are wanted cost less than a read of their own, up to here. */
  private static final long GAP = 4 << 10;

  private Strings() {}

  static Vector read(
      ArrowField field, ArrowArray array, long from, int count, long validity, Arena arena) {
    long views =
        switch (field.layout()) {
          case VIEW -> fromViews(array.buffers(), from, count, validity, arena);
          case BINARY -> fromOffsets(array.buffers(), field.width(), from, count, arena);
          default -> fromFixed(array.buffers().get(1), field.width(), from, count, arena);
        };
    Vector vector = Vector.flat(field.type(), Views.WIDTH, views, validity);
    Kind kind = field.type().kind();
    for (int i = 0; i < count && kind != Kind.BYTES; i++) {
      long view = views + (long) Views.WIDTH * i;
      if (vector.isNull(i)) {
        continue;
      }
      if (!isUtf8(view)) {
        throw StoredValues.notUtf8();
      } else if (kind != Kind.STRING) {
        Views.copy(Views.of(parse(kind, view), arena), view);
      }
    }
    return vector;
  }

  private static boolean isUtf8(long view) {
    long data = Views.data(view);
    return Utf8.isAscii(data, Views.length(view)) || Utf8.isValid(data, Views.length(view));
  }

  /** Another tool may have kept our note of the type and changed the text, so it is not trusted. */
  private static byte[] parse(Kind kind, long view) {
    try {
      if (kind == Kind.JSON) {
        return JsonText.print(JsonReader.read(Views.toBytes(view), JsonReader.Mode.EXACT), false)
            .getBytes(StandardCharsets.UTF_8);
      }
      Interval interval = Interval.parse(Views.toText(view));
      if (interval != null) {
        return interval.toBytes();
      }
    } catch (QueryException e) {
      // Refused below, where the place is added.
    }
    throw new FileFault(SqlState.BAD_FILE, "it holds a string that is not a valid " + kind);
  }

  private static long fromFixed(Extent buffer, int width, long from, int count, Arena arena) {
    long data = buffer.read(from * width, (long) count * width, arena);
    long views = arena.allocate((long) Views.WIDTH * count);
    for (int i = 0; i < count; i++) {
      Views.set(views + (long) Views.WIDTH * i, data + (long) i * width, width);
    }
    return views;
  }

  private static long fromOffsets(
      List<Extent> buffers, int width, long from, int count, Arena arena) {
    Vector offsets = ArrayDecoder.offsets(buffers.get(1), width, from, count, arena);
    long start = offsets.getLong(0);
    long data = buffers.get(2).read(start, offsets.getLong(count) - start, arena) - start;
    long views = arena.allocate((long) Views.WIDTH * count);
    for (int i = 0; i < count; i++) {
      long end = offsets.getLong(i + 1);
      Views.set(views + (long) Views.WIDTH * i, data + start, (int) (end - start));
      start = end;
    }
    return views;
  }

  /** Values that lie close together in one buffer are read at once. */
  private static long fromViews(
      List<Extent> buffers, long from, int count, long validity, Arena arena) {
    long views = buffers.get(1).read(from * Views.WIDTH, (long) count * Views.WIDTH, arena);
    Vector vector = Vector.flat(Type.BYTES, Views.WIDTH, views, validity);
    BitSet used = new BitSet();
    for (int first = 0; first < count; ) {
      int buffer = -1;
      long low = 0;
      long high = 0;
      int last = first;
      for (; last < count; last++) {
        long view = vector.address(last);
        if (vector.isNull(last) || isInline(view, buffers.size() - 2)) {
          continue;
        }
        long offset = OffHeap.getInt(view + 12);
        if (buffer < 0) {
          buffer = OffHeap.getInt(view + 8);
          low = offset;
        } else if (OffHeap.getInt(view + 8) != buffer || offset < low || offset > high + GAP) {
          break;
        }
        high = Math.max(high, offset + Views.length(view));
      }
      long data = buffer < 0 ? 0 : buffers.get(2 + buffer).read(low, high - low, arena) - low;
      if (buffer >= 0) {
        used.set(buffer);
      }
      for (; first < last; first++) {
        long view = vector.address(first);
        if (!vector.isNull(first)) {
          // An inline value is set again too, as its padding must be zeros.
          int length = Views.length(view);
          Views.set(
              view,
              length > Views.MAX_INLINE ? data + OffHeap.getInt(view + 12) : view + 4,
              length);
        }
      }
    }
    // Once the values have moved on to other buffers, they seldom come back.
    for (int buffer = 0; buffer < buffers.size() - 2 && !used.isEmpty(); buffer++) {
      if (!used.get(buffer)) {
        buffers.get(2 + buffer).release();
      }
    }
    return views;
  }

  private static boolean isInline(long view, int buffers) {
    int length = Views.length(view);
    if (length < 0
        || (length > Views.MAX_INLINE
            && Integer.compareUnsigned(OffHeap.getInt(view + 8), buffers) >= 0)) {
      throw FileFault.damaged("a view points outside its buffers");
    }
    return length <= Views.MAX_INLINE;
  }
}
