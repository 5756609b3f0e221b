package dev.slotwise.exec.format.parquet;

/** What turns a column's stored values into those of its SQL type. */
enum Conversion {
  NONE,
  UNSIGNED_32,
  UNSIGNED_64,
  FLOAT_16,
  FLOAT_32,
  /** Already days or microseconds, which only need to be in range. */
  IN_RANGE,
  MILLIS,
  NANOS,
  INT96,
  BIG_ENDIAN_DECIMAL,
  FIXED_BYTES,
  UUID,
  /** Months, days and milliseconds. */
  INTERVAL,
  INTERVAL_TEXT
}
