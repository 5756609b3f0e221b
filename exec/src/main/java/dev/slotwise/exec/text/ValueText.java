package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Boxed values as text. */
public final class ValueText {
  private ValueText() {}

  /**
   * A value as CAST AS STRING prints it, except that BYTES, which need not be text, are Base64, and
   * ARRAY and STRUCT are JSON.
   */
  public static String format(Type type, Object value, ZoneId zone) {
    ValuePrinter printer = new ValuePrinter();
    return switch (type.kind()) {
      case BOOL, INT64, STRING, JSON -> value.toString();
      case FLOAT64 -> printer.real((Double) value).take();
      case DECIMAL -> ((BigDecimal) value).stripTrailingZeros().toPlainString();
      case BYTES -> Base64.getEncoder().encodeToString(((ByteString) value).toArray());
      case ARRAY, STRUCT -> json(new StringBuilder(), type, value, zone).toString();
      case INTERVAL -> Interval.of(((ByteString) value).toArray()).toString();
      case DATE -> printer.date(Values.unbox(type, value)).take();
      case TIME -> printer.time(Values.unbox(type, value)).take();
      case DATETIME -> printer.datetime(Values.unbox(type, value)).take();
      case TIMESTAMP -> {
        long offset = zone.getRules().getOffset((Instant) value).getTotalSeconds() * Civil.SECOND;
        yield printer.timestamp(Values.unbox(type, value), offset).take();
      }
    };
  }

  private static StringBuilder json(
      StringBuilder out, Type type, @Nullable Object value, ZoneId zone) {
    if (value == null) {
      return out.append("null");
    }
    if (!type.kind().isNested()) {
      boolean bare =
          type.kind() == Kind.JSON
              || (value instanceof Double real
                  ? Double.isFinite(real)
                  : value instanceof Number || value instanceof Boolean);
      return bare ? out.append(format(type, value, zone)) : quoted(out, format(type, value, zone));
    }
    boolean array = type.kind() == Kind.ARRAY;
    List<@Nullable Object> items = BoxedNested.items(type, value);
    out.append(array ? '[' : '{');
    for (int i = 0; i < items.size(); i++) {
      out.append(i > 0 ? "," : "");
      if (!array) {
        quoted(out, type.uniqueName(i)).append(':');
      }
      json(out, type.item(i), items.get(i), zone);
    }
    return out.append(array ? ']' : '}');
  }

  /** Appends a JSON string. */
  public static StringBuilder quoted(StringBuilder out, String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> out.append('\\').append(c);
        case '\n', '\r', '\t', '\b', '\f' ->
            out.append('\\').append("nrtbf".charAt("\n\r\t\b\f".indexOf(c)));
        default -> {
          if (c < ' ') {
            out.append("\\u00").append(HexFormat.of().toHexDigits((byte) c));
          } else {
            out.append(c);
          }
        }
      }
    }
    return out.append('"');
  }
}
