package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.json.JsonEncoding;
import dev.slotwise.exec.json.JsonText;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** FORMAT, which is C's printf with SQL's types. One object makes one result. */
public final class Formatting {
  private static final int DEFAULT_PLACES = 6;
  private static final int MOST_PLACES = 2000;

  private final String format;
  private final Type type;
  private final List<@Nullable Object> values;
  private final ZoneId zone;
  private final StringBuilder out = new StringBuilder();
  private int at;
  private int used;
  private boolean sawNull;

  // The specifier that is being printed. A precision is negative if it has none.
  private String flags = "";
  private int width;
  private int precision;

  private Formatting(String format, Type type, List<@Nullable Object> values, ZoneId zone) {
    this.format = format;
    this.type = type;
    this.values = values;
    this.zone = zone;
  }

  @SqlFunction(
      value = "FORMAT(STRING, ANY...) -> STRING",
      fails = true,
      nullable = true,
      volatility = Volatility.STABLE,
      doc =
          "The values put into a format as by printf. `%t` prints any value, `%T` prints it as SQL, and the flag `'` groups digits.")
  public static long format(
      FunctionContext context, long format, long values, Type text, Type type) {
    List<@Nullable Object> items = BoxedNested.items(type, new ByteString(Views.toBytes(values)));
    return Texts.writeOrNull(
        context,
        "FORMAT",
        new Formatting(Views.toText(format), type, items, context.zone()).run(),
        false);
  }

  private @Nullable CharSequence run() {
    while (at < format.length()) {
      char next = format.charAt(at++);
      if (next != '%' || take('%')) {
        out.append(next);
      } else {
        specifier();
        Texts.check("FORMAT", out.length());
      }
    }
    if (used < values.size()) {
      throw failure("it takes %d values, but is given %d".formatted(used, values.size()));
    }
    return sawNull ? null : out;
  }

  private void specifier() {
    int start = at;
    while (at < format.length() && "-+ #0'".indexOf(format.charAt(at)) >= 0) {
      at++;
    }
    flags = format.substring(start, at);
    width = number();
    flags += width < 0 ? "-" : "";
    width = Math.abs(width);
    precision = take('.') ? number() : -1;
    char letter = at < format.length() ? format.charAt(at++) : '%';
    switch (letter) {
      case 't', 'T' -> {
        Object value = next(letter, Kind.values());
        text(new SqlLiterals(letter == 'T', zone).print(type.item(used - 1), value));
      }
      case 's' -> text(Objects.toString(present(next(letter, Kind.STRING)), ""));
      case 'p', 'P' ->
          text(
              JsonText.print(
                  JsonEncoding.TEXT.encode(Type.JSON, present(next(letter, Kind.JSON))),
                  letter == 'P'));
      case 'd', 'i', 'o', 'x', 'X' -> integer(letter, integerValue(letter));
      case 'f', 'F', 'e', 'E', 'g', 'G' ->
          real(letter, present(next(letter, Kind.FLOAT64, Kind.DECIMAL)));
      default -> throw failure(format.substring(start - 1, at) + " is not a specifier");
    }
  }

  private int number() {
    long number = 0;
    if (take('*')) {
      number = integerValue('*');
    } else {
      while (at < format.length()
          && format.charAt(at) >= '0'
          && format.charAt(at) <= '9'
          && number <= Rewriting.MAX_BYTES) {
        number = number * 10 + format.charAt(at++) - '0';
      }
    }
    Texts.check("FORMAT", Math.abs(Math.max(number, -Long.MAX_VALUE)));
    return (int) number;
  }

  private long integerValue(char letter) {
    return present(next(letter, Kind.INT64)) instanceof Long value ? value : 0;
  }

  private @Nullable Object next(char letter, Kind... kinds) {
    if (used == values.size()) {
      throw failure("it takes more than the " + used + " values that it is given");
    }
    Object value = values.get(used++);
    if (value != null && !List.of(kinds).contains(type.item(used - 1).kind())) {
      throw failure("%" + letter + " takes " + kinds[0] + ", not " + type.item(used - 1));
    }
    return value;
  }

