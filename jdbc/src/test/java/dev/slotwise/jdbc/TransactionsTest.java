package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Job;
import dev.slotwise.Slotwise;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransactionsTest extends JdbcFixture {
  private Connection other;

  @BeforeEach
  void share() throws SQLException {
    statement.execute("CREATE TABLE t (id INT64 NOT NULL, note STRING DEFAULT 'none')");
    other = new SlotwiseDataSource(connection.unwrap(Slotwise.class)).getConnection();
  }

  private List<String> seenByOthers() throws SQLException {
    return rows(other.createStatement().executeQuery("SELECT id FROM t ORDER BY id"));
  }

  @Test
  void changesAreSeenOnlyAfterACommit() throws SQLException {
    assertFails("25P01", connection::commit);
    connection.setAutoCommit(false);
    connection.commit();
    statement.executeUpdate("INSERT INTO t (id) VALUES (1)");
    ResultSet open = connection.createStatement().executeQuery("SELECT id FROM t");
    assertThat(seenByOthers()).isEmpty();
    connection.rollback();
    assertThat(rows(open)).containsExactly("1");
    statement.executeUpdate("INSERT INTO t (id) VALUES (2)");
    connection.commit();
    statement.executeUpdate("INSERT INTO t (id) VALUES (3)");
    connection.setAutoCommit(true);
    assertThat(seenByOthers()).containsExactly("2", "3");
    other.setAutoCommit(false);
    other.createStatement().executeUpdate("DELETE FROM t WHERE id = 2");
    other.close();
    assertThat(rows("SELECT COUNT(*) FROM t")).containsExactly("2");
  }

  @Test
  void aConflictIsATransactionRollbackException() throws SQLException {
    statement.execute("INSERT INTO t (id) VALUES (1)");
    connection.setAutoCommit(false);
    assertThat(statement.executeUpdate("UPDATE t SET id = 2 WHERE id = 1")).isEqualTo(1);
    other.createStatement().executeUpdate("UPDATE t SET id = 3 WHERE id = 1");
    assertFails("40001", connection::commit).isInstanceOf(SQLTransactionRollbackException.class);
    connection.rollback();
    assertThat(rows("SELECT id FROM t")).containsExactly("3");
  }

  @Test
  void aReadOnlyConnectionWritesOnlyTemporaryTables() throws SQLException {
    connection.setReadOnly(true);
    assertThat(connection.getMetaData().isReadOnly()).isTrue();
    for (String sql :
        List.of(
            "INSERT INTO t (id) VALUES (1)",
            "DELETE FROM t WHERE TRUE",
            "DROP TABLE t",
            "ALTER TABLE t ADD COLUMN c INT64",
            "CREATE SCHEMA s",
            "CREATE RESERVATION r OPTIONS (slot_capacity = 1)",
            "EXPLAIN ANALYZE CREATE TABLE u AS SELECT 1 AS x")) {
      assertFails("25006", () -> statement.execute(sql));
    }
    statement.execute("CREATE TEMP TABLE own AS SELECT * FROM t");
    connection.setAutoCommit(false);
    rows("SELECT * FROM t");
    assertFails("25001", () -> connection.setReadOnly(false));
  }

  @Test
  void aLevelIsRaisedToSnapshotsButNotAbove() throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    assertThat(connection.getTransactionIsolation())
        .isEqualTo(Connection.TRANSACTION_REPEATABLE_READ);
    assertFails(
        "0A000", () -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE));
  }

  @Test
  void aBatchOfInsertsIsOneJob() throws SQLException {
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, UPPER(?))");
    for (int id = 1; id <= 10_000; id++) {
      insert.setInt(1, id);
      insert.setString(2, id % 2 == 0 ? null : "n" + id);
      insert.addBatch();
    }
    assertThat(insert.executeBatch()).hasSize(10_000).containsOnly(1);
    assertThat(insert.unwrap(Job.class).statistics().rowsWritten()).isEqualTo(10_000);
    assertThat(rows("SELECT SUM(id), COUNT(note), MIN(note) FROM t"))
        .containsExactly("50005000 5000 N1");
    assertThat(insert.executeBatch()).isEmpty();
  }

  @Test
  void aBatchThatFailsChangesNothingInAutoCommitMode() throws SQLException {
    for (String sql :
        List.of(
            "INSERT INTO t (id) VALUES (?)",
            "INSERT INTO t VALUES (?, DEFAULT)",
            "INSERT INTO t (id) SELECT ?")) {
      PreparedStatement insert = batchOf(sql, 1, 2, null, 4);
      assertFails("23502", insert::executeBatch)
          .isInstanceOfSatisfying(
              BatchUpdateException.class,
              e ->
                  assertThat(e.getUpdateCounts())
                      .hasSize(4)
                      .containsOnly(Statement.EXECUTE_FAILED));
      assertThat(seenByOthers()).isEmpty();
    }
    assertThat(batchOf("INSERT INTO t VALUES (?, DEFAULT)", 1, 2).executeBatch())
        .containsExactly(1, 1);
    assertThat(batchOf("UPDATE t SET id = id + 1 WHERE id >= ?", 2, 0, 9).executeBatch())
        .containsExactly(1, 2, 0);
    statement.addBatch("INSERT INTO t (id) SELECT id + 10 FROM t");
    statement.addBatch("CREATE VIEW v AS SELECT SUM(id) AS total, MAX(note) FROM t");
    assertThat(statement.executeBatch()).containsExactly(2, 0);
    assertThat(rows("SELECT * FROM v")).containsExactly("32 none");
  }

  @Test
  void inATransactionABatchSaysWhatStaysDone() throws SQLException {
    connection.setAutoCommit(false);
    assertFails("23502", batchOf("INSERT INTO t (id) SELECT ?", 1, null, 3)::executeBatch)
        .isInstanceOfSatisfying(
            BatchUpdateException.class, e -> assertThat(e.getUpdateCounts()).containsExactly(1));
    batchOf("INSERT INTO t (id) VALUES (?)", 4, 5).executeBatch();
    assertThat(seenByOthers()).isEmpty();
    connection.commit();
    assertThat(seenByOthers()).containsExactly("1", "4", "5");
  }

  private PreparedStatement batchOf(String sql, Integer... values) throws SQLException {
    PreparedStatement batch = connection.prepareStatement(sql);
    for (Integer value : values) {
      batch.setObject(1, value);
      batch.addBatch();
    }
    return batch;
  }
}
