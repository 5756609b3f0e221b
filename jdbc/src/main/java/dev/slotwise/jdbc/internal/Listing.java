package dev.slotwise.jdbc.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one result of {@link DatabaseMetaData}. */
final class Listing {
  private final List<String> names = new ArrayList<>();
  private final List<JdbcColumn> columns = new ArrayList<>();
  private final List<List<@Nullable Object>> rows = new ArrayList<>();

  /** Takes the columns' names. An integer one has {@code #} after it, and a boolean {@code ?}. */
  Listing(String marked) {
    for (String name : marked.strip().split("\\s+", -1)) {
      JdbcType type =
          name.endsWith("#")
              ? JdbcType.INTEGER
              : name.endsWith("?") ? JdbcType.BOOL : JdbcType.STRING;
      names.add(name.replaceAll("[#?]", ""));
      columns.add(new JdbcColumn(names.get(columns.size()), type, type.precision, 0, true));
    }
  }

  /** Adds a row that is NULL in every column, and returns it to be filled in. */
  Entry add() {
    List<@Nullable Object> values = Arrays.<@Nullable Object>asList(new Object[columns.size()]);
    rows.add(values);
    return new Entry(values);
  }

  ResultSet open(JdbcConnection connection) throws SQLException {
    connection.checkOpen();
    return new JdbcResultSet(connection, null, columns, new ListedRows(rows), 0);
  }

  /** One row. */
  final class Entry {
    private final List<@Nullable Object> values;

    private Entry(List<@Nullable Object> values) {
      this.values = values;
    }

    Entry set(String column, @Nullable Object value) {
      values.set(names.indexOf(column), value);
      return this;
    }
  }
}
