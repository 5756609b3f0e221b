package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class JobTest extends ApiFixture {
  @Test
  void statisticsTieTheStagesTogether() {
    Job job =
        session
            .submit("SELECT MOD(x, 10), COUNT(*) FROM generate_series(1, 100000) r(x) GROUP BY 1")
            .await();
    assertThat(job.state()).isEqualTo(Job.State.COMPLETE);
    assertThat(usedBytes()).isZero();
    assertThat(rows(job.result())).hasSize(10);

    JobStatistics statistics = job.statistics();
    assertThat(statistics.stages())
        .extracting(JobStatistics.Stage::name)
        .containsExactly("S00: Input", "S01: Output");
    JobStatistics.Stage input = statistics.stages().get(0);
    JobStatistics.Stage output = statistics.stages().get(1);
    assertThat(input.recordsRead()).isEqualTo(100_000);
    assertThat(output.recordsRead()).isEqualTo(input.recordsWritten());
    assertThat(output.recordsWritten()).isEqualTo(10);
    assertThat(output.inputStages()).containsExactly(input.id());
    assertThat(statistics.slotTime()).isPositive();
    assertThat(statistics.peakMemoryBytes()).isPositive();
    assertThat(statistics.spilledBytes()).isZero();
  }

  @Test
  void aJobCanBeCancelled() {
    Job job = session.submit(ENDLESS_SUM);
    assertThat(job.await(Duration.ofMillis(5))).isFalse();
    assertThat(job.state()).isEqualTo(Job.State.RUNNING);
    job.cancel();
    assertFails("57014", job::await);
    assertFails("57014", job::result);
    assertThat(job.state()).isEqualTo(Job.State.CANCELLED);
    assertThat(usedBytes()).isZero();
  }

  @Test
  void aTimeoutCancels() {
    session.execute("SET query_timeout = '20ms'");
    assertFails("57014", ENDLESS_SUM).hasMessageContaining("query_timeout");
  }

  @Test
  void anInterruptCancels() {
    Job awaited = session.submit(ENDLESS_SUM);
    Thread.currentThread().interrupt();
    assertFails("57014", awaited::await);
    assertThat(Thread.interrupted()).isTrue();

    Job read = session.submit(ENDLESS_SUM);
    Thread.currentThread().interrupt();
    assertFails("57014", read::result);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void awaitingSetsRowsAsideUpToALimit() {
    Job fits = session.submit("SELECT x FROM generate_series(1, 1000000) r(x)").await();
    long sum = 0;
    for (Cursor cursor = fits.result().cursor(); cursor.next(); ) {
      sum += cursor.getLong(0);
    }
    assertThat(sum).isEqualTo(500_000_500_000L);

    Job endless = session.submit("SELECT x FROM generate_series(1, 1000000000000) r(x)");
    assertFails("54000", endless::await);
    assertThat(endless.result().iterator().hasNext()).isTrue();
    assertThat(endless.state()).isEqualTo(Job.State.RUNNING);
  }

  @Test
  void closingAResultStopsItsJob() {
    Result result = session.query(ENDLESS_ROWS);
    Cursor cursor = result.cursor();
    assertThat(cursor.next()).isTrue();
    result.close();
    assertThat(usedBytes()).isZero();
    assertThat(result.job().state()).isEqualTo(Job.State.CANCELLED);
    assertFails("55000", cursor::next);
    assertFails("55000", () -> cursor.getLong(0));
  }

  @Test
  void closingASessionStopsOnlyItsOwnJobs() {
    Job own = session.submit(ENDLESS_SUM);
    Job other = db.session("other").submit(ENDLESS_SUM);
    session.close();
    assertThat(own.state()).isEqualTo(Job.State.CANCELLED);
    assertThat(other.state()).isEqualTo(Job.State.RUNNING);
    assertFails("55000", "SELECT 1");
  }

  @Test
  void closingUnderAReaderIsAnException() {
    for (int round = 0; round < 30; round++) {
      Slotwise engine = Slotwise.builder().slots(2).memoryLimit("64MB").open();
      Session own = engine.session();
      Result result = own.query(ENDLESS_ROWS);
      Cursor cursor = result.cursor();
      CompletableFuture<Void> started = new CompletableFuture<>();
      CompletableFuture<Void> reader =
          CompletableFuture.runAsync(
              () -> {
                while (cursor.next()) {
                  assertThat(cursor.getString(1))
                      .isEqualTo("a long enough text " + cursor.getLong(0));
                  started.complete(null);
                }
              });
      CompletableFuture.anyOf(started, reader).join();
      List.<Runnable>of(result::close, own::close, engine::close).get(round % 3).run();
      assertThatThrownBy(reader::join)
          .isInstanceOf(CompletionException.class)
          .cause()
          .isInstanceOfSatisfying(
              SlotwiseException.class, e -> assertThat(e.sqlState()).isIn("55000", "57014"));
      engine.close();
    }
  }

  @Test
  void closingTheEngineEndsItsJobsAndThreads() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Slotwise engine = Slotwise.builder().slots(3).open();
    Session own = engine.session();
    own.execute("CREATE TABLE t AS SELECT x FROM generate_series(1, 100000) r(x)");
    Job query = own.submit(ENDLESS_SUM);
    Job insert = own.submit("INSERT INTO t " + ENDLESS_SUM);
    engine.close();
    engine.close();
    assertThat(List.of(query.state(), insert.state())).containsOnly(Job.State.CANCELLED);
    assertThat(query.statistics().stages()).isNotEmpty();
    assertThat(engine.engine().arbiter().usedBytes()).isZero();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("slotwise"))
        .isSubsetOf(before);
    assertFails("55000", engine::session);
  }

  @Test
  void anAbandonedResultIsClosedByALaterStatement() {
    session.query(ENDLESS_ROWS).iterator().next();
    assertThat(usedBytes()).isPositive();
    until(
        () -> {
          System.gc();
          session.execute("SET project = 'later'");
          return usedBytes() == 0;
        });
  }
}
