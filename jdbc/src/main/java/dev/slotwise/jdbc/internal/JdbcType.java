package dev.slotwise.jdbc.internal;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** How each type looks through JDBC. */
enum JdbcType {
  BOOL(Types.BOOLEAN, Boolean.class, 1, 0),
  INT64(Types.BIGINT, Long.class, 19, 0),
  FLOAT64(Types.DOUBLE, Double.class, 17, 0),
  DECIMAL(Types.DECIMAL, BigDecimal.class, 38, 38),
  STRING(Types.VARCHAR, String.class, Integer.MAX_VALUE, 0),
  JSON(Types.OTHER, String.class, Integer.MAX_VALUE, 0),
  INTERVAL(Types.OTHER, String.class, 40, 0),
  BYTES(Types.VARBINARY, byte[].class, Integer.MAX_VALUE, 0),
  DATE(Types.DATE, Date.class, 10, 0),
  TIME(Types.TIME, Time.class, 15, 6),
  DATETIME(Types.TIMESTAMP, Timestamp.class, 26, 6),
  TIMESTAMP(Types.TIMESTAMP_WITH_TIMEZONE, OffsetDateTime.class, 32, 6),
  ARRAY(Types.ARRAY, Array.class, Integer.MAX_VALUE, 0),
  STRUCT(Types.STRUCT, Struct.class, Integer.MAX_VALUE, 0),
  /** Only in the results of {@link DatabaseMetaData}. */
  INTEGER(Types.INTEGER, Integer.class, 10, 0);

  final int code;

  /** The class of what {@code getObject} returns. */
  final Class<?> javaClass;

  /** The most digits, characters or bytes. */
  final int precision;

  /** The most digits after the point. */
  final int scale;

  JdbcType(int code, Class<?> javaClass, int precision, int scale) {
    this.code = code;
    this.javaClass = javaClass;
    this.precision = precision;
    this.scale = scale;
  }

  /** The type that holds values of one of {@link Types}; null for those that say nothing. */
  static @Nullable JdbcType forCode(int code) throws SQLException {
    JdbcType type = holding(code);
    if (type == null && code != Types.NULL && code != Types.OTHER && code != Types.JAVA_OBJECT) {
      throw Errors.unsupported("the java.sql.Types code " + code);
    }
    return type;
  }

  /** As {@link #forCode}, but also null for those that no type holds. */
  static @Nullable JdbcType holding(int code) {
    return switch (code) {
      case Types.BIT, Types.BOOLEAN -> BOOL;
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> INT64;
      case Types.REAL, Types.FLOAT, Types.DOUBLE -> FLOAT64;
      case Types.NUMERIC, Types.DECIMAL -> DECIMAL;
      case Types.CHAR,
          Types.VARCHAR,
          Types.LONGVARCHAR,
          Types.NCHAR,
          Types.NVARCHAR,
          Types.LONGNVARCHAR,
          Types.CLOB,
          Types.NCLOB ->
          STRING;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> BYTES;
      case Types.DATE -> DATE;
      case Types.ARRAY -> ARRAY;
      case Types.STRUCT -> STRUCT;
      case Types.TIME -> TIME;
      case Types.TIMESTAMP -> DATETIME;
      case Types.TIMESTAMP_WITH_TIMEZONE -> TIMESTAMP;
      default -> null;
    };
  }

  /**
   * The standard's spelling, which SQL also accepts. Tools such as jOOQ go by it, not by the code.
   */
  String standardName() {
    return switch (this) {
      case BOOL -> "BOOLEAN";
      case INT64 -> "BIGINT";
      case FLOAT64 -> "DOUBLE";
      case STRING -> "VARCHAR";
      case BYTES -> "VARBINARY";
      case TIMESTAMP -> "TIMESTAMP WITH TIME ZONE";
      default -> name();
    };
  }

  boolean isNested() {
    return this == ARRAY || this == STRUCT;
  }

  boolean isNumber() {
    return this == INT64 || this == FLOAT64 || this == DECIMAL || this == INTEGER;
  }
}
