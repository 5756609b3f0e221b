package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slotwise.Workloads.Kind;
import dev.slotwise.exec.slot.usage.JobCounts;
import dev.slotwise.exec.slot.usage.SlotTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reservations and warehouses on real threads, through SQL and the embedded API. */
@Timeout(300)
class SlotsTest extends ApiFixture {
  private static final String SUM = "SELECT SUM(x) FROM generate_series(1, 100000) r(x)";

  /** Threads made by the tests' thread or by those it made, the slots among them; not the JVM's. */
  private static final AtomicInteger THREADS_MADE = new AtomicInteger();

  private static final InheritableThreadLocal<AtomicInteger> LINEAGE =
      new InheritableThreadLocal<>() {
        @Override
        protected AtomicInteger childValue(AtomicInteger made) {
          made.incrementAndGet();
          return made;
        }
      };

  private final Session tenant = db.session("tenant");

  @BeforeAll
  static void countThreads() {
    LINEAGE.set(THREADS_MADE);
  }

  @AfterAll
  static void stopCountingThreads() {
    LINEAGE.remove();
  }

  private void reserve(String options) {
    session.execute("CREATE RESERVATION r OPTIONS (" + options + ")");
    session.execute("CREATE ASSIGNMENT r.a OPTIONS (assignee = 'projects/tenant')");
  }

  private void awaitJobs(int running, int queued, int suspended) {
    until(() -> db.engine().slots().jobs().equals(new JobCounts(running, queued, suspended)));
  }

  private SlotTime slotTime() {
    return db.engine().slots().reservations().get(0).total();
  }

  @Test
  void theManualsExampleRuns() throws IOException {
    String manual = Files.readString(Path.of("../docs/slots.md"));
    int start = manual.indexOf("<<'SQL'") + "<<'SQL'".length();
    try (Slotwise engine = Slotwise.builder().slots(8).memoryLimit("256MB").open()) {
      engine
          .session()
          .script(manual.substring(start, manual.indexOf("\nSQL\n", start)))
          .forEach(Prepared::execute);
      assertThat(engine.engine().slots().reservations().get(0).total().borrowed()).isPositive();
    }
  }

