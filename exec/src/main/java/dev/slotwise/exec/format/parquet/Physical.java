package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.batch.Views;

/** Parquet's storage types, under the names that its schema uses. */
enum Physical {
  BOOLEAN(1),
  INT32(4),
  INT64(8),
  INT96(12),
  FLOAT(4),
  DOUBLE(8),
  BYTE_ARRAY(Views.WIDTH),
  FIXED_LEN_BYTE_ARRAY(0);

  /** The bytes of a value as a {@link ValueDecoder} gives it, or 0 if the schema says. */
  final int width;

  Physical(int width) {
    this.width = width;
  }
}
