package dev.slotwise.jdbc.internal;

import java.sql.Array;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the caller's arrays and structs into values that the embedded API takes. */
final class NestedArguments {
  private NestedArguments() {}

  /** An array whose elements are cast to a type, given as SQL spells it. */
  static Array array(JdbcConnection connection, String element, Object[] elements)
      throws SQLException {
    return cast(connection, "ARRAY<" + element + ">", plain(elements), Array.class);
  }

  static Struct struct(JdbcConnection connection, String type, Object[] fields)
      throws SQLException {
    return cast(connection, type, fields == null ? null : fields(List.of(), fields), Struct.class);
  }

  /** A list for an array, a map for a struct, and {@code java.time} for the older classes. */
  static @Nullable Object plain(@Nullable Object value) throws SQLException {
    if (value instanceof Array array) {
      return plain(array.getArray());
    }
    if (value instanceof Struct struct) {
      return fields(
          struct instanceof JdbcStruct ours ? ours.fieldNames() : List.of(),
          struct.getAttributes());
    }
    if (value instanceof Object[] || value instanceof Collection) {
      List<@Nullable Object> elements = new ArrayList<>();
      for (Object element : value instanceof Collection<?> all ? all.toArray() : (Object[]) value) {
        elements.add(plain(element));
      }
      return elements;
    }
    if (value instanceof Date || value instanceof Time || value instanceof Timestamp) {
      LocalDateTime wall = LegacyTimes.wallClock((java.util.Date) value, null);
      return value instanceof Date
          ? wall.toLocalDate()
          : value instanceof Time ? wall.toLocalTime() : wall;
    }
    return value;
  }

  private static Map<String, @Nullable Object> fields(List<String> names, Object[] values)
      throws SQLException {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      boolean named =
          i < names.size() && !names.get(i).isEmpty() && !fields.containsKey(names.get(i));
      fields.put(named ? names.get(i) : "_field_" + (i + 1), plain(values[i]));
    }
    return fields;
  }

  /** The engine reads the type and converts the value, so both mean what they do in SQL. */
  private static <T> T cast(
      JdbcConnection connection, String type, @Nullable Object value, Class<T> result)
      throws SQLException {
    if (type == null || !type.matches("(?:[\\w\\s<>,]|\\([\\d\\s,]*\\))*+")) {
      throw Errors.of("42601", "'" + type + "' is not the name of a type");
    }
    try (PreparedStatement statement =
        connection.prepareStatement("SELECT CAST(? AS " + type + ")")) {
      statement.setObject(1, value);
      try (ResultSet rows = statement.executeQuery()) {
        rows.next();
        return rows.getObject(1, result);
      }
    }
  }
}
