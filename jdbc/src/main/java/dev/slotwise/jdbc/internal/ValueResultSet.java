package dev.slotwise.jdbc.internal;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;

/** Reads the present row's values by position, with JDBC's conversions. */
abstract class ValueResultSet extends LabelledResultSet {
  final Rows rows;
  private final List<JdbcColumn> columns;
  private final JdbcType[] types;
  private final Map<String, Integer> positions = new HashMap<>();
  private boolean wasNull;

  ValueResultSet(List<JdbcColumn> columns, Rows rows) {
    this.columns = columns;
    this.rows = rows;
    this.types = columns.stream().map(JdbcColumn::type).toArray(JdbcType[]::new);
  }

  abstract void checkOnRow() throws SQLException;

  abstract JdbcConnection connection();

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    return getObject(column, Array.class);
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new JdbcResultSetMetaData(columns);
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    Integer known = positions.get(label);
    if (known != null) {
      return known;
    }
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).name().equalsIgnoreCase(label)) {
        positions.put(label, i + 1);
        return i + 1;
      }
    }
    List<String> names = columns.stream().map(JdbcColumn::name).toList();
    throw Errors.of(
        "42703",
        "The result has no column '%s'. It has %s.".formatted(label, String.join(", ", names)));
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    return isNull(column) ? null : rows.text(column - 1);
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    return !isNull(column) && Conversions.toBoolean(value(column));
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return (byte) Conversions.narrow(getLong(column), Byte.MIN_VALUE, Byte.MAX_VALUE, "byte");
  }

  @Override
  public short getShort(int column) throws SQLException {
    return (short) Conversions.narrow(getLong(column), Short.MIN_VALUE, Short.MAX_VALUE, "short");
  }

  @Override
  public int getInt(int column) throws SQLException {
    return (int) Conversions.narrow(getLong(column), Integer.MIN_VALUE, Integer.MAX_VALUE, "int");
  }

  @Override
  public long getLong(int column) throws SQLException {
    if (isNull(column)) {
      return 0;
    }
    return types[column - 1] == JdbcType.INT64
        ? rows.int64(column - 1)
        : Conversions.toLong(value(column));
  }

  @Override
  public float getFloat(int column) throws SQLException {
    return Conversions.toFloat(getDouble(column));
  }

  @Override
  public double getDouble(int column) throws SQLException {
    if (isNull(column)) {
      return 0;
    }
    return types[column - 1] == JdbcType.FLOAT64
        ? rows.float64(column - 1)
        : Conversions.toDouble(value(column));
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    return isNull(column) ? null : Conversions.toDecimal(value(column));
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    Object value = value(column);
    if (value instanceof String text) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    if (value instanceof byte[] bytes) {
      return bytes;
    }
    throw Conversions.impossible(value, "byte array");
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar zone) throws SQLException {
    return isNull(column) ? null : LegacyTimes.date(wallClock(column, zone).toLocalDate(), zone);
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar zone) throws SQLException {
    return isNull(column) ? null : LegacyTimes.time(wallClock(column, zone).toLocalTime(), zone);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar zone) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    return types[column - 1] == JdbcType.TIMESTAMP
        ? Timestamp.from((Instant) value(column))
        : LegacyTimes.timestamp(wallClock(column, zone), zone);
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    return switch (types[column - 1]) {
      case DATE -> getDate(column);
      case TIME -> getTime(column);
      case DATETIME -> getTimestamp(column);
      case ARRAY, STRUCT -> columns.get(column - 1).nested(connection(), value(column));
      case TIMESTAMP -> ((Instant) value(column)).atOffset(ZoneOffset.UTC);
      default -> value(column);
    };
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    if (isNull(column)) {
      return null;
    }
    Object value = value(column);
    return type.cast(
        type == value.getClass() || (type == List.class && value instanceof List)
            ? value
            : convert(column, value, type));
  }

  /** The classes of {@code java.time} meet in UTC, so that the JVM's zone has no part in them. */
  private @Nullable Object convert(int column, Object value, Class<?> type) throws SQLException {
    ZoneOffset utc = ZoneOffset.UTC;
    return switch (type.getName()) {
      case "java.lang.String" -> getString(column);
      case "java.lang.Boolean" -> getBoolean(column);
      case "java.lang.Byte" -> getByte(column);
      case "java.lang.Short" -> getShort(column);
      case "java.lang.Integer" -> getInt(column);
      case "java.lang.Long" -> getLong(column);
      case "java.lang.Float" -> getFloat(column);
      case "java.lang.Double" -> getDouble(column);
      case "java.math.BigDecimal" -> getBigDecimal(column);
      case "java.math.BigInteger" -> Conversions.toDecimal(value).toBigInteger();
      case "[B" -> getBytes(column);
      case "java.sql.Date" -> getDate(column);
      case "java.sql.Time" -> getTime(column);
      case "java.sql.Timestamp" -> getTimestamp(column);
      case "java.sql.Blob" -> getBlob(column);
      case "java.sql.Clob" -> getClob(column);
      case "java.util.Date" -> getTimestamp(column);
      case "java.util.UUID" -> Conversions.toUuid(value);
      case "java.time.LocalDate" -> Conversions.toDateTime(value, utc).toLocalDate();
      case "java.time.LocalTime" -> Conversions.toDateTime(value, utc).toLocalTime();
      case "java.time.LocalDateTime" -> Conversions.toDateTime(value, utc);
      case "java.time.Instant" -> Conversions.toInstant(value, utc);
      case "java.time.OffsetDateTime" -> Conversions.toInstant(value, utc).atOffset(utc);
      case "java.time.ZonedDateTime" -> Conversions.toInstant(value, utc).atZone(utc);
      default -> {
        Object usual = getObject(column);
        if (!type.isInstance(usual)) {
          throw Conversions.impossible(value, type.getTypeName());
        }
        yield usual;
      }
    };
  }

  @Override
  public @Nullable Object getObject(int column, @Nullable Map<String, Class<?>> typeMap)
      throws SQLException {
    if (typeMap != null && !typeMap.isEmpty()) {
      throw Errors.unsupported("type maps");
    }
    return getObject(column);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new StringReader(text);
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public @Nullable Blob getBlob(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new SerialBlob(bytes);
  }

  @Override
  public @Nullable Clob getClob(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new SerialClob(text.toCharArray());
  }

  @Deprecated
  @Override
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    BigDecimal value = getBigDecimal(column);
    return value == null ? null : value.setScale(scale, RoundingMode.HALF_UP);
  }

  /** Starts the reading of a value. */
  private boolean isNull(int column) throws SQLException {
    checkOnRow();
    wasNull = rows.isNull(Errors.index(column, types.length, "column"));
    return wasNull;
  }

  private Object value(int column) throws SQLException {
    return requireNonNull(rows.object(column - 1));
  }

  private LocalDateTime wallClock(int column, @Nullable Calendar zone) throws SQLException {
    Object value = value(column);
    return Conversions.toDateTime(
        value, value instanceof Instant ? LegacyTimes.zoneOf(zone) : ZoneOffset.UTC);
  }
}
