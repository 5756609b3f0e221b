package dev.slotwise.exec.json;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.text.ValueText;
import java.math.BigDecimal;
import java.util.Locale;

/** Prints JSON. */
public final class JsonText {
  private JsonText() {}

  /** With no spaces, or if {@code pretty} with each item on a line. */
  public static String print(Json value, boolean pretty) {
    StringBuilder out = new StringBuilder();
    print(out, value, pretty, 0);
    return out.toString();
  }

  private static void print(StringBuilder out, Json value, boolean pretty, int depth) {
    if (out.length() > Nested.MAX_BYTES
        || (depth == Json.MAX_DEPTH
            && (value instanceof Json.Array || value instanceof Json.Members))) {
      throw new QueryException(
          SqlState.BAD_VALUE,
          "A JSON value may be %d levels deep and %dMB long"
              .formatted(Json.MAX_DEPTH, Nested.MAX_BYTES >> 20));
    }
    if (value instanceof Json.Array array) {
      out.append('[');
      for (int i = 0; i < array.items().size(); i++) {
        line(out.append(i > 0 ? "," : ""), pretty, depth + 1);
        print(out, array.items().get(i), pretty, depth + 1);
      }
      line(out, pretty && !array.items().isEmpty(), depth).append(']');
    } else if (value instanceof Json.Members object) {
      out.append('{');
      for (int i = 0; i < object.members().size(); i++) {
        line(out.append(i > 0 ? "," : ""), pretty, depth + 1);
        ValueText.quoted(out, object.members().get(i).key()).append(pretty ? ": " : ":");
        print(out, object.members().get(i).value(), pretty, depth + 1);
      }
      line(out, pretty && !object.members().isEmpty(), depth).append('}');
    } else if (value instanceof Json.Text text) {
      ValueText.quoted(out, text.value());
    } else {
      out.append(
          value instanceof Json.Numeral number
              ? number.text()
              : value.toString().toLowerCase(Locale.ROOT));
    }
  }

  private static StringBuilder line(StringBuilder out, boolean wanted, int depth) {
    return wanted ? out.append('\n').append("  ".repeat(depth)) : out;
  }

  /** The fewest digits that read back as a finite double. */
  public static String shortest(double value) {
    BigDecimal digits = new BigDecimal(NumberOutput.toString(value, true)).stripTrailingZeros();
    int power = digits.precision() - digits.scale() - 1;
    return power >= -4 && power < 15
        ? digits.toPlainString()
        : digits.movePointLeft(power).stripTrailingZeros().toPlainString()
            + String.format(Locale.ROOT, "e%+03d", power);
  }
}
