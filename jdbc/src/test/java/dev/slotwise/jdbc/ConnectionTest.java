package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Session;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConnectionTest extends JdbcFixture {
  @Test
  void aNamedDatabaseLastsUntilItsLastConnectionCloses() throws SQLException {
    try (Connection first =
        DriverManager.getConnection("jdbc:slotwise:mem:shop?slots=1&dialect=googlesql")) {
      first.createStatement().execute("CREATE TABLE t AS SELECT \"a\" AS s");
      try (Connection second = new SlotwiseDriver().connect("jdbc:slotwise:mem:shop", null)) {
        assertThat(rows(second.createStatement().executeQuery("SELECT \"s\" FROM t")))
            .containsExactly("a");
      }
      assertFails("0A000", () -> DriverManager.getConnection("jdbc:slotwise:mem:shop?slots=2"));
      assertFails("42P01", () -> rows("SELECT * FROM t"));
      assertThat(rows(first.createStatement().executeQuery("SELECT s FROM t")))
          .containsExactly("a");
    }
    try (Connection later = DriverManager.getConnection("jdbc:slotwise:mem:shop")) {
      assertFails("42P01", () -> later.createStatement().executeQuery("SELECT * FROM t"));
    }
  }

  @Test
  void settingsComeFromTheUrlAndThenFromProperties() throws SQLException {
    Properties properties = new Properties();
    properties.putAll(Map.of("user", "", "password", "", "slots", 3, "time_zone", "UTC"));
    try (Connection own =
        DriverManager.getConnection("jdbc:slotwise:?time_zone=+05:30&project=a%26b", properties)) {
      assertThat(Stream.of("slots", "time_zone", "project").map(own.unwrap(Session.class)::setting))
          .containsExactly("3", "+05:30", "a&b");
    }
  }

  @Test
  void aWrongUrlIsRefused() throws SQLException {
    assertFails("42704", () -> DriverManager.getConnection("jdbc:slotwise:?slot=1"))
        .hasMessageContaining("slots");
    assertFails("22023", () -> DriverManager.getConnection("jdbc:slotwise:?dialect=klingon"));
    assertFails("08001", () -> DriverManager.getConnection("jdbc:slotwise:?slots"));
    assertFails("58030", () -> DriverManager.getConnection("jdbc:slotwise:src"));
    assertThat(new SlotwiseDriver().connect("jdbc:other:", null)).isNull();
  }

  @Test
  void closingClosesWhatItMade() throws SQLException {
    ResultSet result =
        statement.executeQuery("SELECT x FROM generate_series(1, 1000000000000) r(x)");
    connection.close();
    assertThat(List.of(result.isClosed(), statement.isClosed(), !connection.isValid(0)))
        .containsOnly(true);
    assertFails("55000", result::next);
    assertFails("08003", () -> statement.execute("SELECT 1"));
    result.close();
    statement.close();
  }

  @Test
  void transactionsAreRefusedRatherThanPretended() throws SQLException {
    assertFails("0A000", () -> connection.setAutoCommit(false))
        .isInstanceOf(SQLFeatureNotSupportedException.class);
    assertFails("25000", connection::rollback);
    assertThat(connection.getMetaData().supportsTransactions()).isFalse();
  }

  @Test
  void metadataListsWhatExists() throws SQLException {
    statement.execute("CREATE SCHEMA sales");
    statement.execute("CREATE TABLE sales.order_lines (id INT64 NOT NULL, price DECIMAL(9,2))");
    statement.execute("CREATE TABLE orderXlines (placed TIMESTAMP)");
    statement.execute("CREATE VIEW ids AS SELECT id FROM sales.order_lines");
    DatabaseMetaData metadata = connection.getMetaData();
    assertThat(System.getProperty("slotwise.version"))
        .startsWith(metadata.getDriverVersion() + ".");
    assertThat(rows(metadata.getSchemas())).containsExactly("main slotwise", "sales slotwise");
    assertThat(
            rows(
                metadata.getTables(null, null, "%", null),
                "TABLE_SCHEM",
                "TABLE_NAME",
                "TABLE_TYPE"))
        .containsExactly("main orderXlines TABLE", "sales order_lines TABLE", "main ids VIEW");
    assertThat(
            rows(
                metadata.getTables(
                    connection.getCatalog(), connection.getSchema(), null, new String[] {"VIEW"}),
                "TABLE_NAME"))
        .containsExactly("ids");
    assertThat(
            rows(
                metadata.getColumns(null, null, "ORDER\\_LINES", "%"),
                "COLUMN_NAME",
                "DATA_TYPE",
                "COLUMN_SIZE",
                "DECIMAL_DIGITS",
                "IS_NULLABLE",
                "ORDINAL_POSITION"))
        .containsExactly("id -5 19 0 NO 1", "price 3 9 2 YES 2");
    assertThat(rows(metadata.getPrimaryKeys(null, null, "ids"))).isEmpty();
    for (String type : rows(metadata.getTypeInfo(), "TYPE_NAME")) {
      ResultSet result = statement.executeQuery("SELECT CAST(NULL AS " + type + ")");
      assertThat(result.getMetaData().getColumnTypeName(1)).isEqualTo(type);
    }
  }

  @Test
  void theSqlThatMetadataClaimsRuns() throws SQLException {
    statement.execute(
        "CREATE TABLE t AS SELECT NULLIF(x, 2) AS x, 'a%' AS s FROM generate_series(1, 3) r(x)");
    assertThat(rows("SELECT x FROM t ORDER BY x")).containsExactly("null", "1", "3");
    assertThat(rows("SELECT COUNT(*) FROM t WHERE s LIKE 'a!%' ESCAPE '!'")).containsExactly("3");
    assertThat(rows("SELECT x FROM t WHERE x >= ALL (SELECT x FROM t WHERE x > 0)"))
        .containsExactly("3");
    assertThat(rows("SELECT COUNT(*) FROM t a FULL JOIN t b ON a.x = b.x")).containsExactly("4");
  }
}
