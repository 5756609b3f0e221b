package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.api.client.json.GenericJson;
import com.google.api.client.json.gson.GsonFactory;
import com.google.api.services.bigquery.model.ExplainQueryStage;
import com.google.api.services.bigquery.model.JobStatistics2;
import com.google.api.services.bigquery.model.StagePerformanceStandaloneInsight;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads jobs' JSON with Google's own classes, and ties its numbers to known facts. */
class JobJsonTest extends ApiFixture {
  private static final String HAMLET =
      """
      #StandardSQL
      SELECT
        COUNT(1) as rowcount,
        COUNTIF(corpus = 'hamlet') as rowcount_hamlet
      FROM `publicdata.samples.shakespeare`""";

  private static com.google.api.services.bigquery.model.Job parse(String json) throws IOException {
    var job =
        GsonFactory.getDefaultInstance()
            .fromString(json, com.google.api.services.bigquery.model.Job.class);
    assertKnown(job);
    return job;
  }

  private static void assertKnown(Object value) {
    if (value instanceof GenericJson object) {
      assertThat(object.getUnknownKeys()).isEmpty();
      object.values().forEach(JobJsonTest::assertKnown);
    } else if (value instanceof List<?> items) {
      items.forEach(JobJsonTest::assertKnown);
    }
  }

