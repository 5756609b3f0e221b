package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value of INTERVAL. Its three parts have their own signs. To compare, a month is 30 days and a
 * day 24 hours, and its bytes start with that length, so that they order as intervals do.
 */
public record Interval(long months, long days, long micros) implements Serializable {
  /** How many of the first bytes are the same for equal intervals. */
  public static final int KEY_BYTES = 12;

  /** The fields of the text, from the largest. */
  public static final List<String> FIELDS =
      List.of("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND");

  private static final long MOST_MONTHS = 120_000;
  private static final long MOST_DAYS = 3_660_000;
  private static final long MOST_MICROS = MOST_DAYS * Civil.DAY;
  private static final String WHOLE = "[0-9]{1,18}+";
  private static final String SECONDS = WHOLE + "(?:\\.[0-9]{1,6}+)?";
  private static final Pattern ISO_FIELD = Pattern.compile("(-?" + SECONDS + ")([YMWDHS])");

  public Interval {
    if (months < -MOST_MONTHS
        || months > MOST_MONTHS
        || days < -MOST_DAYS
        || days > MOST_DAYS
        || micros < -MOST_MICROS
        || micros > MOST_MICROS) {
      throw overflow();
    }
  }

  public static QueryException overflow() {
    return new QueryException(
        SqlState.DATETIME_OVERFLOW, "INTERVAL overflow: each part is at most 10,000 years");
  }

  public static Interval prepare(long view) {
    return of(Views.toBytes(view));
  }

