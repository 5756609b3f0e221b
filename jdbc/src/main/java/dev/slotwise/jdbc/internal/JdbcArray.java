package dev.slotwise.jdbc.internal;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An ARRAY that is whole on the heap, so it outlives its result and has nothing to free. */
final class JdbcArray implements Array {
  private final JdbcColumn element;
  private final List<? extends @Nullable Object> values;
  private final JdbcConnection connection;

  /** The values are as the embedded API has them. */
  JdbcArray(
      JdbcConnection connection, JdbcColumn element, List<? extends @Nullable Object> values) {
    this.connection = connection;
    this.element = element;
    this.values = values;
  }

  @Override
  public String getBaseTypeName() {
    return element.typeName();
  }

  @Override
  public int getBaseType() {
    return element.type().code;
  }

  @Override
  public Object getArray() throws SQLException {
    return getArray(1, values.size());
  }

  @Override
  public Object getArray(Map<String, Class<?>> typeMap) throws SQLException {
    return getArray(1, values.size(), typeMap);
  }

  @Override
  public Object getArray(long first, int count) throws SQLException {
    return getArray(first, count, Map.of());
  }

  @Override
  public Object getArray(long first, int count, Map<String, Class<?>> typeMap) throws SQLException {
    List<? extends @Nullable Object> part = part(first, count, typeMap);
    Class<?> type =
        switch (element.type()) {
          case DATE -> LocalDate.class;
          case TIME -> LocalTime.class;
          case DATETIME -> LocalDateTime.class;
          default -> element.type().javaClass;
        };
    Object array = java.lang.reflect.Array.newInstance(type, part.size());
    for (int i = 0; i < part.size(); i++) {
      java.lang.reflect.Array.set(array, i, element.nested(connection, part.get(i)));
    }
    return array;
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return getResultSet(1, values.size());
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> typeMap) throws SQLException {
    return getResultSet(1, values.size(), typeMap);
  }

  @Override
  public ResultSet getResultSet(long first, int count) throws SQLException {
    return getResultSet(first, count, Map.of());
  }

  @Override
  public ResultSet getResultSet(long first, int count, Map<String, Class<?>> typeMap)
      throws SQLException {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Object value : part(first, count, typeMap)) {
      rows.add(Arrays.<@Nullable Object>asList(first + rows.size(), value));
    }
    List<JdbcColumn> columns =
        List.of(
            new JdbcColumn("INDEX", JdbcType.INT64, JdbcType.INT64.precision, 0, false),
            new JdbcColumn(
                "VALUE",
                element.type(),
                element.precision(),
                element.scale(),
                true,
                element.typeName(),
                element.items()));
    return new JdbcResultSet(connection, null, columns, new ListedRows(rows), 0);
  }

  @Override
  public void free() {}

  @Override
  public String toString() {
    return Arrays.deepToString(values.toArray());
  }

  private List<? extends @Nullable Object> part(
      long first, int count, @Nullable Map<String, Class<?>> typeMap) throws SQLException {
    if (typeMap != null && !typeMap.isEmpty()) {
      throw Errors.unsupported("type maps");
    }
    if (first < 1 || first > values.size() + 1L || count < 0) {
      throw Errors.of(
          "22003",
          "An array of %d elements has no %d from position %d"
              .formatted(values.size(), count, first));
    }
    return values.subList((int) first - 1, (int) Math.min(values.size(), first - 1 + count));
  }
}
