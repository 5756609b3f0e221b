package dev.slotwise.jdbc.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** Turns what JDBC's setters take into the values that the embedded API takes. */
abstract class ParameterSetters extends StreamSetters {
  ParameterSetters(JdbcConnection connection) {
    super(connection);
  }

  /** Whether the parameter stands where a TIMESTAMP is expected. */
  abstract boolean wantsInstant(int position) throws SQLException;

  @Override
  public void setBoolean(int position, boolean value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setByte(int position, byte value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setShort(int position, short value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setInt(int position, int value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setLong(int position, long value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setFloat(int position, float value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setDouble(int position, double value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setBigDecimal(int position, @Nullable BigDecimal value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setString(int position, @Nullable String value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setNString(int position, @Nullable String value) throws SQLException {
    set(position, value);
  }

  @Override
  public void setBytes(int position, byte @Nullable [] value) throws SQLException {
    set(position, value == null ? null : value.clone());
  }

  @Override
  public void setNull(int position, int type) throws SQLException {
    set(position, null);
  }

  @Override
  public void setNull(int position, int type, String typeName) throws SQLException {
    set(position, null);
  }

  @Override
  public void setDate(int position, @Nullable Date value) throws SQLException {
    setDate(position, value, null);
  }

  @Override
  public void setDate(int position, @Nullable Date value, @Nullable Calendar zone)
      throws SQLException {
    set(position, value == null ? null : LegacyTimes.wallClock(value, zone).toLocalDate());
  }

  @Override
  public void setTime(int position, @Nullable Time value) throws SQLException {
    setTime(position, value, null);
  }

  @Override
  public void setTime(int position, @Nullable Time value, @Nullable Calendar zone)
      throws SQLException {
    set(position, value == null ? null : LegacyTimes.wallClock(value, zone).toLocalTime());
  }

  @Override
  public void setTimestamp(int position, @Nullable Timestamp value) throws SQLException {
    setTimestamp(position, value, null);
  }

  /** A Timestamp is both an instant and a wall-clock time. The parameter's place says which. */
  @Override
  public void setTimestamp(int position, @Nullable Timestamp value, @Nullable Calendar zone)
      throws SQLException {
    if (value == null) {
      set(position, null);
    } else {
      set(
          position,
          wantsInstant(position) ? value.toInstant() : LegacyTimes.wallClock(value, zone));
    }
  }

  @Override
  public void setObject(int position, @Nullable Object value) throws SQLException {
    if (value instanceof Timestamp timestamp) {
      setTimestamp(position, timestamp);
    } else if (value instanceof Date date) {
      setDate(position, date);
    } else if (value instanceof Time time) {
      setTime(position, time);
    } else if (value instanceof java.util.Date date) {
      setTimestamp(position, Timestamp.from(date.toInstant()));
    } else if (value instanceof Calendar calendar) {
      setTimestamp(position, Timestamp.from(calendar.toInstant()), calendar);
    } else if (value instanceof Blob blob) {
      setBlob(position, blob);
    } else if (value instanceof Clob clob) {
      setClob(position, clob);
    } else if (value instanceof byte[] bytes) {
      setBytes(position, bytes);
    } else {
      set(position, NestedArguments.plain(value));
    }
  }

  @Override
  public void setArray(int position, @Nullable Array value) throws SQLException {
    setObject(position, value);
  }

  @Override
  public void setObject(int position, @Nullable Object value, int code) throws SQLException {
    JdbcType type = value == null ? null : JdbcType.forCode(code);
    // Tools say Types.TIMESTAMP for both kinds, and a wall clock would lose the offset.
    boolean keepsOffset =
        type == JdbcType.DATETIME
            && (value instanceof Instant
                || value instanceof OffsetDateTime
                || value instanceof ZonedDateTime)
            && wantsInstant(position);
    setObject(
        position, value == null || type == null || keepsOffset ? value : convert(value, type));
  }

  @Override
  public void setObject(int position, @Nullable Object value, int code, int scale)
      throws SQLException {
    if (value != null && JdbcType.forCode(code) == JdbcType.DECIMAL) {
      set(position, Conversions.toDecimal(value).setScale(scale, RoundingMode.HALF_UP));
    } else {
      setObject(position, value, code);
    }
  }

  @Override
  public void setObject(int position, @Nullable Object value, SQLType type) throws SQLException {
    setObject(position, value, type.getVendorTypeNumber());
  }

  @Override
  public void setObject(int position, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    setObject(position, value, type.getVendorTypeNumber(), scale);
  }

  private static Object convert(Object value, JdbcType type) throws SQLException {
    ZoneOffset utc = ZoneOffset.UTC;
    if (value instanceof Blob || value instanceof Clob || value instanceof Calendar) {
      return value;
    }
    if ((type == JdbcType.BYTES) != (value instanceof byte[])) {
      throw Conversions.impossible(value, type.name());
    }
    return switch (type) {
      case BOOL -> Conversions.toBoolean(value);
      case INT64, INTEGER -> Conversions.toLong(value);
      case FLOAT64 -> Conversions.toDouble(value);
      case DECIMAL -> Conversions.toDecimal(value);
      case STRING, JSON, INTERVAL -> value.toString();
      case BYTES, ARRAY, STRUCT -> value;
      case DATE -> Conversions.toDateTime(value, utc).toLocalDate();
      case TIME -> Conversions.toDateTime(value, utc).toLocalTime();
      case DATETIME -> value instanceof Timestamp ? value : Conversions.toDateTime(value, utc);
      case TIMESTAMP -> Conversions.toInstant(value, utc);
    };
  }
}
