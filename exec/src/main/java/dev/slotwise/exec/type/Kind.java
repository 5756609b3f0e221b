package dev.slotwise.exec.type;

/**
 * The family of a type. Each constant gives its form in a vector and its boxed form, which serves
 * literals, parameters and statistics.
 */
public enum Kind {
  /** One byte, 0 or 1; {@link Boolean}. */
  BOOL,
  /** A signed integer; {@link Long}. */
  INT64,
  /** An IEEE double; {@link Double}. */
  FLOAT64,
  /** The unscaled value, in up to 128 bits; {@link java.math.BigDecimal} at the type's scale. */
  DECIMAL,
  /** A view of valid UTF-8; {@link String}. */
  STRING,
  /** A view of any bytes; {@link ByteString}. */
  BYTES,
  /** Days since 1970-01-01; {@link java.time.LocalDate}. */
  DATE,
  /** Microseconds since midnight; {@link java.time.LocalTime}. */
  TIME,
  /** Microseconds since 1970-01-01 00:00 on a wall clock; {@link java.time.LocalDateTime}. */
  DATETIME,
  /** Microseconds since the epoch; {@link java.time.Instant}. */
  TIMESTAMP,
  /** A view of the bytes that the package {@code nested} reads; {@link ByteString}. */
  ARRAY,
  /** As {@link #ARRAY}. */
  STRUCT,
  /** A view of JSON text with no spaces and with each object's keys in order; {@link String}. */
  JSON,
  /** A view of the bytes of an {@code Interval}; {@link ByteString}. */
  INTERVAL;

  /** Whether values are views of UTF-8, and boxed as strings. */
  public boolean isText() {
    return this == STRING || this == JSON;
  }

  /** Whether values hold other values. */
  public boolean isNested() {
    return this == ARRAY || this == STRUCT;
  }

  /** Whether values are 16-byte views. */
  public boolean isView() {
    return isText() || this == BYTES || this == INTERVAL || isNested();
  }

  /** Whether values are signed integers, which a vector may hold in fewer bytes when they fit. */
  public boolean isInteger() {
    return this != FLOAT64 && !isView();
  }
}
