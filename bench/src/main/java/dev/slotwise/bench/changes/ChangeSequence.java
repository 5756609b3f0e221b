package dev.slotwise.bench.changes;

import static dev.slotwise.bench.changes.RandomChanges.SESSIONS;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.harness.Engines;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;

/**
 * Runs one seed's statements in interleaved sessions on a database folder and on DuckDB, and
 * compares every count of changed rows and every answer. The first difference is thrown.
 */
final class ChangeSequence implements AutoCloseable {
  private record Pair(Connection ours, Connection peer, RandomChanges changes) {}

  private final Random random;
  private final Path folder;
  private final int rows;
  private final Map<String, String> settings;
  private final Connection peer;
  private final List<RandomTable> tables;
  private final List<Pair> sessions = new ArrayList<>();
  private final BitSet inTransaction = new BitSet();
  private final List<String> log = new ArrayList<>();

  ChangeSequence(int seed, int rows, Path folder) throws SQLException {
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.folder = folder;
    this.rows = rows;
    // Little memory makes segments small, and sends them and the joins to disk.
    settings = Map.of("slots", "2", "memory_limit", seed % 2 == 0 ? "32MB" : "512MB");
    peer = Engines.duckDb(Map.of(), folder);
    tables = List.of(new RandomTable("a", random), new RandomTable("b", random));
  }

  /** The statements so far, each after the number of its session. */
  List<String> log() {
    return List.copyOf(log);
  }

  void run(int steps) throws SQLException {
    open();
    for (RandomTable table : tables) {
      both(0, table.create());
      change(0, sessions.get(0).changes.load(table, 0, rows));
    }
    for (int step = 1; step <= steps; step++) {
      if (step == steps / 2 || random.nextInt(100) == 0) {
        reopen();
      }
      step(random.nextInt(SESSIONS), anyTable());
    }
    reopen();
  }

  private void step(int session, RandomTable table) throws SQLException {
    RandomChanges changes = sessions.get(session).changes;
    int choice = random.nextInt(100);
    if (choice < 55) {
      change(session, changes.change(table, anyTable()));
    } else if (choice < 70) {
      compare(session, changes.summary(table));
    } else if (choice < 88) {
      if (inTransaction.get(session)) {
        end(session);
      } else {
        begin(session);
      }
    } else if (choice < 90) {
      fails(session, changes.failing(table), "23502");
    } else {
      // DuckDB alters a table only when it has it to itself.
      while (!inTransaction.isEmpty()) {
        end(inTransaction.nextSetBit(0));
      }
      alone(table, choice - 90);
    }
  }

  private void alone(RandomTable table, int choice) throws SQLException {
    if (choice == 0) {
      conflict(table);
    } else if (choice == 1) {
      ours(0, "BEGIN");
      ours(0, "ALTER TABLE " + table.name() + " ADD COLUMN gone STRING DEFAULT GENERATE_UUID()");
      ours(0, "TRUNCATE " + table.name());
      ours(0, "DROP TABLE " + table.name());
      ours(0, "ROLLBACK");
    } else if (choice == 2) {
      both(0, "TRUNCATE " + table.name());
      change(1, sessions.get(1).changes.load(table, 0, rows));
    } else {
      boolean together = random.nextBoolean();
      if (together) {
        ours(0, "BEGIN");
      }
      for (String sql : table.alter()) {
        both(0, sql);
      }
      if (together) {
        ours(0, "COMMIT");
      }
    }
    compare(2, sessions.get(2).changes.summary(table));
  }

  /** Of two transactions that change one row, the later to commit leaves no trace. */
  private void conflict(RandomTable table) throws SQLException {
    int id = random.nextInt(rows);
    change(0, sessions.get(0).changes.load(table, id, id));
    ours(1, "BEGIN");
    ours(1, "UPDATE %s SET id = -1 WHERE id >= %d".formatted(table.name(), id));
    change(0, "DELETE FROM %s WHERE id = %d".formatted(table.name(), id));
    fails(1, "COMMIT", "40001");
  }

  private void begin(int session) throws SQLException {
    both(session, "BEGIN");
    inTransaction.set(session);
    // DuckDB takes its snapshot at the first read.
    compare(session, "SELECT COUNT(*) FROM " + anyTable().name());
  }

  private void end(int session) throws SQLException {
    both(session, random.nextInt(3) == 0 ? "ROLLBACK" : "COMMIT");
    inTransaction.clear(session);
  }

  /** Transactions that are open are lost. */
  private void reopen() throws SQLException {
    closeSessions();
    log.add("-- reopened");
    open();
    for (RandomTable table : tables) {
      compare(0, "SELECT * FROM " + table.name());
    }
  }

  private void open() throws SQLException {
    for (int i = 0; i < SESSIONS; i++) {
      sessions.add(
          new Pair(
              Engines.slotwise(folder.resolve("database").toString(), settings),
              peer.unwrap(DuckDBConnection.class).duplicate(),
              new RandomChanges(random, i, rows)));
    }
  }

  private RandomTable anyTable() {
    return tables.get(random.nextInt(tables.size()));
  }

  private void ours(int session, String sql) throws SQLException {
    log.add(session + ": " + sql);
    Engines.execute(sessions.get(session).ours, sql);
  }

  private void both(int session, String sql) throws SQLException {
    ours(session, sql);
    Engines.execute(sessions.get(session).peer, sql);
  }

  /** Only on our side, since a failure would end DuckDB's transaction. */
  private void fails(int session, String sql, String state) {
    String found = "no error";
    try {
      ours(session, sql);
    } catch (SQLException e) {
      found = state.equals(e.getSQLState()) ? state : e.toString();
    }
    check(found, state);
  }

  private void change(int session, String sql) throws SQLException {
    log.add(session + ": " + sql);
    try (Statement ours = sessions.get(session).ours.createStatement();
        Statement theirs = sessions.get(session).peer.createStatement()) {
      check(ours.executeUpdate(sql) + " rows", theirs.executeUpdate(sql) + " rows");
    }
  }

  private void compare(int session, String sql) throws SQLException {
    log.add(session + ": " + sql);
    List<String> ours = read(sessions.get(session).ours, sql);
    List<String> theirs = read(sessions.get(session).peer, sql);
    check(ours.size() + " rows", theirs.size() + " rows");
    for (int i = 0; i < ours.size(); i++) {
      check(ours.get(i), theirs.get(i));
    }
  }

  private static List<String> read(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return Answer.read(statement.executeQuery(sql)).rows().stream()
          .map(row -> row.stream().map(ChangeSequence::text).toList().toString())
          .sorted()
          .toList();
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof Number
        ? new BigDecimal(value.toString()).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  private void check(String found, String expected) {
    if (!found.equals(expected)) {
      throw new IllegalStateException(
          "%s%ngave %s%n not %s".formatted(log.get(log.size() - 1), found, expected));
    }
  }

  private void closeSessions() throws SQLException {
    for (Pair pair : sessions) {
      pair.ours.close();
      pair.peer.close();
    }
    sessions.clear();
    inTransaction.clear();
  }

  @Override
  public void close() throws SQLException {
    try (peer) {
      closeSessions();
    }
  }
}
