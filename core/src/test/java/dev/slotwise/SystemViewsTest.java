package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SystemViewsTest extends ApiFixture {
  @Test
  void everyStatementIsAJob() {
    session.execute("CREATE TABLE t (x INT64)");
    session.execute("INSERT INTO t VALUES (1), (2), (0)");
    assertFails("42601", "SELEC 1");
    assertFails("42P01", () -> session.prepare("SELECT * FROM missing"));
    assertFails("22012", "SELECT DIV(1, x) FROM t");
    session.execute("SET time_zone = 'UTC'");
    rows("SELECT x FROM t WHERE x > 0");
    Job running = db.session("other").submit(ENDLESS_SUM);
    assertThat(
            rows(
                "SELECT job_id, project_id, statement_type, state, end_time >= start_time, total_bytes_processed, SUBSTR(error_result.reason, 1, 8) FROM `region-us`.INFORMATION_SCHEMA.JOBS ORDER BY job_id"))
        .containsExactly(
            "[job_1, default, CREATE_TABLE, DONE, true, 0, NULL]",
            "[job_2, default, INSERT, DONE, true, 0, NULL]",
            "[job_3, default, NULL, DONE, true, 0, invalidQ]",
            "[job_4, default, NULL, DONE, true, 0, notFound]",
            "[job_5, default, SELECT, DONE, true, 24, invalidQ]",
            "[job_6, default, SET, DONE, true, 0, NULL]",
            "[job_7, default, SELECT, DONE, true, 24, NULL]",
            "[job_8, other, SELECT, RUNNING, NULL, 0, NULL]");
    running.cancel();
    assertFails("57014", running::await);
    assertThat(
            rows(
                "SELECT status, scanned_rows, inserted_rows, returned_rows FROM information_schema.engine_query_history WHERE query_id IN ('job_2', 'job_5', 'job_7', 'job_8') ORDER BY query_id"))
        .containsExactly(
            "[COMPLETE, 0, 3, 0]",
            "[FAILED, 3, 0, 0]",
            "[COMPLETE, 3, 0, 2]",
            "[CANCELLED, 0, 0, 0]");
    assertThat(
            rows(
                "SELECT t.table_id, s.name, s.records_written, s.input_stages, s.steps[0].kind, ARRAY_LAST(timeline).completed_units FROM information_schema.jobs j, j.referenced_tables t, UNNEST(job_stages) s WHERE job_id = 'job_7'"))
        .containsExactly("[t, S00: Output, 2, [], READ, 1]");
  }

  @Test
  void theSecondsOfAJobAddUpToItsSlotTime() {
    Job job = session.submit(ENDLESS_SUM);
    until(() -> !job.statistics().slotTime().isZero());
    job.await(Duration.ofMillis(1100));
    job.cancel();
    assertFails("57014", job::await);
    assertThat(
            rows(
                "SELECT COUNT(*) > 1, ABS(SUM(period_slot_ms) - MAX(total_slot_ms)) <= COUNT(*), MAX(period_estimated_runnable_units) > 0, COUNTIF(t.state = 'DONE') <= 1 FROM information_schema.jobs_timeline t JOIN information_schema.jobs USING (job_id)"))
        .containsExactly("[true, true, true, true]");
  }

  @Test
  void historyIsBounded() {
    Prepared set = session.prepare("SET project = 'p' -- " + "x".repeat(10));
    assertFails("42703", "SELECT '" + "long ".repeat(1000) + "', missing");
    String lengths =
        "SELECT LENGTH(query), job_stages IS NULL FROM information_schema.jobs WHERE job_id = 'job_1'";
    assertThat(rows(lengths)).containsExactly("[5018, false]");
    IntStream.range(0, 1001).forEach(unused -> set.execute());
    assertThat(rows(lengths)).containsExactly("[1027, true]");
    IntStream.range(0, 9100).forEach(unused -> set.execute());
    assertThat(rows("SELECT COUNT(*), COUNT(job_stages) FROM information_schema.jobs"))
        .containsExactly("[10000, 1000]");
  }

  @Test
  void spilledBytesRiseAndFallDuringASpillingQuery() {
    try (Slotwise small = Slotwise.builder().slots(2).memoryLimit("16MB").open()) {
      Session own = small.session();
      String history =
          "SELECT spilled_bytes, disk_used > 0, running_queries FROM information_schema.engine_metrics_history";
      assertThat(rows(own.query(history))).containsExactly("[0, false, 0]");
      Job job =
          small
              .session("busy")
              .submit(
                  "SELECT COUNT(*) FROM (SELECT DISTINCT x FROM generate_series(1, 1000000000000) r(x))");
      // Reading the view takes a sample, so the spill is seen however short the interval.
      until(() -> job.statistics().spilledBytes() > 0);
      until(() -> rows(own.query(history)).stream().anyMatch(row -> row.endsWith("true, 1]")));
      job.cancel();
      assertFails("57014", job::await);
      long written = job.statistics().spilledBytes();
      List<Long> onDisk = new ArrayList<>();
      try (Result result = own.query(history)) {
        result.forEach(row -> onDisk.add(row.getLong(0)));
      }
      // A run that the cancelling cut short was on disk, but is in no statistics.
      assertThat(Collections.max(onDisk)).isBetween(1L, written + (16 << 20));
      assertThat(onDisk).startsWith(0L).endsWith(0L, 0L);
    }
  }

  @Test
  void theCatalogIsListedAsItIsNow() {
    String tables = "SELECT table_schema, table_name, table_type FROM information_schema.tables";
    assertThat(rows(tables)).isEmpty();
    session.execute("CREATE SCHEMA s");
    session.execute("CREATE TABLE s.Prices (id INT64 NOT NULL, price DECIMAL(9,2))");
    session.execute("CREATE VIEW v AS SELECT id FROM s.prices");
    assertThat(rows(tables)).containsExactly("[main, v, VIEW]", "[s, Prices, BASE TABLE]");
    assertThat(rows("SELECT * FROM information_schema.schemata"))
        .containsExactly("[slotwise, main, NULL]", "[slotwise, s, NULL]");
    assertThat(rows("SELECT * FROM information_schema.columns WHERE table_name = 'Prices'"))
        .containsExactly(
            "[slotwise, s, Prices, id, 1, NO, INT64, NULL, NULL, NULL, NULL, NULL]",
            "[slotwise, s, Prices, price, 2, YES, DECIMAL(9,2), 9, 2, NULL, NULL, NULL]");
    assertThat(rows("SELECT view_definition FROM information_schema.views"))
        .containsExactly("[SELECT id FROM s.prices]");
    session.execute("CREATE FUNCTION twice(x INT64) RETURNS INT64 AS (2 * x)");
    assertThat(
            rows("SELECT routine_name, routine_definition, data_type FROM information_schema.routines")
                .toString())
        .contains("twice", "(2 * x)", "INT64");
  }

  @Test
  void theSlotsDefinitionsAreListed() {
    session.execute("CREATE CAPACITY annual OPTIONS (slot_count = 1)");
    session.execute("CREATE RESERVATION etl OPTIONS (slot_capacity = 1, autoscale_max_slots = 1)");
    session.execute("CREATE ASSIGNMENT etl.nightly OPTIONS (assignee = 'projects/a')");
    session.execute("CREATE WAREHOUSE bi OPTIONS (size = '2X-Small')");
    assertThat(
            rows(
                "SELECT reservation_name, slot_capacity, autoscale.* FROM information_schema.reservations"))
        .containsExactly("[etl, 1, 0, 1]");
    assertThat(rows("SELECT * FROM information_schema.assignments").get(0))
        .startsWith("[nightly, etl, QUERY, a, PROJECT, CREATE ASSIGNMENT");
    assertThat(rows("SELECT * FROM information_schema.capacity_commitments").get(0))
        .startsWith("[annual, 1, ");
    assertThat(rows("SELECT * FROM information_schema.warehouses").get(0))
        .startsWith("[bi, 2X-Small, RUNNING, 1, 1, 1, 0, 0, ");
    db.session("a").execute("SELECT SUM(x) FROM generate_series(1, 1000000) r(x)");
    assertThat(rows("SELECT reservation_id FROM information_schema.jobs WHERE project_id = 'a'"))
        .containsExactly("[etl]");
    assertThat(
            rows(
                "SELECT SUM(baseline_slots_used) > 0, MAX(baseline_slots) <= 1.000001 FROM information_schema.reservations_timeline"))
        .containsExactly("[true, true]");
  }

  @Test
  void theViewsAreReadOnly() {
    for (String sql :
        List.of(
            "CREATE SCHEMA Information_Schema",
            "CREATE TABLE information_schema.t (x INT64)",
            "DROP TABLE information_schema.jobs",
            "INSERT INTO information_schema.schemata VALUES ('a', 'b')")) {
      assertFails("42000", sql).hasMessageContaining("read-only");
    }
    assertFails("42P01", "SELECT * FROM information_schema.job").hasMessageContaining("jobs,");
  }
}
