package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** Writers, a reader and merges run together on one folder. No outcome depends on who wins. */
class ConcurrentFolderTest extends FolderFixture {
  private static final int ACCOUNTS = 12;
  private static final int WRITERS = 3;
  private static final int ROUNDS = 25;

  @Test
  void transfersAreWholeAndNoneIsLost() {
    run(
        "CREATE TABLE account AS SELECT x AS id, 0 AS balance FROM generate_series(0, %d) r(x)"
            .formatted(ACCOUNTS - 1));
    run("CREATE TABLE transfer (source INT64, target INT64, amount INT64)");
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    try {
      CompletableFuture<?>[] writers = new CompletableFuture<?>[WRITERS];
      Arrays.setAll(writers, seed -> CompletableFuture.runAsync(() -> write(seed), threads));
      CompletableFuture<?> all = CompletableFuture.allOf(writers);
      for (int reads = 0; reads < ROUNDS && !all.isDone(); reads++) {
        assertBalanced();
      }
      all.join();
    } finally {
      threads.shutdown();
    }
    open();
    assertBalanced();
    assertThat(rows("SELECT COUNT(*) FROM transfer")).containsExactly("[" + WRITERS * ROUNDS + "]");
  }

  private void assertBalanced() {
    assertThat(
            rows(
                """
                SELECT SUM(v) FROM (SELECT id, balance AS v FROM account
                  UNION ALL SELECT source, amount FROM transfer
                  UNION ALL SELECT target, -amount FROM transfer) GROUP BY id"""))
        .hasSize(ACCOUNTS)
        .containsOnly("[0]");
  }

  private void write(int seed) {
    Random random = new Random(seed);
    try (Session own = db.session()) {
      for (int done = 0; done < ROUNDS; ) {
        int source = random.nextInt(ACCOUNTS);
        int target = random.nextInt(ACCOUNTS);
        int amount = 1 + random.nextInt(1000);
        String change = "UPDATE account SET balance = balance + ? WHERE id = ?";
        own.begin();
        assertThat(own.execute(change, -amount, source)).isEqualTo(1);
        assertThat(own.execute(change, amount, target)).isEqualTo(1);
        own.execute("INSERT INTO transfer VALUES (?, ?, ?)", source, target, amount);
        try {
          own.commit();
          done++;
        } catch (SlotwiseException e) {
          assertThat(e.sqlState()).as(e.getMessage()).isEqualTo("40001");
        }
      }
    }
  }
}
