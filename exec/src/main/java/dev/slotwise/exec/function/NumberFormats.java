package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.type.Int128;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** CAST of a number with a FORMAT such as {@code $999,999.99}, and PARSE_NUMERIC. */
public final class NumberFormats {
  private static final Pattern LOOSE_NUMBER =
      Pattern.compile(
          "\\s*+([+-]?)\\s*+([0-9,]*+(?:\\.[0-9]*+)?(?:[eE][+-]?[0-9]++)?)\\s*+([+-]?)\\s*+");

  private NumberFormats() {}

  @SqlFunction(
      value = "PARSE_NUMERIC(STRING) -> DECIMAL",
      fails = true,
      doc = "The NUMERIC in a text, which may have commas, and its sign before or after it.")
  public static Int128 parseNumeric(FunctionContext context, long view, int precision, int scale) {
    Matcher parts = LOOSE_NUMBER.matcher(Views.toText(view));
    long plain =
        parts.matches()
            ? Views.of(
                parts.group(1) + parts.group(3) + parts.group(2).replace(",", ""), context.arena())
            : view;
    return TextCasts.stringToWide(context, plain, precision, scale);
  }

  @SqlFunction(value = "$CAST_FORMAT(INT64, STRING) -> STRING", fails = true)
  public static long ofInteger(FunctionContext context, long value, Model model) {
    return Texts.write(context, "CAST", model.print(BigDecimal.valueOf(value)));
  }

  @SqlFunction(value = "$CAST_FORMAT(DECIMAL, STRING) -> STRING", fails = true)
  public static long ofDecimal(FunctionContext context, Int128 value, Model model, int scale) {
    return Texts.write(context, "CAST", model.print(Decimals.big(value, scale)));
  }

  @SqlFunction(value = "$CAST_FORMAT(FLOAT64, STRING) -> STRING", fails = true)
  public static long ofDouble(FunctionContext context, double value, Model model) {
    return Texts.write(
        context,
        "CAST",
        Double.isFinite(value)
            ? model.print(BigDecimal.valueOf(value))
            : (value < 0 ? "" : " ") + Failures.show(value).toUpperCase(Locale.ROOT));
  }

  /**
   * A format, taken apart.
   *
   * @param sign "", {@code <S} before, or {@code S}, {@code MI} or {@code PR} after
   * @param point "", "." or the unprinted {@code V}
   */
  public record Model(
      String sign,
      String currency,
      String whole,
      String point,
      String fraction,
      boolean exponent,
      boolean compact,
      boolean blankZero,
      boolean lowerCase) {
    private static final Pattern SHAPE =
        Pattern.compile("(S?)([09X,]*+)([.V]?)([09]*+)(EEEE)?(S|MI|PR)?");

    public static Model prepare(long view) {
      String given = Views.toText(view);
      String upper = given.toUpperCase(Locale.ROOT);
      Matcher parts =
          SHAPE.matcher(
              upper
                  .replaceFirst("FM", "")
                  .replaceFirst("B", "")
                  .replaceFirst("[$CL]", "")
                  .replace('D', '.')
                  .replace('G', ','));
      if (given.length() > 1024
          || !parts.matches()
          || (parts.group(2) + parts.group(4)).isEmpty()
          || parts.group(2).startsWith(",")
          || (!parts.group(1).isEmpty() && parts.group(6) != null)
          || (upper.contains("X") && (!parts.group(3).isEmpty() || parts.group(5) != null))) {
        throw Failures.badArgument(
            Failures.quote(view) + " is not a format of numbers, such as '9,990.00'");
      }
      return new Model(
          parts.group(1).isEmpty() ? Objects.toString(parts.group(6), "") : "<S",
          given.contains("C")
              ? "USD"
              : given.contains("c") ? "usd" : upper.contains("$") || upper.contains("L") ? "$" : "",
          parts.group(2),
          parts.group(3),
          parts.group(4),
          parts.group(5) != null,
          upper.contains("FM"),
          upper.contains("B"),
          given.contains("x") || given.contains("e"));
    }

    String print(BigDecimal value) {
      boolean negative = value.signum() < 0;
      String body = exponent ? scientific(value.abs()) : fixed(value.abs(), whole);
      String before =
          switch (sign) {
            case "" -> negative ? "-" : " ";
            case "<S" -> negative ? "-" : "+";
            case "PR" -> negative ? "<" : " ";
            default -> "";
          };
      String after =
          switch (sign) {
            case "S" -> negative ? "-" : "+";
            case "MI" -> negative ? "-" : " ";
            case "PR" -> negative ? ">" : " ";
            default -> "";
          };
      String digits = body.stripLeading();
      String text =
          " ".repeat(body.length() - digits.length())
              + before
              + currency
              + (lowerCase ? digits : digits.toUpperCase(Locale.ROOT))
              + after;
      return compact ? text.strip() : text;
    }

    private String scientific(BigDecimal size) {
      BigDecimal rounded = size.round(new MathContext(fraction.length() + 1));
      int power = size.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
      return fixed(rounded.movePointLeft(power), "0") + String.format(Locale.ROOT, "e%+03d", power);
    }

    private String fixed(BigDecimal size, String slots) {
      String all =
          size.setScale(fraction.length(), RoundingMode.HALF_UP)
              .unscaledValue()
              .toString(slots.contains("X") ? 16 : 10);
      all = "0".repeat(Math.max(0, fraction.length() - all.length())) + all;
      String digits = all.substring(0, all.length() - fraction.length());
      String shownPoint = point.equals(".") ? "." : "";
      if (digits.length() > slots.replace(",", "").length()) {
        return (slots + shownPoint + fraction).replaceAll("[09X]", "#");
      }
      int left = blankZero && digits.equals("0") ? 0 : digits.length();
      int firstZero =
          slots.contains("0") && !(blankZero && left == 0) ? slots.indexOf('0') : slots.length();
      char[] out = new char[slots.length()];
      for (int i = out.length - 1; i >= 0; i--) {
        if (left == 0 && i < firstZero) {
          out[i] = ' ';
        } else {
          out[i] = slots.charAt(i) == ',' ? ',' : left > 0 ? digits.charAt(--left) : '0';
        }
      }
      int end = all.length();
      while (compact
          && end > digits.length() + fraction.lastIndexOf('0') + 1
          && all.charAt(end - 1) == '0') {
        end--;
      }
      return new String(out) + shownPoint + all.substring(digits.length(), end);
    }
  }
}
