package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Array;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Struct;
import java.sql.Types;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

/** {@link Array} and {@link Struct}, out and in. */
class NestedValuesTest extends JdbcFixture {
  @Test
  void arraysAndStructsComeOut() throws SQLException {
    try (ResultSet rows =
        statement.executeQuery(
            "SELECT [STRUCT(1 AS a, [DATE '2024-01-31', NULL] AS d), NULL], CAST(NULL AS ARRAY<BOOL>)")) {
      assertThat(rows.getMetaData().getColumnType(1)).isEqualTo(Types.ARRAY);
      assertThat(rows.getMetaData().getColumnTypeName(2)).isEqualTo("ARRAY<BOOL>");
      rows.next();
      assertThat(rows.getArray(2)).isNull();
      Array array = rows.getArray(1);
      assertThat(array.getBaseType()).isEqualTo(Types.STRUCT);
      Struct[] structs = (Struct[]) array.getArray();
      assertThat(structs[1]).isNull();
      assertThat(structs[0].getSQLTypeName()).isEqualTo("STRUCT<a INT64, d ARRAY<DATE>>");
      Array dates = (Array) structs[0].getAttributes()[1];
      assertThat((LocalDate[]) dates.getArray()).containsExactly(LocalDate.of(2024, 1, 31), null);
      assertThat(rows(dates.getResultSet())).containsExactly("1 2024-01-31", "2 null");
      try (ResultSet elements = dates.getResultSet()) {
        elements.next();
        assertThat(elements.getDate(2).toLocalDate()).isEqualTo("2024-01-31");
      }
      assertFails("22003", () -> dates.getArray(0, 1));
    }
  }

  @Test
  void arraysAndStructsGoIn() throws SQLException {
    statement.execute("CREATE TABLE t (xs ARRAY<FLOAT64>, s STRUCT<a INT64, b STRING>)");
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)")) {
      insert.setArray(1, connection.createArrayOf("DOUBLE", new Object[] {1, null, 2.5}));
      insert.setObject(
          2, connection.createStruct("STRUCT<a INT64, b STRING>", new Object[] {7, null}));
      insert.execute();
    }
    assertThat(rows("SELECT * FROM t")).containsExactly("[1,null,2.5] {\"a\":7,\"b\":null}");
    assertFails("42601", () -> connection.createArrayOf("INT64>), (1", new Object[0]));
  }
}