  public static Interval of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    long length = in.getInt() ^ Integer.MIN_VALUE;
    long rest = in.getLong();
    long months = in.getInt();
    long days = in.getInt();
    return new Interval(months, days, (length - 30 * months - days) * Civil.DAY + rest);
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(KEY_BYTES + 2 * Integer.BYTES)
        .putInt((int) (30 * months + days + Math.floorDiv(micros, Civil.DAY)) ^ Integer.MIN_VALUE)
        .putLong(Math.floorMod(micros, Civil.DAY))
        .putInt((int) months)
        .putInt((int) days)
        .array();
  }

  /** So many of a unit from YEAR to MICROSECOND. */
  public static Interval of(long count, String unit) {
    Interval one =
        switch (unit) {
          case "YEAR" -> new Interval(12, 0, 0);
          case "QUARTER" -> new Interval(3, 0, 0);
          case "MONTH" -> new Interval(1, 0, 0);
          case "WEEK" -> new Interval(0, 7, 0);
          case "DAY" -> new Interval(0, 1, 0);
          case "HOUR" -> new Interval(0, 0, Civil.HOUR);
          case "MINUTE" -> new Interval(0, 0, Civil.MINUTE);
          case "SECOND" -> new Interval(0, 0, Civil.SECOND);
          case "MILLISECOND" -> new Interval(0, 0, Civil.MILLISECOND);
          case "MICROSECOND" -> new Interval(0, 0, 1);
          default ->
              throw new QueryException(SqlState.BAD_ARGUMENT, "An interval has no unit " + unit);
        };
    return one.times(count);
  }

  public Interval plus(Interval other) {
    return new Interval(months + other.months, days + other.days, micros + other.micros);
  }

  public Interval times(long factor) {
    try {
      return new Interval(
          Math.multiplyExact(months, factor),
          Math.multiplyExact(days, factor),
          Math.multiplyExact(micros, factor));
    } catch (ArithmeticException e) {
      throw overflow();
    }
  }

  /**
   * Reads the text of two or more {@link #FIELDS}, such as {@code 1-2 3 4:5:6}; null if it is not.
   */
  public static @Nullable Interval parse(String text, int first, int last) {
    StringBuilder form = new StringBuilder();
    for (int field = first; field <= last; field++) {
      String separator = field == first ? "" : "?-  ::".substring(field, field + 1);
      form.append(separator)
          .append(separator.isBlank() ? "([+-]?)(" : "()(")
          .append(field == 5 ? SECONDS : WHOLE)
          .append(')');
    }
    Matcher parts = Pattern.compile(form.toString()).matcher(text);
    if (!parts.matches()) {
      return null;
    }
    Interval sum = new Interval(0, 0, 0);
    String sign = "";
    for (int field = first, group = 1; field <= last; field++, group += 2) {
      sign = field == first || field == 2 || field == 3 ? parts.group(group) : sign;
      sum = sum.plus(field(sign + parts.group(group + 1), FIELDS.get(field)));
    }
    return sum;
  }

  /** Reads any range of fields that the text's shape tells, or ISO 8601; null if it is neither. */
  public static @Nullable Interval parse(String text) {
    if (text.startsWith("P")) {
      return parseIso(text);
    }
    int colons = (int) text.chars().filter(c -> c == ':').count();
    int spaces = (int) text.chars().filter(c -> c == ' ').count();
    boolean years = text.matches("[+-]?[0-9]+-.*");
    int last = colons > 0 ? 3 + colons : spaces + (years ? 1 : spaces == 2 ? 1 : 99);
    int first = years ? 0 : 3 - spaces;
    return last > 5 || first < 0 || (colons == 1 && spaces == 0) ? null : parse(text, first, last);
  }

  private static @Nullable Interval parseIso(String text) {
    Interval sum = new Interval(0, 0, 0);
    Matcher field = ISO_FIELD.matcher(text);
    boolean time = false;
    for (int at = 1; at < text.length(); ) {
      if (!time && text.charAt(at) == 'T') {
        time = true;
        at++;
        continue;
      }
      int unit =
          field.region(at, text.length()).lookingAt()
              ? (time ? "HMS" : "YMWD").indexOf(field.group(2))
              : -1;
      if (unit < 0 || (field.group(1).contains(".") && !field.group(2).equals("S"))) {
        return null;
      }
      sum =
          sum.plus(
              field(
                  field.group(1),
                  time ? FIELDS.get(3 + unit) : List.of("YEAR", "MONTH", "WEEK", "DAY").get(unit)));
      at = field.end();
    }
    return text.length() > 1 ? sum : null;
  }

  private static Interval field(String number, String unit) {
    BigDecimal value = new BigDecimal(number);
    return of(value.longValue(), unit)
        .plus(of(value.remainder(BigDecimal.ONE).movePointRight(6).longValue(), "MICROSECOND"));
  }

  /** As {@code P1Y2M3DT4H5M6.7S}. */
  public String toIso() {
    String time =
        isoField(micros / Civil.HOUR, "H")
            + isoField(micros / Civil.MINUTE % 60, "M")
            + (micros % Civil.MINUTE == 0
                ? ""
                : BigDecimal.valueOf(micros % Civil.MINUTE, 6).stripTrailingZeros().toPlainString()
                    + "S");
    String all =
        isoField(months / 12, "Y")
            + isoField(months % 12, "M")
            + isoField(days, "D")
            + (time.isEmpty() ? "" : "T" + time);
    return "P" + (all.isEmpty() ? "0Y" : all);
  }

  private static String isoField(long value, String letter) {
    return value == 0 ? "" : value + letter;
  }

  /** As {@code 1-2 3 4:5:6.700}. */
  @Override
  public String toString() {
    long time = Math.abs(micros);
    long fraction = time % Civil.SECOND;
    return String.format(
        Locale.ROOT,
        "%s%d-%d %d %s%d:%d:%d%s",
        months < 0 ? "-" : "",
        Math.abs(months) / 12,
        Math.abs(months) % 12,
        days,
        micros < 0 ? "-" : "",
        time / Civil.HOUR,
        time / Civil.MINUTE % 60,
        time / Civil.SECOND % 60,
        fraction == 0
            ? ""
            : "."
                + Long.toString(Civil.SECOND + fraction)
                    .substring(1, fraction % 1000 == 0 ? 4 : 7));
  }
}
