package dev.slotwise.exec.format.parquet.write;

import org.jspecify.annotations.Nullable;

/**
 * What Parquet's schema cannot say about our types, kept in the footer's key-value pairs by the
 * position of a schema element. Other tools copy such pairs into files with other schemas, so they
 * count only in a file that we wrote.
 */
public final class Hints {
  /** The type of a string that holds an ISO 8601 duration. Parquet's own has no sign. */
  public static final String INTERVAL = "INTERVAL";

  /** The type of a group whose one column is there only because a group must have one. */
  public static final String EMPTY_STRUCT = "STRUCT<>";

  static final String CREATED_BY = "slotwise version 1.0.0";

  private Hints() {}

  public static boolean areTrusted(@Nullable String createdBy) {
    return createdBy != null && createdBy.startsWith("slotwise ");
  }

  public static String typeKey(int element) {
    return "slotwise.type." + element;
  }

  /** The key of a struct field's name, where that is empty or repeated. */
  public static String nameKey(int element) {
    return "slotwise.name." + element;
  }
}
