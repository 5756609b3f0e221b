package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Job;
import dev.slotwise.Session;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.Types;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatementTest extends JdbcFixture {
  private static final String ENDLESS =
      "SELECT SUM(MOD(x, 7)) FROM generate_series(1, 100000000000000) r(x)";

  @Test
  void executeTellsRowsFromCounts() throws SQLException {
    assertThat(statement.executeUpdate("CREATE TABLE t (x INT64)")).isZero();
    assertThat(statement.execute("INSERT INTO t VALUES (1), (2)")).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(2);
    assertFails("07005", () -> statement.executeQuery("INSERT INTO t VALUES (3)"));
    assertFails("07003", () -> statement.executeUpdate("SELECT 1"));
    assertThat(statement.execute("SELECT SUM(x) FROM t")).isTrue();
    assertThat(rows(statement.getResultSet())).containsExactly("3");
    assertThat(statement.unwrap(Job.class).state()).isEqualTo(Job.State.COMPLETE);
    assertThat(statement.getMoreResults()).isFalse();
    assertThat(statement.getUpdateCount()).isEqualTo(-1);
  }

  @Test
  void errorsHaveTheirClass() {
    assertFails("42601", () -> rows("SELEC 1")).isInstanceOf(SQLSyntaxErrorException.class);
    assertFails("22012", () -> statement.executeQuery("SELECT 1 / 0"))
        .isInstanceOf(SQLDataException.class);
    assertFails("0A000", () -> statement.execute("GRANT SELECT ON t TO u"))
        .isInstanceOf(SQLFeatureNotSupportedException.class);
  }

  @Test
  void aLimitMayBeAParameter() throws SQLException {
    statement.execute("CREATE TABLE t AS SELECT id FROM generate_series(1, 5) r(id)");
    PreparedStatement query = connection.prepareStatement("SELECT id FROM t ORDER BY id LIMIT ?");
    assertThat(query.getMetaData().getColumnLabel(1)).isEqualTo("id");
    assertThat(query.getParameterMetaData().getParameterType(1)).isEqualTo(Types.BIGINT);
    assertFails("07001", query::executeQuery);
    assertFails("07009", () -> query.setInt(2, 1));
    query.setInt(1, 2);
    assertThat(rows(query.executeQuery())).containsExactly("1", "2");
  }

  /** Were a few kilobytes held each time, they would exceed the fixture's memory_limit. */
  @Test
  void emptyResultsGiveMetadataAndHoldNothing() throws SQLException {
    statement.execute("CREATE TABLE t AS SELECT 1 AS id, 'a' AS name");
    List<ResultSet> unclosed = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      unclosed.add(connection.createStatement().executeQuery("SELECT * FROM t LIMIT 0"));
    }
    for (ResultSet result : unclosed) {
      assertThat(result.getMetaData().getColumnName(2)).isEqualTo("name");
      assertThat(result.next()).isFalse();
    }
  }

  @Test
  void aTextMayHoldSeveralStatements() throws SQLException {
    assertThat(
            statement.execute(
                "CREATE TABLE t (x INT64); INSERT INTO t VALUES (1), (2); SELECT SUM(x) FROM t; DELETE FROM t WHERE x = 1; SELECT ';' FROM t;"))
        .isFalse();
    List<String> outcomes = new ArrayList<>();
    for (boolean rows = false;
        rows || statement.getUpdateCount() >= 0;
        rows = statement.getMoreResults()) {
      outcomes.add(
          rows ? rows(statement.getResultSet()).toString() : "" + statement.getUpdateCount());
    }
    assertThat(outcomes).containsExactly("0", "2", "[3]", "1", "[;]");
    assertThat(rows("SET dialect = 'googlesql'; SELECT \"a\"")).containsExactly("a");
    assertFails("42703", () -> statement.execute("SELECT 1;\nSELECT nope"))
        .hasMessageContaining("Line 2");
  }

  @Test
  void aResultSetGivesArrowBatchesInsteadOfRows() throws SQLException, IOException {
    ResultSet result = statement.executeQuery("SELECT 7 AS x");
    assertThat(result.isWrapperFor(ArrowReader.class)).isTrue();
    try (ArrowReader reader = result.unwrap(ArrowReader.class)) {
      assertThat(reader.loadNextBatch()).isTrue();
      assertThat(reader.getVectorSchemaRoot().contentToTSVString()).isEqualTo("x\n7\n");
      assertFails("55000", result::next);
    }
  }

  @Test
  void aGuessAboutAFileIsAWarning(@TempDir Path folder) throws SQLException, IOException {
    Path file =
        Files.writeString(folder.resolve("t.csv"), "Sales report\n\nid,qty\n1,2\n2,NA\n3,4\n");
    ResultSet result = statement.executeQuery("SELECT SUM(qty) FROM '" + file + "'");
    assertThat(statement.getWarnings().getSQLState()).isEqualTo("01000");
    statement.clearWarnings();
    assertThat((Throwable) statement.getWarnings()).isNull();
    assertThat(result.getWarnings().getMessage()).contains("t.csv");
  }

  @Test
  void anInstantKeepsItsOffsetWhicheverTimestampTheCallerNames() throws SQLException {
    PreparedStatement query =
        connection.prepareStatement("SELECT TIMESTAMP '2024-01-01 00:00:00+00' = ?");
    query.setObject(1, OffsetDateTime.parse("2024-01-01T09:00+09:00"), Types.TIMESTAMP);
    assertThat(rows(query.executeQuery())).containsExactly("true");
  }

  @Test
  void streamsAndLargeObjectsAreReadWhole() throws SQLException {
    PreparedStatement query = connection.prepareStatement("SELECT ?, ?");
    query.setCharacterStream(1, new StringReader("abcdef"), 3);
    query.setBlob(2, new ByteArrayInputStream(new byte[] {1, 2}));
    ResultSet result = query.executeQuery();
    result.next();
    assertThat(result.getClob(1).getSubString(1, 3)).isEqualTo("abc");
    assertThat(result.getBlob(2).getBytes(1, 2)).containsExactly(1, 2);
    assertFails("22026", () -> query.setCharacterStream(1, new StringReader("a"), 2));
  }

  @Test
  void aJobsStatisticsAreReachedByUnwrapping() throws SQLException {
    assertThat(statement.executeQuery("SELECT 1").unwrap(Job.class).statistics().toJson())
        .contains("\"queryPlan\"");
    assertFails("42703", () -> statement.executeQuery("SELECT missing"));
    assertThat(statement.isWrapperFor(Job.class)).isFalse();
    Session session = statement.getConnection().unwrap(Session.class);
    assertThat(session.lastStatistics().orElseThrow().toJson()).contains("Unknown column missing");
  }

  @Test
  void maxRowsEndsTheJob() throws SQLException {
    statement.setMaxRows(3);
    assertThat(rows("SELECT x FROM generate_series(1, 1000000000000) r(x)")).hasSize(3);
    assertThat(statement.unwrap(Job.class).state()).isEqualTo(Job.State.CANCELLED);
  }

  @Test
  void aTimeoutEndsOnlyItsStatement() throws SQLException {
    statement.setQueryTimeout(1);
    assertFails("57014", () -> rows(ENDLESS)).isInstanceOf(SQLTimeoutException.class);
    statement.setQueryTimeout(0);
    assertThat(rows("SELECT 1")).containsExactly("1");
  }

  @Test
  void anotherThreadMayCancel() throws SQLException {
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(() -> assertFails("57014", () -> rows(ENDLESS)));
    while (!running.isDone()) {
      statement.cancel();
      Thread.onSpinWait();
    }
    running.join();
    assertThat(rows("SELECT 1")).containsExactly("1");
  }

  @Test
  void thePositionIsKnown() throws SQLException {
    assertThat(statement.executeQuery("SELECT 1 LIMIT 0").isBeforeFirst()).isFalse();
    statement.closeOnCompletion();
    ResultSet result = statement.executeQuery("SELECT 7");
    assertThat(result.isBeforeFirst()).isTrue();
    assertFails("24000", () -> result.getInt(1));
    assertThat(result.next()).isTrue();
    assertThat(List.of(result.getRow(), result.getInt(1))).containsExactly(1, 7);
    assertThat(result.next()).isFalse();
    assertThat(result.isAfterLast()).isTrue();
    result.close();
    assertThat(statement.isClosed()).isTrue();
  }

  @Test
  void quotedTextStaysTextInBothDialects() throws SQLException {
    String text = "a\\' OR 'b\n";
    for (String dialect : List.of("standard", "googlesql")) {
      statement.execute("SET dialect = '" + dialect + "'");
      String sql =
          "SELECT "
              + statement.enquoteLiteral(text)
              + " AS "
              + statement.enquoteIdentifier("a b", false);
      assertThat(rows(statement.executeQuery(sql), "a b")).containsExactly(text);
    }
  }
}
