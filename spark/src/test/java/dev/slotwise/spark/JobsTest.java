package dev.slotwise.spark;

import static dev.slotwise.spark.Queries.assertFails;
import static dev.slotwise.spark.Queries.register;
import static dev.slotwise.spark.Queries.rows;
import static dev.slotwise.spark.Queries.rowsAndCounts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Job;
import dev.slotwise.Result;
import dev.slotwise.Row;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SqlType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkExecutorInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How jobs on Spark fail, stop, repeat their tasks and describe themselves. */
class JobsTest extends LocalFixture {
  private static final String ENDLESS = "generate_series(1, 9000000000000000000) r(x)";

  /** Returns the jobs that an action starts in a pool, and the failures of their tasks. */
  private List<String> watch(String pool, Runnable action) throws TimeoutException {
    List<String> events = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          private final Set<Object> stages = new HashSet<>();

          @Override
          public void onJobStart(SparkListenerJobStart job) {
            if (pool.equals(job.properties().getProperty("spark.scheduler.pool"))) {
              job.stageIds().foreach(stages::add);
              events.add("started");
            }
          }

          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            if (stages.contains(task.stageId()) && task.reason() instanceof ExceptionFailure) {
              events.add("failed");
            }
          }
        };
    spark.sparkContext().addSparkListener(listener);
    action.run();
    spark.sparkContext().listenerBus().waitUntilEmpty(60_000);
    spark.sparkContext().removeSparkListener(listener);
    return events;
  }

  private int runningTasks() {
    return Arrays.stream(spark.sparkContext().statusTracker().getExecutorInfos())
        .mapToInt(SparkExecutorInfo::numRunningTasks)
        .sum();
  }

  @Test
  void aQuerysOwnErrorKeepsItsStateAndIsNotRetried() throws TimeoutException {
    try (Slotwise db = engine().open();
        Session session = db.session("tenant-a")) {
      assertThat(
              watch(
                  "tenant-a",
                  () ->
                      assertFails(
                          "22012",
                          () ->
                              rows(
                                  session,
                                  "SELECT SUM(1 / (x - 900)) FROM generate_series(1, 1000) r(x)"))))
          .containsExactly("started");
    }
  }

  @Test
  void aJavaFunctionIsSentOrRefused() {
    try (Slotwise db = engine().open();
        Session session = db.session()) {
      register(db, "twice", arguments -> 2 * (Long) arguments.get(0));
      db.register("stays", List.of(SqlType.INT64), SqlType.INT64, arguments -> 1L);
      assertThat(rows(session, "SELECT SUM(twice(x)) FROM generate_series(1, 100) r(x)"))
          .containsExactly("[10100]");
      assertFails("0A000", () -> rows(session, "SELECT stays(x) FROM generate_series(1, 100) r(x)"))
          .hasMessageContainingAll("stays", "Serializable");
    }
  }

  @Test
  void cancellingStopsTheTasks(@TempDir Path folder) {
    String marker = folder.resolve("running").toString();
    try (Slotwise db = engine().set("spark.slotwise.taskSize", "8000000TB").open();
        Session session = db.session()) {
      register(db, "announce", arguments -> Queries.isFirst(marker) ? 1L : 0L);
      Job job = session.submit("SELECT MAX(IF(x = 1, announce(x), x % 7)) FROM " + ENDLESS);
      LocalSpark.until(() -> Files.exists(Path.of(marker)));
      job.cancel();
      assertFails("57014", job::await);
      // Both cores would still be taken if the tasks went on.
      assertThat(rows(session, "SELECT SUM(x) FROM generate_series(1, 100) r(x)"))
          .containsExactly("[5050]");
      LocalSpark.until(() -> runningTasks() == 0);
    }
  }

  @Test
  void anEndlessResultStreamsInOrder() {
    try (Slotwise db = engine().set("spark.slotwise.taskSize", "1MB").open();
        Result result = db.session().query("SELECT x FROM " + ENDLESS)) {
      Iterator<Row> rows = result.iterator();
      assertThat(LongStream.rangeClosed(1, 500_000).allMatch(x -> rows.next().getLong(0) == x))
          .isTrue();
    }
  }

  /** Makes Spark forget all shuffles, as it does those of an executor that has died. */
  private static Queries.Sendable losingShuffles(Path marker) {
    String name = marker.toString();
    return arguments -> {
      if (Queries.isFirst(name)) {
        MapOutputTrackerMaster tracker = (MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker();
        tracker.removeOutputsOnExecutor("driver");
      }
      return arguments.get(0);
    };
  }

  @Test
  void randomRowsThatAreLostAreNeverMixedWithTheirReplacements(@TempDir Path folder) {
    try (Slotwise db = engine().set("spark.slotwise.taskSize", "4KB").open();
        Session session = db.session()) {
      register(db, "lose", losingShuffles(folder.resolve("lost")));
      assertThat(
              rows(
                  session,
                  "SELECT SUM(lose(n)) FROM (SELECT CAST(RAND() * 2000 AS INT64) AS k, COUNT(*) AS n"
                      + " FROM generate_series(1, 3000) r(x) GROUP BY k)"))
          .containsExactly("[3000]");
    }
  }

  @Test
  void repeatedTasksWriteTheirRowsOnce(@TempDir Path folder) {
    try (Slotwise db =
            engine().directory(folder.resolve("db")).set("spark.slotwise.taskSize", "4KB").open();
        Session session = db.session()) {
      register(db, "lose", losingShuffles(folder.resolve("lost")));
      session.execute(
          "CREATE TABLE t AS SELECT k, lose(COUNT(*)) AS n FROM (SELECT x % 1000 AS k FROM generate_series(1, 3000) r(x)) GROUP BY k");
      assertThat(rows(session, "SELECT COUNT(*), COUNT(DISTINCT k), SUM(n) FROM t"))
          .containsExactly("[1000, 1000, 3000]");
    }
  }

  @Test
  void executorsSpillWithinTheirLimit() {
    try (Slotwise db = engine().set("spark.slotwise.memoryLimit", "16MB").open();
        Result result =
            db.session()
                .query(
                    "SELECT COUNT(*) FROM (SELECT DISTINCT CAST(x AS STRING), x FROM generate_series(1, 3000000) r(x))")) {
      assertThat(rows(result)).containsExactly("[3000000]");
      assertThat(result.job().statistics().spilledBytes()).isPositive();
    }
  }

  @Test
  void explainAnalyzeHasTheSameStagesAndRowsAsOnOneMachine() {
    String sql =
        "SELECT x % 10 AS k, COUNT(*) FROM generate_series(1, 3000) r(x) WHERE x > 1000 GROUP BY k ORDER BY k";
    try (Slotwise local = Slotwise.builder().memoryLimit("64MB").open();
        Slotwise remote = engine().open()) {
      assertThat(steps(remote, sql)).isNotEmpty().isEqualTo(steps(local, sql));
      assertThat(rowsAndCounts(remote.session(), sql)).endsWith("3000 > 20", "20 > 10", "10 > 10");
      for (String format : List.of("JSON", "HTML")) {
        assertThat(rows(remote.session(), "EXPLAIN ANALYZE FORMAT " + format + " " + sql).get(0))
            .contains("S01: Aggregate+");
      }
    }
  }

  private static List<String> steps(Slotwise db, String sql) {
    return Pattern.compile("(?m)^(S\\d\\d: \\w+| +[A-Z]{4,} )")
        .matcher(rows(db.session(), "EXPLAIN ANALYZE " + sql).get(0).split("(?i)insights", -1)[0])
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @Test
  void wrongSettingsAreRefused() {
    assertFails("42704", () -> engine().set("spark.slotwise.tasksize", "1MB").open())
        .hasMessageContaining("taskSize");
    assertFails("22023", () -> engine().set("spark.slotwise.memoryLimit", "lots").open())
        .hasMessageContaining("512MB");
    assertFails("55006", () -> Slotwise.builder().set("spark.master", "local[5]").open())
        .hasMessageContaining("spark.master");
    assertFails("22023", () -> Slotwise.builder().sparkSession("local").open())
        .hasMessageContaining("SparkSession");
  }
}
