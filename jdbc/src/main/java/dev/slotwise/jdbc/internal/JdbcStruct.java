package dev.slotwise.jdbc.internal;

import java.sql.SQLException;
import java.sql.Struct;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A STRUCT. Its type's name, such as {@code STRUCT<a INT64>}, has the names of its fields. */
final class JdbcStruct implements Struct {
  private final JdbcConnection connection;
  private final JdbcColumn type;
  private final List<? extends @Nullable Object> values;

  /** The values are as the embedded API has them. */
  JdbcStruct(JdbcConnection connection, JdbcColumn type, List<? extends @Nullable Object> values) {
    this.connection = connection;
    this.type = type;
    this.values = values;
  }

  @Override
  public String getSQLTypeName() {
    return type.typeName();
  }

  @Override
  public Object[] getAttributes() {
    return IntStream.range(0, values.size())
        .mapToObj(i -> type.items().get(i).nested(connection, values.get(i)))
        .toArray();
  }

  @Override
  public Object[] getAttributes(Map<String, Class<?>> typeMap) throws SQLException {
    if (typeMap != null && !typeMap.isEmpty()) {
      throw Errors.unsupported("type maps");
    }
    return getAttributes();
  }

  List<String> fieldNames() {
    return type.items().stream().map(JdbcColumn::name).toList();
  }

  @Override
  public String toString() {
    return Arrays.deepToString(values.toArray());
  }
}