  private @Nullable Object present(@Nullable Object value) {
    sawNull |= value == null;
    return value;
  }

  private void text(String text) {
    boolean cut = precision >= 0 && precision < text.codePointCount(0, text.length());
    pad("", cut ? text.substring(0, text.offsetByCodePoints(0, precision)) : text, false);
  }

  private void integer(char letter, long value) {
    int radix = letter == 'o' ? 8 : letter == 'x' || letter == 'X' ? 16 : 10;
    String digits =
        precision == 0 && value == 0 ? "" : Long.toUnsignedString(Math.abs(value), radix);
    digits = "0".repeat(Math.max(0, precision - digits.length())) + digits;
    digits = grouped(digits, radix == 10 ? 3 : 4, radix == 16 ? ':' : ',');
    String prefix = !has('#') || value == 0 || radix == 10 ? "" : radix == 8 ? "0" : "0" + letter;
    pad(sign(value < 0) + prefix, cased(letter, digits), precision < 0);
  }

  private void real(char letter, @Nullable Object value) {
    if (value instanceof Double number && !Double.isFinite(number)) {
      pad(sign(number < 0), cased(letter, number.isNaN() ? "nan" : "inf"), false);
      return;
    }
    if (precision > MOST_PLACES) {
      throw failure("a number may have at most " + MOST_PLACES + " places");
    }
    BigDecimal exact =
        value instanceof Double number
            ? new BigDecimal(number)
            : value instanceof BigDecimal number ? number : BigDecimal.ZERO;
    boolean negative = exact.signum() < 0 || Double.valueOf(-0.0).equals(value);
    RoundingMode mode = value instanceof Double ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP;
    char style = Character.toLowerCase(letter);
    int places = precision < 0 ? DEFAULT_PLACES : precision;
    BigDecimal size = exact.abs();
    String exponent = "";
    if (style != 'f') {
      int digits = style == 'e' ? places + 1 : Math.max(1, places);
      size = size.round(new MathContext(digits, mode));
      int power = size.signum() == 0 ? 0 : size.precision() - size.scale() - 1;
      boolean plain = style == 'g' && power >= -4 && power < digits;
      places = digits - 1 - (plain ? power : 0);
      size = plain ? size : size.movePointLeft(power);
      exponent = plain ? "" : String.format(Locale.ROOT, "e%+03d", power);
    }
    size = size.setScale(places, mode);
    String[] parts =
        (style == 'g' && !has('#') ? size.stripTrailingZeros() : size)
            .toPlainString()
            .split("\\.", -1);
    String fraction = parts.length > 1 ? "." + parts[1] : has('#') ? "." : "";
    pad(sign(negative), cased(letter, grouped(parts[0], 3, ',') + fraction + exponent), true);
  }

  private String grouped(String digits, int group, char separator) {
    StringBuilder result = new StringBuilder();
    for (int i = 0; i < digits.length(); i++) {
      if (has('\'') && i > 0 && (digits.length() - i) % group == 0) {
        result.append(separator);
      }
      result.append(digits.charAt(i));
    }
    return result.toString();
  }

  private static String cased(char letter, String text) {
    return Character.isUpperCase(letter) ? text.toUpperCase(Locale.ROOT) : text;
  }

  private String sign(boolean negative) {
    return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
  }

  private void pad(String prefix, String body, boolean allowsZeros) {
    int missing = Math.max(0, width - prefix.length() - body.codePointCount(0, body.length()));
    if (has('-')) {
      out.append(prefix).append(body).append(" ".repeat(missing));
    } else if (has('0') && allowsZeros) {
      out.append(prefix).append("0".repeat(missing)).append(body);
    } else {
      out.append(" ".repeat(missing)).append(prefix).append(body);
    }
  }

  private boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }

  private boolean take(char wanted) {
    boolean found = at < format.length() && format.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private QueryException failure(String why) {
    return Failures.badArgument("FORMAT cannot use '" + format + "': " + why);
  }
}
