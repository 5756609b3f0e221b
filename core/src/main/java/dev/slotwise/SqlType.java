package dev.slotwise;

/** The type of a column, and the class of its values in Java. More types will be added. */
public enum SqlType {
  /** {@link Boolean}. */
  BOOL,
  /** {@link Long}. */
  INT64,
  /** {@link Double}. */
  FLOAT64,
  /** {@link java.math.BigDecimal}, at the column's scale. */
  DECIMAL,
  /** {@link String}. */
  STRING,
  /** {@code byte[]}. */
  BYTES,
  /** {@link java.time.LocalDate}. */
  DATE,
  /** {@link java.time.LocalTime}. */
  TIME,
  /** {@link java.time.LocalDateTime}: what a wall clock shows, in no time zone. */
  DATETIME,
  /** {@link java.time.Instant}. */
  TIMESTAMP,
  /**
   * An unmodifiable {@link java.util.List} of the elements, which {@link Column#element} describes.
   */
  ARRAY,
  /** An unmodifiable {@link java.util.List} of the values of {@link Column#fields}. */
  STRUCT,
  /** {@link String}, of JSON text. */
  JSON,
  /** {@link String}, of years and months, days, and time: {@code 1-2 3 4:5:6.700}. */
  INTERVAL
}
