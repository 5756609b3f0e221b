package dev.slotwise.exec.format.json;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.format.text.TextBuffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Prints the values of one type as JSON. It is safe across threads. */
public final class JsonPrinter {
  private static final int DATE_LENGTH = 10;

  private final Type type;
  private final JsonPrinter[] items;

  /** What comes before each field of a STRUCT. */
  private final byte[][] labels;

  public JsonPrinter(Type type) {
    this.type = type;
    this.items =
        type.fields().stream().map(f -> new JsonPrinter(f.type())).toArray(JsonPrinter[]::new);
    this.labels = new byte[items.length][];
    Arrays.setAll(labels, i -> label(i, type.uniqueName(i)));
  }

  /** A key, after a comma unless it is the first. */
  static byte[] label(int position, String name) {
    StringBuilder label = ValueText.quoted(new StringBuilder(position == 0 ? "" : ","), name);
    return label.append(':').toString().getBytes(StandardCharsets.UTF_8);
  }

  public void print(Vector vector, int position, TextBuffer out) {
    if (vector.isNull(position)) {
      out.putAscii("null");
    } else if (type.kind().isView()) {
      long view = vector.address(position);
      print(Views.data(view), Views.length(view), out);
    } else {
      print(vector.address(position), vector.valueWidth(), out);
    }
  }

  private void print(long data, int length, TextBuffer out) {
    switch (type.kind()) {
      case BOOL, INT64, DECIMAL -> out.putScalar(type, data, length);
      case JSON -> out.put(data, length);
      case ARRAY, STRUCT -> printItems(data, out);
      case FLOAT64 -> {
        if (Double.isFinite(OffHeap.getDouble(data))) {
          out.putScalar(type, data, length);
        } else {
          printQuoted(data, length, out);
        }
      }
      default -> printQuoted(data, length, out);
    }
  }

  private void printQuoted(long data, int length, TextBuffer out) {
    out.put('"');
    long start = out.size();
    switch (type.kind()) {
      case STRING -> printEscaped(data, length, out);
      case BYTES -> out.putBase64(data, length);
      case INTERVAL -> out.putInterval(data, length);
      default -> out.putScalar(type, data, length);
    }
    if (type.kind() == Kind.DATETIME || type.kind() == Kind.TIMESTAMP) {
      OffHeap.putByte(out.address() + start + DATE_LENGTH, (byte) 'T');
    }
    if (type.kind() == Kind.TIMESTAMP) {
      out.cut(out.size() - "+00".length());
      out.put('Z');
    }
    out.put('"');
  }

  private void printItems(long value, TextBuffer out) {
    boolean array = type.kind() == Kind.ARRAY;
    out.put(array ? '[' : '{');
    for (int i = 0, count = Nested.count(value); i < count; i++) {
      if (!array) {
        out.put(labels[i]);
      } else if (i > 0) {
        out.put(',');
      }
      if (Nested.isNull(value, i)) {
        out.putAscii("null");
      } else {
        items[array ? 0 : i].print(Nested.address(value, i), Nested.length(value, i), out);
      }
    }
    out.put(array ? ']' : '}');
  }

  private static void printEscaped(long data, int length, TextBuffer out) {
    int done = 0;
    for (int at = 0; at < length; ) {
      long stops = Scanner.stringStops(OffHeap.getLong(data + at));
      at += Long.numberOfTrailingZeros(stops) >>> 3;
      if (stops != 0 && at < length) {
        out.put(data + done, at - done);
        byte c = OffHeap.getByte(data + at);
        int known = "\"\\\b\f\n\r\t".indexOf(c);
        out.put('\\');
        if (known >= 0) {
          out.put("\"\\bfnrt".charAt(known));
        } else {
          out.putAscii("u00" + HexFormat.of().toHexDigits(c));
        }
        done = ++at;
      }
    }
    out.put(data + done, length - done);
  }
}
