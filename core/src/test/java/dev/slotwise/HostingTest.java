package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

/** What a service needs of the engine beside rows: futures, progress, limits and monitoring. */
class HostingTest extends ApiFixture {
  @Test
  void callbacksRunOffTheSlotsAndMayRunStatements() {
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    db.register("gate", List.of(SqlType.INT64), SqlType.BOOL, arguments -> release.join());
    CompletableFuture<String> thread =
        session
            .submit("CREATE TABLE t AS SELECT gate(x) AS g FROM generate_series(1, 3) r(x)")
            .resultAsync()
            .thenApply(done -> rows("SELECT COUNT(*) FROM t") + Thread.currentThread().getName());
    assertThat(thread).isNotDone();
    release.complete(true);
    assertThat(thread.join()).startsWith("[[3]]").doesNotContain("slotwise-slot");
  }

  @Test
  void aFutureGivesTheFirstRowsOrTheFailureAndCancelsItsJob() {
    try (Result result = session.submit(ENDLESS_ROWS).resultAsync().join()) {
      assertThat(result.cursor().next()).isTrue();
    }
    assertThatThrownBy(
            session.submit("SELECT 1 / x FROM generate_series(0, 1) r(x)").resultAsync()::join)
        .hasCauseInstanceOf(SlotwiseException.class);
    Job job = session.submit(ENDLESS_SUM);
    job.resultAsync().cancel(false);
    assertFails("57014", job::await);
  }

  @Test
  void progressRisesWithTheWorkAndEndsAtOne() {
    Job job = session.submit("SELECT x FROM generate_series(1, 3000000) r(x)");
    Cursor cursor = job.result().cursor();
    double early = job.progress();
    for (int row = 0; row < 1_500_000; row++) {
      cursor.next();
    }
    assertThat(job.progress()).isGreaterThan(early).isBetween(0.2, 0.9);
    while (cursor.next()) {}
    assertThat(job.progress()).isEqualTo(1);
  }

  @Test
  void aStatementsTimeoutCannotRaiseTheSessions() {
    Prepared endless = session.prepare(ENDLESS_SUM);
    assertFails("57014", endless.withTimeout(Duration.ofMillis(20))::execute)
        .hasCauseInstanceOf(TimeoutException.class);
    session.set("query_timeout", "20ms");
    assertFails("57014", endless.withTimeout(Duration.ofDays(1))::execute);
  }

  @Test
  void aTransactionRollsBackWhenItsWorkThrows() {
    session.transaction(() -> session.execute("CREATE TABLE t AS SELECT 1 AS x"));
    assertFails(
        "22012",
        () ->
            session.transaction(
                () -> {
                  session.execute("INSERT INTO t VALUES (2)");
                  session.execute("SELECT 1 / (x - 2) FROM t");
                }));
    assertThat(session.inTransaction()).isFalse();
    assertThat(rows("SELECT x FROM t")).containsExactly("[1]");
    session.close();
    assertFails("55000", session::begin);
  }

  @Test
  void jmxShowsAnEngineUntilItCloses() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName engines = new ObjectName("dev.slotwise:type=Engine,*");
    Set<ObjectName> before = server.queryNames(engines, null);
    try (Slotwise shown = Slotwise.builder().slots(3).memoryLimit("64MB").open();
        Slotwise hidden = Slotwise.builder().set("jmx", "false").open()) {
      assertThat(hidden.session().setting("jmx")).isEqualTo("false");
      Set<ObjectName> added = new HashSet<>(server.queryNames(engines, null));
      added.removeAll(before);
      assertThat(added).hasSize(1);
      ObjectName name = added.iterator().next();
      Job paused = shown.session().submit(ENDLESS_ROWS);
      until(
          () ->
              shown.engine().slots().jobs().suspended() == 1
                  && shown.engine().slots().busySlots() == 0);
      assertThat(server.getAttribute(name, "Slots")).isEqualTo(3);
      assertThat(server.getAttribute(name, "SuspendedJobs")).isEqualTo(1);
      assertThat(server.getAttribute(name, "MemoryLimitBytes")).isEqualTo(64L << 20);
      assertThat((Long) server.getAttribute(name, "MemoryUsedBytes")).isPositive();
      paused.cancel();
    }
    assertThat(server.queryNames(engines, null)).isEqualTo(before);
  }
}