  private static JobStatistics2 query(JobStatistics statistics) {
    try {
      return parse(statistics.toJson()).getStatistics().getQuery();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JobStatistics2 run(Session in, String sql) throws IOException {
    in.execute(sql);
    return query(in.lastStatistics().orElseThrow());
  }

  private static List<StagePerformanceStandaloneInsight> insights(JobStatistics2 job) {
    return job.getPerformanceInsights() == null
        ? List.of()
        : job.getPerformanceInsights().getStagePerformanceStandaloneInsights();
  }

  private JobStatistics hamlet() {
    session.execute("CREATE SCHEMA publicdata.samples");
    session.execute(
        "CREATE TABLE publicdata.samples.shakespeare AS SELECT * FROM (VALUES ('ghost', 'hamlet'), ('skull', 'hamlet'), ('dagger', 'macbeth')) t(word, corpus)");
    assertThat(rows(HAMLET)).containsExactly("[3, 2]");
    return session.lastStatistics().orElseThrow();
  }

  @Test
  void theHamletQueryHasTwoStages() throws IOException {
    JobStatistics2 job = query(hamlet());
    assertThat(job.getQueryPlan())
        .extracting(
            stage -> stage.getName() + " " + stage.getRecordsRead() + " " + stage.getStatus())
        .containsExactly("S00: Input 3 COMPLETE", "S01: Output 1 COMPLETE");
    assertThat(job.getQueryPlan().get(0).getSteps().get(0).getSubsteps())
        .containsExactly("$1:corpus", "FROM publicdata.samples.shakespeare");
    assertThat(job.getQueryPlan().get(1).getSteps().toString())
        .contains(":= SUM_OF_COUNTS($", "FROM __stage00_output", "TO __stage01_output");
    assertThat(job.getReferencedTables().get(0).values())
        .containsExactlyInAnyOrder("publicdata", "samples", "shakespeare");
    assertThat(job.getTotalBytesBilled()).isEqualTo(10_485_760);
    assertThat(job.getTimeline().get(job.getTimeline().size() - 1).getCompletedUnits())
        .isEqualTo(2);
  }

  @Test
  void everyFieldOfTheDocumentsExampleIsThereInItsType() throws IOException {
    Path document =
        Path.of(System.getProperty("slotwise.shared", ""), "spec", "bigquery-query-plan.txt");
    assumeTrue(Files.exists(document), "shared data is absent");
    String text = Files.readString(document);
    ObjectMapper mapper = new ObjectMapper();
    JsonNode example =
        mapper.readTree(text.substring(text.indexOf('{', text.indexOf("\"statistics\":"))));
    assertThat(example.at("/query/queryPlan/1").size()).isGreaterThan(25);
    assertShape(example, mapper.readTree(hamlet().toJson()).path("statistics"), "");
  }

  private static void assertShape(JsonNode example, JsonNode ours, String path) {
    assertThat(ours.getNodeType()).as(path).isEqualTo(example.getNodeType());
    example
        .properties()
        .forEach(
            field ->
                assertShape(
                    field.getValue(), ours.path(field.getKey()), path + "/" + field.getKey()));
    int items = path.endsWith("queryPlan") ? example.size() : example.isArray() ? 1 : 0;
    for (int i = 0; i < items; i++) {
      assertShape(example.get(i), ours.path(i), path + "/" + i);
    }
  }

  @Test
  void whatOneStageWritesTheNextReads() throws IOException {
    JobStatistics2 job =
        run(
            session,
            "SELECT MOD(x, 1000), COUNT(*) FROM generate_series(1, 300000) a(x) JOIN generate_series(1, 50000) b(y) ON x = y * 2 GROUP BY 1 ORDER BY 2, 1");
    List<ExplainQueryStage> plan = job.getQueryPlan();
    assertThat(plan).hasSize(4);
    assertThat(plan.get(0).getRecordsRead()).isEqualTo(50_000);
    for (int i = 1; i < plan.size(); i++) {
      assertThat(plan.get(i).getInputStages()).containsExactly(i - 1L);
      assertThat(plan.get(i).getRecordsRead())
          .isEqualTo(plan.get(i - 1).getRecordsWritten() + (i == 1 ? 300_000 : 0));
      assertThat(plan.get(i).getStartMs()).isGreaterThanOrEqualTo(plan.get(i - 1).getEndMs());
    }
    assertThat(plan.get(3).getRecordsWritten()).isEqualTo(500);
    assertThat(
            plan.stream()
                .flatMap(
                    s ->
                        Stream.of(
                            s.getWaitRatioMax(),
                            s.getReadRatioMax(),
                            s.getComputeRatioMax(),
                            s.getWriteRatioMax()))
                .max(Double::compare))
        .contains(1.0);
    var last = job.getTimeline().get(job.getTimeline().size() - 1);
    assertThat(last.getPendingUnits()).isZero();
    assertThat(last.getTotalSlotMs()).isEqualTo(job.getTotalSlotMs());
    assertThat(last.getCompletedUnits())
        .isEqualTo(plan.stream().mapToLong(ExplainQueryStage::getParallelInputs).sum());
    assertThat(insights(job)).allMatch(insight -> insight.getHighCardinalityJoins() == null);
  }

  @Test
  void aRunningJobHasABoundedTimelineAndTheSchedulersSlotTime() throws IOException {
    Job job = session.submit(ENDLESS_SUM);
    until(
        () ->
            job.statistics().slotTime().toMillis() >= 1500
                && query(job.statistics()).getTimeline().size() > 20);
    var running = parse(job.statistics().toJson());
    assertThat(running.getStatus().getState()).isEqualTo("RUNNING");
    assertThat(running.getStatistics().getEndTime()).isNull();
    job.cancel();
    assertFails("57014", job::await);

    var cancelled = parse(job.statistics().toJson());
    JobStatistics2 query = cancelled.getStatistics().getQuery();
    assertThat(cancelled.getStatus().getErrorResult().getReason()).isEqualTo("stopped");
    assertThat(query.getQueryPlan())
        .extracting(ExplainQueryStage::getStatus)
        .containsExactly("CANCELLED", "PENDING");
    assertThat(query.getTimeline())
        .hasSizeBetween(10, 200)
        .allMatch(sample -> sample.getActiveUnits() <= 2)
        .extracting(sample -> sample.getElapsedMs())
        .isSorted()
        .doesNotHaveDuplicates();

    // The scheduler's turns hold the job's, and those hold the time in its steps.
    var entries = db.engine().history().entries();
    long scheduler = entries.get(entries.size() - 1).details().usage().slotNanos();
    ExplainQueryStage stage = query.getQueryPlan().get(0);
    long steps = stage.getReadMsAvg() + stage.getComputeMsAvg() + stage.getWriteMsAvg();
    assertThat(steps).isPositive();
    assertThat(job.statistics().slotTime().toNanos()).isBetween((steps - 3) * 1_000_000, scheduler);
  }

  @Test
  void aStarvedJobShowsThatItWaited() throws IOException {
    List<Job> rivals = new ArrayList<>();
    IntStream.range(0, 10).forEach(unused -> rivals.add(session.submit(ENDLESS_SUM)));
    Job job = session.submit(ENDLESS_SUM);
    until(
        () -> {
          JobStatistics statistics = job.statistics();
          JobStatistics2 starved = query(statistics);
          ExplainQueryStage stage = starved.getQueryPlan().get(0);
          return statistics.toString().contains("It waited for slots")
              && insights(starved).stream()
                  .anyMatch(each -> Boolean.TRUE.equals(each.getSlotContention()))
              && stage.getWaitMsAvg() > stage.getComputeMsAvg() + stage.getReadMsAvg();
        });
    rivals.forEach(Job::cancel);
  }

  @Test
  void aQueuedJobIsPendingAndShowsItsTimeInTheQueue() throws IOException {
    session.execute("CREATE RESERVATION r OPTIONS (slot_capacity = 1, target_job_concurrency = 1)");
    session.execute("CREATE ASSIGNMENT r.a OPTIONS (assignee = 'projects/default')");
    Job first = session.submit(ENDLESS_SUM);
    Job job = session.submit(ENDLESS_SUM);
    until(() -> job.statistics().toString().contains("It waited in the queue"));
    var queued = parse(job.statistics().toJson());
    assertThat(queued.getStatus().getState()).isEqualTo("PENDING");
    assertThat(queued.getStatistics().getStartTime()).isNull();
    assertThat(queued.getStatistics().getReservationId()).isEqualTo("r");
    assertThat(parse(first.statistics().toJson()).getStatus().getState()).isEqualTo("RUNNING");
    assertThat(rows("SELECT job_id FROM information_schema.jobs WHERE state = 'PENDING'"))
        .containsExactly("[" + job.id() + "]");
    job.cancel();
    assertFails("57014", job::await);
    assertThat(job.statistics().slotTime()).isZero();
  }

  @Test
  void aJoinThatMultipliesRowsIsNamedWithItsStep() throws IOException {
    JobStatistics2 job =
        run(
            session,
            "SELECT SUM(x + y) FROM generate_series(1, 2000) a(x) JOIN generate_series(1, 1000) b(y) ON MOD(x, 10) = MOD(y, 10)");
    var insight =
        insights(job).stream().filter(i -> i.getHighCardinalityJoins() != null).findAny().get();
    var join = insight.getHighCardinalityJoins().get(0);
    assertThat(List.of(join.getLeftRows(), join.getRightRows(), join.getOutputRows()))
        .containsExactly(2000L, 1000L, 200_000L);
    ExplainQueryStage stage = job.getQueryPlan().get(insight.getStageId().intValue());
    assertThat(stage.getSteps().get(join.getStepIndex()).getKind()).isEqualTo("JOIN");
  }

  @Test
  void spillingAndSkewAreNamed() throws IOException {
    try (Slotwise small = Slotwise.builder().slots(2).memoryLimit("16MB").open()) {
      JobStatistics2 job =
          run(
              small.session(),
              "SELECT COUNT(*) FROM generate_series(1, 2000000) a(x) JOIN generate_series(1, 1500000) b(y) ON IF(x > 1000000, 1, x) * 7919 = y * 7919");
      assertThat(insights(job)).anyMatch(insight -> insight.getInsufficientShuffleQuota() != null);
      var skew = insights(job).stream().filter(i -> i.getPartitionSkew() != null).findAny().get();
      long source = skew.getPartitionSkew().getSkewSources().get(0).getStageId();
      assertThat(job.getQueryPlan())
          .anyMatch(stage -> stage.getId() == source && stage.getRecordsWritten() == 2_000_000)
          .anyMatch(stage -> stage.getName().endsWith("Repartition"));
      // Repartition stages move rows, and every row written is still read exactly once.
      assertThat(
              job.getQueryPlan().stream()
                  .mapToLong(stage -> stage.getRecordsRead() - stage.getRecordsWritten())
                  .sum())
          .isEqualTo(3_500_000 - 1);
    }
  }

  @Test
  void onlyTheStageAtFaultHasFailed() throws IOException {
    Job job =
        session.submit(
            "SELECT SUM(DIV(1, x - 5000)) FROM generate_series(1, 9000) r(x) UNION ALL "
                + ENDLESS_SUM);
    assertFails("22012", job::await);
    var failed = parse(job.statistics().toJson());
    assertThat(failed.getStatus().getState()).isEqualTo("DONE");
    assertThat(failed.getStatus().getErrorResult().getLocation()).isEqualTo("S00: Input");
    assertThat(failed.getStatistics().getQuery().getQueryPlan())
        .extracting(ExplainQueryStage::getStatus)
        // The other branch is cancelled only if a slot reached it before the failure.
        .containsOnlyOnce("FAILED")
        .isSubsetOf("FAILED", "CANCELLED", "PENDING");
  }

  @Test
  void explainGivesADryRunAndAnalyzeTheRealOne() throws IOException {
    session.execute("CREATE TABLE t AS SELECT x, x AS y FROM generate_series(1, 1000) r(x)");
    String insert = "FORMAT JSON INSERT INTO t SELECT x, 0 FROM t";
    var planned = parse(text("EXPLAIN " + insert));
    JobStatistics2 plan = planned.getStatistics().getQuery();
    assertThat(planned.getConfiguration().getDryRun()).isTrue();
    assertThat(plan.getTimeline()).isNull();
    assertThat(plan.getEstimatedBytesProcessed()).isEqualTo(8000);
    assertThat(plan.getQueryPlan().get(0).getStatus()).isEqualTo("PENDING");
    assertThat(plan.getQueryPlan().get(0).toString()).contains("ESTIMATED ROWS 1000");

    JobStatistics2 ran = parse(text("EXPLAIN ANALYZE " + insert)).getStatistics().getQuery();
    assertThat(ran.getStatementType()).isEqualTo("INSERT");
    assertThat(ran.getDmlStats().getInsertedRowCount()).isEqualTo(1000);
    assertThat(ran.getTotalBytesProcessed()).isEqualTo(8000);
    assertThat(text("EXPLAIN ANALYZE FORMAT JSON DROP TABLE t")).contains("\"DROP_TABLE\"");
  }

  private String text(String sql) {
    try (Result result = session.query(sql)) {
      return result.iterator().next().getString(0);
    }
  }
}
