package dev.slotwise.bench.crash;

import dev.slotwise.Result;
import dev.slotwise.Row;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A numbered series of commits, and what a database must hold after any number of them. They
 * append, update, replace tables and views, and cause merges and new journals.
 */
final class Ledger {
  private static final int ACCOUNTS = 6000;
  private static final int GROUPS = 3;
  private static final int BULK_ROWS = 40_000;
  private static final String PADDING = "x".repeat(60_000);

  private Ledger() {}

  static Slotwise open(Path folder) {
    return Slotwise.builder()
        .directory(folder)
        .slots(2)
        .memoryLimit("256MB")
        .set("jmx", "false")
        .open();
  }

  /** Commit 0. */
  static void create(Session session) {
    session.transaction(
        () -> {
          session.execute("CREATE TABLE log AS SELECT 0 AS k, 1 AS part");
          session.execute(
              "CREATE TABLE accounts AS SELECT x AS id, 0 AS balance FROM generate_series(1, %d) r(x)"
                  .formatted(ACCOUNTS));
          replaceBulk(session, 0);
        });
  }

  /** An odd commit is a single statement, and an even one is a transaction. */
  static void commit(Session session, long k) {
    Runnable log =
        () ->
            session.execute(
                "INSERT INTO log SELECT ?, x FROM generate_series(1, ?) r(x)", k, parts(k));
    if (k % 2 == 1) {
      log.run();
      return;
    }
    session.transaction(
        () -> {
          session.execute(
              "UPDATE accounts SET balance = balance + ? WHERE MOD(id, ?) = ?",
              k,
              GROUPS,
              k % GROUPS);
          log.run();
          if (k % 8 == 0) {
            replaceBulk(session, k);
          }
        });
  }

  private static long parts(long k) {
    return 1 + k % 5;
  }

  private static void replaceBulk(Session session, long k) {
    session.execute(
        "CREATE OR REPLACE TABLE bulk AS SELECT x * ? AS n FROM generate_series(1, ?) r(x)",
        k,
        BULK_ROWS);
    session.execute(
        "CREATE OR REPLACE VIEW latest AS SELECT /* %s */ %d AS k".formatted(PADDING, k));
  }

  static long lastCommit(Session session) {
    return numbers(session, "SELECT MAX(k) FROM log").get(0);
  }

  /**
   * Says how the database differs from one with exactly the commits up to {@code last}, or null.
   */
  static @Nullable String difference(Session session, long last) {
    long logged = 0;
    long[] balances = new long[GROUPS];
    for (long k = 0; k <= last; k++) {
      logged += (k + 1) * parts(k) * (parts(k) + 1) / 2;
      balances[(int) (k % GROUPS)] += k % 2 == 0 ? k : 0;
    }
    long weighted = 0;
    for (int id = 1; id <= ACCOUNTS; id++) {
      weighted += id * (1 + balances[id % GROUPS]);
    }
    long bulk = last - last % 8;
    List<Long> expected =
        List.of(logged, (long) ACCOUNTS, weighted, bulk * BULK_ROWS * (BULK_ROWS + 1) / 2, bulk);
    List<Long> found =
        numbers(
            session,
            """
            SELECT (SELECT SUM((k + 1) * part) FROM log), COUNT(*), SUM(id * (1 + balance)),
              (SELECT SUM(n) FROM bulk), (SELECT k FROM latest) FROM accounts""");
    return found.equals(expected) ? null : "found " + found + " instead of " + expected;
  }

  private static List<Long> numbers(Session session, String sql) {
    try (Result result = session.query(sql)) {
      Row row = result.iterator().next();
      return IntStream.range(0, row.size()).mapToObj(row::getLong).toList();
    }
  }
}