  @Test
  void definitionsAreCreatedAlteredAndDroppedAndTheirDdlRemakesThem() {
    session.execute("CREATE CAPACITY `admin.region-us.annual` OPTIONS (slot_count = 2)");
    session.execute(
        "CREATE RESERVATION admin.region-us.ETL OPTIONS (slot_capacity=1,edition='enterprise')");
    session.execute("CREATE RESERVATION IF NOT EXISTS etl OPTIONS (slot_capacity = 2)");
    session.execute(
        "ALTER RESERVATION etl SET OPTIONS (autoscale_max_slots = 1, ignore_idle_slots = TRUE)");
    session.execute("ALTER RESERVATION etl SET OPTIONS (ignore_idle_slots = NULL)");
    session.execute("ALTER WAREHOUSE IF EXISTS bi SET OPTIONS (size = 'Large')");
    db.workloads().create(Kind.ASSIGNMENT, "etl.nightly", Map.of("assignee", "projects/o'hare"));
    db.workloads().create(Kind.WAREHOUSE, "bi", Map.of());
    db.workloads().alter(Kind.WAREHOUSE, "bi", Map.of("max_clusters", 2));
    List<String> ddl = db.workloads().ddl();
    assertThat(ddl)
        .containsExactly(
            "CREATE CAPACITY `annual` OPTIONS (slot_count = 2, edition = 'ENTERPRISE')",
            "CREATE RESERVATION `etl` OPTIONS (slot_capacity = 1, autoscale_max_slots = 1, ignore_idle_slots = false, target_job_concurrency = 0, max_queued_jobs = 1000, edition = 'ENTERPRISE')",
            "CREATE ASSIGNMENT `etl.nightly` OPTIONS (assignee = 'projects/o''hare', job_type = 'QUERY')",
            "CREATE WAREHOUSE `bi` OPTIONS (size = '2X-Small', min_clusters = 1, max_clusters = 2, start_seconds = 0, max_queued_jobs = 1000)");
    session.execute("DROP ASSIGNMENT `admin.region-us.etl.nightly`");
    session.execute("DROP RESERVATION etl");
    session.execute("DROP RESERVATION IF EXISTS etl");
    session.execute("DROP CAPACITY annual");
    db.workloads().drop(Kind.WAREHOUSE, "bi");
    assertThat(db.workloads().ddl()).isEmpty();
    ddl.forEach(session::execute);
    assertThat(db.workloads().ddl()).isEqualTo(ddl);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          CREATE RESERVATION s OPTIONS (slot_capacity = 2) | 53400 | baselines (3) and the warehouses' min_clusters (0) come to 3 slots, and the engine has slots=2
          ALTER RESERVATION r SET OPTIONS (autoscale_max_slots = 2) | 53400 | come to 3 slots
          CREATE CAPACITY c OPTIONS (slot_count = 2, edition = 'STANDARD') | 53400 | come to 3 slots
          CREATE WAREHOUSE w OPTIONS (size = 'X-Small') | 53400 | min_clusters (2)
          CREATE WAREHOUSE w OPTIONS (max_clusters = 3) | 53400 | max_clusters=3
          CREATE WAREHOUSE w OPTIONS (size = 'Huge') | 22023 | 2X-Small, X-Small
          CREATE WAREHOUSE w OPTIONS (min_clusters = 2, max_clusters = 1) | 22023 | at least min_clusters
          CREATE RESERVATION s OPTIONS (slot_capacity = -1) | 22023 | whole number
          CREATE RESERVATION s OPTIONS (slot_capacity = 0.5) | 22023 | whole number
          CREATE CAPACITY c OPTIONS (slots = 1) | 42704 | Its options are slot_count
          CREATE CAPACITY c | 22023 | needs the option slot_count
          CREATE RESERVATION R | 42P07 | exists already
          CREATE RESERVATION a.b | 42000 | project.region-us.name
          CREATE RESERVATION `a b` | 42000 | letters, digits
          CREATE RESERVATION s OPTIONS (edition = 'x', edition = 'y') | 42000 | given twice
          CREATE RESERVATION s OPTIONS (edition = ) | 42601 | expected a value
          CREATE ASSIGNMENT s.a OPTIONS (assignee = 'projects/p') | 42704 | Those defined are: r.
          CREATE ASSIGNMENT r.b OPTIONS (assignee = 'projects/tenant') | 42P07 | r.a and r.b
          CREATE ASSIGNMENT r.b OPTIONS (assignee = 'tenant') | 22023 | projects/NAME
          CREATE ASSIGNMENT r.b OPTIONS (assignee = 'folders/1') | 0A000 | Assign each project
          CREATE ASSIGNMENT r.b OPTIONS (assignee = 'projects/p', job_type = 'ML_EXTERNAL') | 0A000 | 'QUERY'
          DROP RESERVATION r | 42000 | assignment r.a
          DROP WAREHOUSE w | 42704 | CREATE WAREHOUSE makes one
          SET autoscale_step = 2 | 22023 | multiple of autoscale_step=2
          SET warehouse = w | 42704 | no warehouse w
          CALL BQ.JOBS.CANCEL('job_999') | 42704 | no job 'job_999'
          CALL other() | 0A000 | BQ.JOBS.CANCEL
          """)
  void whatCannotBeHonouredIsRefusedAndChangesNothing(String sql, String state, String hint) {
    reserve("slot_capacity = 1, autoscale_max_slots = 1");
    Object before = db.engine().slots().definitions();
    assertFails(state, sql).hasMessageContaining(hint);
    assertThat(db.engine().slots().definitions()).isEqualTo(before);
  }

  @Test
  void queuedJobsWaitAreRefusedTimeOutAndAreCancelled() {
    reserve("slot_capacity = 1, target_job_concurrency = 1, max_queued_jobs = 2");
    Job running = tenant.submit(ENDLESS_SUM);
    Session hurried = db.session("tenant");
    hurried.set("query_timeout", "20ms");
    assertFails("57014", () -> hurried.execute(SUM)).hasMessageContaining("query_timeout=20ms");
    Job cancelled = tenant.submit(SUM);
    Job waiting = tenant.submit(SUM);
    assertFails("53000", () -> tenant.execute(SUM)).hasMessageContaining("max_queued_jobs=2");
    session.execute("CALL BQ.JOBS.CANCEL('" + cancelled.id() + "')");
    assertFails("57014", cancelled::await);
    assertThat(waiting.state()).isEqualTo(Job.State.PENDING);
    db.workloads().cancel("tenant." + running.id());
    assertThat(rows(waiting.result())).containsExactly("[5000050000]");
    assertFails("57014", running::await);
    assertThat(usedBytes()).isZero();
  }

  @Test
  void aJobThatLosesItsSlotsPausesCanBeCancelledAndLosesNoWork() {
    reserve("slot_capacity = 1");
    String rowsAndRows = "SELECT x FROM generate_series(1, 3000000) r(x)";
    Result paused = tenant.query(rowsAndRows);
    Job doomed = tenant.submit(ENDLESS_SUM);
    session.execute("ALTER RESERVATION r SET OPTIONS (slot_capacity = 0)");
    awaitJobs(0, 0, 2);
    doomed.cancel();
    assertFails("57014", doomed::await);
    session.execute("DROP ASSIGNMENT r.a");
    long sum = 0;
    for (Row row : paused) {
      sum += row.getLong(0);
    }
    assertThat(sum).isEqualTo(3_000_000L * 3_000_001 / 2);
  }

  @Test
  void nobodyWaitsForTheMemoryOfAPausedJob() {
    reserve("slot_capacity = 2");
    String groups =
        "SELECT COUNT(*) FROM (SELECT MOD(x, 1000003) FROM generate_series(1, %d) r(x) GROUP BY 1) g";
    for (int project = 0; project < 3; project++) {
      session.execute(
          "CREATE ASSIGNMENT r.p%d OPTIONS (assignee = 'projects/p%1$d')".formatted(project));
      db.session("p" + project).submit("EXPLAIN ANALYZE " + groups.formatted(1L << 50));
    }
    until(() -> slotTime().baseline() > 2e8);
    session.execute("ALTER RESERVATION r SET OPTIONS (slot_capacity = 0)");
    assertThat(rows(groups.formatted(2_000_000))).containsExactly("[1000003]");
  }

  @Test
  void aReservationAutoscalesAndAClientThatStopsReadingHoldsNoSlot() {
    reserve("slot_capacity = 1, autoscale_max_slots = 1");
    Job busy = tenant.submit(ENDLESS_SUM);
    until(() -> slotTime().autoscaled() > 0);
    busy.cancel();
    try (Result unread = tenant.query(ENDLESS_ROWS)) {
      awaitJobs(0, 0, 1);
      double used = slotTime().baseline();
      assertThat(rows(SUM)).containsExactly("[5000050000]");
      assertThat(slotTime().baseline()).isCloseTo(used, within(1.0));
      assertThat(unread.job().state()).isEqualTo(Job.State.RUNNING);
    }
  }

  @ParameterizedTest
  @CsvSource({"default, none", "tenant, none", "default, w"})
  void aThousandQueriesAtOnceFinishAndStartNoThread(String project, String warehouse) {
    reserve("slot_capacity = 1, target_job_concurrency = 3");
    session.execute("CREATE WAREHOUSE w");
    Session client = db.session(project);
    client.set("warehouse", warehouse);
    client.set("query_timeout", "1h");
    Prepared count =
        client.prepare("SELECT COUNT(*) FROM generate_series(1, 20000) r(x) WHERE x <= ?");
    rows(count.query(0));
    int threads = THREADS_MADE.get();
    assertThat(threads).as("the slots are counted").isPositive();
    List<Job> jobs = IntStream.range(0, 1000).mapToObj(limit -> count.submit(limit)).toList();
    for (int limit = 0; limit < jobs.size(); limit++) {
      assertThat(rows(jobs.get(limit).result())).containsExactly("[" + limit + "]");
    }
    assertThat(THREADS_MADE).hasValue(threads);
  }

  @Test
  void aWarehouseQueuesWhenStartingOrFullButSetPassesAFullOne() {
    session.execute("CREATE WAREHOUSE bi OPTIONS (start_seconds = 3600)");
    session.execute("SET warehouse = BI");
    List<Job> unread =
        IntStream.range(0, 11)
            .mapToObj(unused -> session.submit(ENDLESS_ROWS.replace("1000000000000", "10000000")))
            .toList();
    Job set = session.submit("SET time_zone = 'Asia/Tokyo'");
    assertThat(set.state()).isEqualTo(Job.State.PENDING);
    assertThat(session.setting("time_zone")).isEqualTo("UTC");
    session.execute("ALTER WAREHOUSE bi SET OPTIONS (start_seconds = 0)");
    set.await();
    assertThat(session.setting("time_zone")).isEqualTo("Asia/Tokyo");
    session.execute("SET time_zone = 'UTC'");
    assertThat(unread.get(10).state()).isEqualTo(Job.State.PENDING);
    unread.get(0).cancel();
    assertThat(unread.get(10).result().iterator()).hasNext();
    session.execute("DROP WAREHOUSE bi");
    assertFails("42704", SUM).hasMessageContaining("no warehouse bi");
  }

  @Test
  void anIdleSlotKeepsTheTimeAndClosingEndsQueuedJobs() {
    session.execute("CREATE WAREHOUSE bi OPTIONS (start_seconds = 1)");
    session.set("warehouse", "bi");
    assertThat(rows(SUM)).containsExactly("[5000050000]");
    reserve("slot_capacity = 0");
    Job queued = tenant.submit(SUM);
    db.close();
    assertThat(queued.state()).isEqualTo(Job.State.CANCELLED);
  }
}
