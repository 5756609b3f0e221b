package dev.slotwise.jdbc.internal;

import dev.slotwise.Column;
import java.util.List;

/** A column or a parameter, with the precision and scale that JDBC reports. */
record JdbcColumn(String name, JdbcType type, int precision, int scale, boolean nullable) {
  static List<JdbcColumn> of(List<Column> columns) {
    return columns.stream().map(JdbcColumn::of).toList();
  }

  private static JdbcColumn of(Column column) {
    JdbcType type = JdbcType.valueOf(column.type().name());
    boolean decimal = type == JdbcType.DECIMAL;
    return new JdbcColumn(
        column.name(),
        type,
        decimal ? column.precision() : type.precision,
        decimal ? column.scale() : type.scale,
        column.isNullable());
  }

  /** The most characters that a value takes as text. */
  int displaySize() {
    return switch (type) {
      case BOOL -> "false".length();
      case INT64, INTEGER -> precision + "-".length();
      case DECIMAL -> precision + "-0.".length();
      case FLOAT64 -> precision + "-.e-308".length();
      default -> precision;
    };
  }
}
