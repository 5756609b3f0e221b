package dev.slotwise.jdbc.internal;

import dev.slotwise.Column;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column or a parameter, with the precision and scale that JDBC reports. {@code items} are the
 * fields of a STRUCT, or the element of an ARRAY.
 */
record JdbcColumn(
    String name,
    JdbcType type,
    int precision,
    int scale,
    boolean nullable,
    String typeName,
    List<JdbcColumn> items) {
  /** Of a type that holds no others. */
  JdbcColumn(String name, JdbcType type, int precision, int scale, boolean nullable) {
    this(name, type, precision, scale, nullable, type.standardName(), List.of());
  }

  static List<JdbcColumn> of(List<Column> columns) {
    return columns.stream().map(JdbcColumn::of).toList();
  }

  static JdbcColumn of(Column column) {
    JdbcType type = JdbcType.valueOf(column.type().name());
    Column element = column.element();
    boolean decimal = type == JdbcType.DECIMAL;
    return new JdbcColumn(
        column.name(),
        type,
        decimal ? column.precision() : column.maxLength() > 0 ? column.maxLength() : type.precision,
        decimal ? column.scale() : type.scale,
        column.isNullable(),
        type.isNested() ? column.typeName() : type.standardName(),
        of(element == null ? column.fields() : List.of(element)));
  }

  /** A value of the embedded API as JDBC gives it inside an ARRAY or STRUCT, or as one. */
  @Nullable Object nested(JdbcConnection connection, @Nullable Object value) {
    if (value instanceof List<?> values) {
      return type == JdbcType.ARRAY
          ? new JdbcArray(connection, items.get(0), values)
          : new JdbcStruct(connection, this, values);
    }
    return value instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : value;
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
