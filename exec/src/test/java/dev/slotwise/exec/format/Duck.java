package dev.slotwise.exec.format;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** DuckDB, as a writer of files and an oracle for reading them. */
public final class Duck implements AutoCloseable {
  private final Connection connection;

  public Duck() throws SQLException {
    connection = DriverManager.getConnection("jdbc:duckdb:");
    run("SET threads = 1; SET autoinstall_known_extensions = false");
  }

  public void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public Path copy(String query, Path file, String options) throws SQLException {
    run("COPY (%s) TO '%s' (%s)".formatted(query, file, options));
    return file;
  }

  /** Some columns of a FROM item, boxed as the given fields' types are. */
  public List<List<Object>> rows(String from, List<Field> fields, List<Integer> columns)
      throws SQLException {
    StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM " + from);
    for (int column : columns) {
      select.add(expression(fields.get(column).type(), "#" + (column + 1), 0));
    }
    List<List<Object>> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(select.toString())) {
      while (result.next()) {
        Object[] row = new Object[columns.size()];
        for (int i = 0; i < row.length; i++) {
          Object value = result.getObject(i + 1);
          row[i] = value == null ? null : box(fields.get(columns.get(i)).type(), value);
        }
        rows.add(Arrays.asList(row));
      }
    }
    return rows;
  }

  private static String expression(Type type, String value, int depth) {
    return switch (type.kind()) {
      case BOOL, INTERVAL -> value;
      case INT64 -> value + "::BIGINT";
      case FLOAT64 -> value + "::DOUBLE";
      case DECIMAL, STRING, JSON -> value + "::VARCHAR";
      case BYTES -> "hex(" + value + "::BLOB)";
      case DATE -> value + " - DATE '1970-01-01'";
      case TIME, DATETIME, TIMESTAMP -> "epoch_us(" + value + ")";
      case ARRAY ->
          "list_transform(%s, lambda e%d: %s)"
              .formatted(
                  isMap(type) ? "map_entries(" + value + ")" : value,
                  depth,
                  expression(type.element(), "e" + depth, depth + 1));
      case STRUCT ->
          IntStream.range(0, type.fields().size())
              .mapToObj(
                  i ->
                      "f%d := %s"
                          .formatted(
                              i,
                              expression(
                                  type.item(i),
                                  "struct_extract_at(%s, %d)".formatted(value, i + 1),
                                  depth)))
              .collect(
                  Collectors.joining(
                      ", ", "CASE WHEN " + value + " IS NOT NULL THEN struct_pack(", ") END"));
    };
  }

  private static boolean isMap(Type array) {
    return array.element().fieldNames().equals(List.of("key", "value"));
  }

  private static Object box(Type type, Object value) throws SQLException {
    return switch (type.kind()) {
      case BOOL, INT64, FLOAT64, STRING, JSON -> value;
      case DECIMAL -> new BigDecimal((String) value);
      case BYTES -> new ByteString(HexFormat.of().parseHex((String) value));
      case INTERVAL -> new ByteString(Interval.parse((String) value).toBytes());
      case DATE, TIME, DATETIME, TIMESTAMP -> Values.box(type, ((Number) value).longValue());
      case ARRAY, STRUCT -> {
        Object[] items =
            value instanceof java.sql.Array array
                ? (Object[]) array.getArray()
                : ((java.sql.Struct) value).getAttributes();
        List<Object> boxed = new ArrayList<>();
        for (Object item : items) {
          boxed.add(item == null ? null : box(type.item(boxed.size()), item));
        }
        yield BoxedNested.of(type, boxed);
      }
    };
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
