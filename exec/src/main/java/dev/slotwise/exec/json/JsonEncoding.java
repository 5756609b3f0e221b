package dev.slotwise.exec.json;

import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.ValueText;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ways in which an SQL value becomes JSON. */
public enum JsonEncoding {
  /** For text: fields keep their order, and a number that JavaScript would round is a string. */
  TEXT,
  /** For the JSON type. */
  VALUE,
  /** For the JSON type, where a number that a double would round is a string. */
  WIDE_AS_STRING;

  private static final BigDecimal LARGEST_EXACT = BigDecimal.valueOf(1L << 53);

  /** Encodes a value in the boxed form of its type. */
  public Json encode(Type type, @Nullable Object value) {
    if (value == null) {
      return Json.Word.NULL;
    }
    return switch (type.kind()) {
      case BOOL -> (Boolean) value ? Json.Word.TRUE : Json.Word.FALSE;
      case INT64, DECIMAL -> exact(text(type, value));
      case FLOAT64 ->
          Double.isFinite((Double) value)
              ? JsonReader.number(JsonText.shortest((Double) value), JsonReader.Mode.AS_WRITTEN)
              : new Json.Text(value.toString());
      case JSON ->
          JsonReader.read(
              ((String) value).getBytes(StandardCharsets.UTF_8), JsonReader.Mode.AS_WRITTEN);
      case DATETIME -> new Json.Text(text(type, value).replace(' ', 'T'));
      case TIMESTAMP -> new Json.Text(text(type, value).replace(' ', 'T').replace("+00", "Z"));
      case INTERVAL -> new Json.Text(Interval.of(((ByteString) value).toArray()).toIso());
      case ARRAY -> new Json.Array(items(type, value));
      case STRUCT -> {
        List<Json> items = items(type, value);
        List<Json.Member> members =
            IntStream.range(0, items.size())
                .mapToObj(i -> new Json.Member(type.fields().get(i).name(), items.get(i)))
                .toList();
        yield this == TEXT ? new Json.Members(members) : Json.Members.sorted(members);
      }
      default -> new Json.Text(text(type, value));
    };
  }

  /** Encodes each item of an ARRAY or STRUCT. */
  public List<Json> items(Type type, Object value) {
    List<Json> items = new ArrayList<>();
    for (Object item : BoxedNested.items(type, value)) {
      items.add(encode(type.item(items.size()), item));
    }
    return items;
  }

  private Json exact(String digits) {
    BigDecimal number = new BigDecimal(digits);
    boolean small = number.scale() == 0 && number.abs().compareTo(LARGEST_EXACT) <= 0;
    boolean quoted =
        this == TEXT
            ? !small
            : this == WIDE_AS_STRING
                && !small
                && (number.scale() == 0
                    || number.compareTo(new BigDecimal(JsonText.shortest(number.doubleValue())))
                        != 0);
    return quoted ? new Json.Text(digits) : JsonReader.number(digits, JsonReader.Mode.ROUND);
  }

  private static String text(Type type, Object value) {
    return ValueText.format(type, value, ZoneOffset.UTC);
  }
}
