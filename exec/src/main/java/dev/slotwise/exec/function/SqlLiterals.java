package dev.slotwise.exec.function;

import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints any value for people, as FORMAT's {@code %t} does, or as SQL, as its {@code %T} does. */
record SqlLiterals(boolean asSql, ZoneId zone) {
  String print(Type type, @Nullable Object value) {
    if (value == null) {
      return "NULL";
    }
    if (type.kind().isNested()) {
      List<String> items = new ArrayList<>();
      for (Object item : BoxedNested.items(type, value)) {
        items.add(print(type.item(items.size()), item));
      }
      String list = String.join(", ", items);
      return type.kind() == Kind.ARRAY
          ? "[" + list + "]"
          : (asSql && items.size() < 2 ? "STRUCT(" : "(") + list + ")";
    }
    String text =
        type.kind() == Kind.BYTES
            ? new String(((ByteString) value).toArray(), StandardCharsets.ISO_8859_1)
            : ValueText.format(type, value, zone);
    return switch (type.kind()) {
      case BOOL, INT64 -> text;
      case FLOAT64 ->
          Double.isFinite((Double) value)
              ? withPoint(text)
              : asSql ? "CAST(\"" + text + "\" AS FLOAT64)" : text;
      case DECIMAL -> asSql ? "NUMERIC \"" + withPoint(text) + "\"" : withPoint(text);
      case STRING -> asSql ? quoted(text, false) : text;
      case BYTES -> asSql ? "b" + quoted(text, true) : escaped(text, '\\', true);
      case INTERVAL -> asSql ? "INTERVAL \"" + text + "\" YEAR TO SECOND" : text;
      case JSON -> asSql ? "JSON '" + escaped(text, '\'', false) + "'" : text;
      default -> asSql ? type + " \"" + text + "\"" : text;
    };
  }

  private static String withPoint(String number) {
    return number.contains(".") || number.contains("e") ? number : number + ".0";
  }

  private static String quoted(String text, boolean binary) {
    char quote = text.contains("\"") && !text.contains("'") ? '\'' : '"';
    return quote + escaped(text, quote, binary) + quote;
  }

  private static String escaped(String text, char quote, boolean binary) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int named = binary ? -1 : "\n\r\t".indexOf(c);
      if (c == quote || c == '\\' || named >= 0) {
        out.append('\\').append(named >= 0 ? "nrt".charAt(named) : c);
      } else if (c < ' ' || c == 0x7F || (binary && c > 0x7F)) {
        out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }
}
