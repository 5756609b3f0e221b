package dev.slotwise.jdbc.internal;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.UUID;

/** JDBC's conversions of a value that is not NULL. What does not fit is an error of class 22. */
final class Conversions {
  /** More digits before the point than this cannot be a long. */
  private static final int MOST_WHOLE_DIGITS = 19;

  private Conversions() {}

  static boolean toBoolean(Object value) throws SQLException {
    if (value instanceof Boolean flag) {
      return flag;
    }
    if (value instanceof Number number) {
      return number.doubleValue() != 0;
    }
    return switch (value instanceof String text ? text.strip().toLowerCase(Locale.ROOT) : "") {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw impossible(value, "boolean");
    };
  }

  /** Drops any fraction, as a cast in Java does. */
  static long toLong(Object value) throws SQLException {
    BigDecimal number =
        value instanceof Double real && Double.isFinite(real)
            ? new BigDecimal(real)
            : toDecimal(value);
    long wholeDigits = (long) number.precision() - number.scale();
    if (wholeDigits <= 0 || number.signum() == 0) {
      return 0;
    }
    if (wholeDigits > MOST_WHOLE_DIGITS || number.toBigInteger().bitLength() >= Long.SIZE) {
      throw outOfRange(value, "long");
    }
    return number.longValue();
  }

  static long narrow(long value, long least, long most, String target) throws SQLException {
    if (value < least || value > most) {
      throw outOfRange(value, target);
    }
    return value;
  }

  static double toDouble(Object value) throws SQLException {
    return (value instanceof Number number ? number : toDecimal(value)).doubleValue();
  }

  static float toFloat(double value) throws SQLException {
    if (Double.isFinite(value) && Float.isInfinite((float) value)) {
      throw outOfRange(value, "float");
    }
    return (float) value;
  }

  static BigDecimal toDecimal(Object value) throws SQLException {
    if (value instanceof BigDecimal decimal) {
      return decimal;
    }
    if (value instanceof Boolean flag) {
      return flag ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    try {
      if (value instanceof Number || value instanceof String) {
        return new BigDecimal(value.toString().strip());
      }
    } catch (NumberFormatException e) {
      throw impossible(value, "number");
    }
    throw impossible(value, "number");
  }

  /** A date or time as a wall clock shows it; an instant, as one in {@code zone} does. */
  static LocalDateTime toDateTime(Object value, ZoneId zone) throws SQLException {
    if (value instanceof LocalDateTime dateTime) {
      return dateTime;
    } else if (value instanceof LocalDate date) {
      return date.atStartOfDay();
    } else if (value instanceof LocalTime time) {
      return time.atDate(LocalDate.EPOCH);
    } else if (value instanceof Instant instant) {
      return LocalDateTime.ofInstant(instant, zone);
    } else if (value instanceof java.util.Date legacy) {
      return LegacyTimes.wallClock(legacy, null);
    } else if (value instanceof String text) {
      return toDateTime(parseTemporal(text.strip()), zone);
    } else if (value instanceof ZonedDateTime zoned) {
      return zoned.toLocalDateTime();
    } else if (value instanceof OffsetDateTime offset) {
      return offset.toLocalDateTime();
    }
    throw impossible(value, "date or time");
  }

  /** An instant; a wall-clock value is read in {@code zone}. */
  static Instant toInstant(Object value, ZoneId zone) throws SQLException {
    if (value instanceof Instant instant) {
      return instant;
    } else if (value instanceof Timestamp timestamp) {
      return timestamp.toInstant();
    } else if (value instanceof ZonedDateTime zoned) {
      return zoned.toInstant();
    } else if (value instanceof OffsetDateTime offset) {
      return offset.toInstant();
    }
    return toDateTime(value, zone).atZone(zone).toInstant();
  }

  static UUID toUuid(Object value) throws SQLException {
    try {
      return UUID.fromString(value.toString());
    } catch (IllegalArgumentException e) {
      throw impossible(value, "UUID");
    }
  }

  static SQLException impossible(Object value, String target) {
    String shown = value instanceof byte[] ? "A BYTES value" : "The value '" + value + "'";
    return Errors.of("22018", shown + " cannot be converted to a " + target);
  }

  private static Object parseTemporal(String text) throws SQLException {
    try {
      if (text.indexOf(':') < 0) {
        return LocalDate.parse(text);
      }
      return text.indexOf('-') < 0
          ? LocalTime.parse(text)
          : LocalDateTime.parse(text.replace(' ', 'T'));
    } catch (DateTimeParseException e) {
      throw impossible(text, "date or time");
    }
  }

  private static SQLException outOfRange(Object value, String target) {
    return Errors.of(
        "22003", "The value " + value + " is out of range for the Java type " + target);
  }
}
