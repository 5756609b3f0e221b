package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SqlType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  void allSpellingsOfAFolderShareOneEngine(@TempDir Path parent) throws Exception {
    Path link =
        Files.createSymbolicLink(
            parent.resolve("link"), Files.createDirectory(parent.resolve("real")));
    try (Connection first = DriverManager.getConnection("jdbc:slotwise:" + link + "/db");
        Connection second =
            DriverManager.getConnection("jdbc:slotwise:" + parent + "/real/./db/")) {
      first.createStatement().execute("CREATE TABLE t AS SELECT 0 AS x");
      assertThat(second.unwrap(Slotwise.class)).isSameAs(first.unwrap(Slotwise.class));
      assertThat(second.getMetaData().usesLocalFiles()).isTrue();
    }
    // One thread's last close may meet another's open.
    IntStream.range(0, 8)
        .mapToObj(
            unused ->
                CompletableFuture.runAsync(
                    () -> assertThatCode(() -> insertInto(link)).doesNotThrowAnyException()))
        .toList()
        .forEach(CompletableFuture::join);
    try (Connection later = DriverManager.getConnection("jdbc:slotwise:" + link + "/db")) {
      assertThat(rows(later.createStatement().executeQuery("SELECT SUM(x) FROM t")))
          .containsExactly("8");
    }
  }

  private static void insertInto(Path parent) throws SQLException {
    try (Connection own = DriverManager.getConnection("jdbc:slotwise:" + parent + "/db")) {
      own.createStatement().execute("INSERT INTO t VALUES (1)");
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
  void aRestrictedUrlCannotChangeTheEngineThatItJoins() throws SQLException {
    String url = "jdbc:slotwise:mem:tenants?restricted=true&project=a&allowed_paths=";
    try (Connection first = DriverManager.getConnection(url + "src");
        Connection second = DriverManager.getConnection(url + "src&query_timeout=1h")) {
      assertFails("42501", () -> DriverManager.getConnection(url + "."));
      assertFails("42501", () -> DriverManager.getConnection(url + "src&plan_cache=false"));
      assertFails("42501", () -> first.createStatement().execute("SELECT * FROM 'pom.xml'"));
      assertFails("42501", () -> second.createStatement().execute("SET query_timeout = none"));
      assertThat(second.unwrap(Session.class).setting("project")).isEqualTo("a");
    }
  }

  @Test
  void aWrongUrlIsRefused() throws SQLException {
    assertFails("42704", () -> DriverManager.getConnection("jdbc:slotwise:?slot=1"))
        .hasMessageContaining("slots");
    assertFails("22023", () -> DriverManager.getConnection("jdbc:slotwise:?dialect=klingon"));
    assertFails("08001", () -> DriverManager.getConnection("jdbc:slotwise:?slots"));
    assertFails("08001", () -> DriverManager.getConnection("jdbc:slotwise::memory:"));
    assertFails("08001", () -> DriverManager.getConnection("jdbc:slotwise://server/database"));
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
  void aDataSourceOpensAUrlOrSharesAnEngine() throws SQLException {
    SlotwiseDataSource byUrl = new SlotwiseDataSource();
    assertFails("08001", byUrl::getConnection);
    byUrl.setUrl("jdbc:slotwise:?slots=1");
    byUrl.setProperty("project", "a");
    try (Connection own = byUrl.getConnection("user", "password")) {
      assertThat(own.unwrap(Session.class).setting("project")).isEqualTo("a");
    }
    Slotwise engine = connection.unwrap(Slotwise.class);
    engine.register("seven", List.of(), SqlType.INT64, none -> 7);
    SlotwiseDataSource byEngine = new SlotwiseDataSource(engine);
    byEngine.setProperty("restricted", "on");
    try (Connection tenant = byEngine.getConnection()) {
      assertThat(rows(tenant.createStatement().executeQuery("SELECT seven()")))
          .containsExactly("7");
      assertThat(tenant.isWrapperFor(Slotwise.class)).isFalse();
    }
    assertThat(connection.isValid(0)).isTrue();
    engine.close();
    assertThat(connection.isValid(0)).isFalse();
  }

  @Test
  void unknownClientInformationIsAWarning() throws SQLException {
    connection.setClientInfo("ApplicationName", "reports");
    assertThat(connection.getWarnings().getMessage()).contains("ApplicationName");
    connection.clearWarnings();
    assertThat((Throwable) connection.getWarnings()).isNull();
  }
}
