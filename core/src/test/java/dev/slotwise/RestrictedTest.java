package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestrictedTest extends ApiFixture {
  private static final String REFUSED = "42501";

  private final Session tenant =
      db.session(
          Map.of(
              "restricted", "true",
              "project", "a",
              "query_timeout", "1h",
              "maximum_bytes_billed", "1GB"));

  @TempDir Path root;

  @BeforeEach
  void makeFiles() throws IOException {
    write("in/a.csv", 1);
    write("in/sub/b.csv", 2);
    write("in-other/c.csv", 3);
    write("out/d.csv", 4);
    session.set("allowed_paths", root.resolve("in").toString());
  }

  @Test
  void readsUnderTheAllowedPaths() throws IOException {
    Files.createSymbolicLink(root.resolve("in/link"), Path.of("sub"));
    assertThat(rows(tenant.query(sum("in/a.csv")))).containsExactly("[1]");
    assertThat(rows(tenant.query(sum("in/link/../a.csv")))).containsExactly("[1]");
    assertThat(rows(tenant.query(sum("in/../in/./link/b.csv")))).containsExactly("[2]");
    assertThat(rows(tenant.query(sum("in/**/*.csv")))).containsExactly("[3]");
    assertFails("42P01", () -> tenant.query(sum("in/absent.csv")));
  }

  @Test
  void anAllowedPathMayBeALinkOrAFile() throws IOException {
    Files.createSymbolicLink(root.resolve("alias"), root.resolve("in"));
    session.set("allowed_paths", root.resolve("alias") + ", " + root.resolve("in-other/c.csv"));
    assertThat(rows(tenant.query(sum("alias/*.csv")))).containsExactly("[1]");
    assertThat(rows(tenant.query(sum("in/a.csv")))).containsExactly("[1]");
    assertThat(rows(tenant.query(sum("in-other/c.csv")))).containsExactly("[3]");
    assertFails(REFUSED, () -> tenant.query(sum("in-other/*.csv")));
    session.set("allowed_paths", "none");
    assertFails(REFUSED, () -> tenant.query(sum("in/a.csv")));
  }

  @Test
  void aRefusalIsTheSameWhetherOrNotTheFileExists() throws IOException {
    Files.createSymbolicLink(root.resolve("in/sub/file.csv"), root.resolve("out/d.csv"));
    Files.createSymbolicLink(root.resolve("in/folder"), Path.of("../out"));
    Files.createSymbolicLink(root.resolve("in/loop"), Path.of("loop"));
    List<String> paths =
        List.of(
            "out/d.csv",
            "out",
            "out/*.csv",
            "*/d.csv",
            "in-other/c.csv",
            "in/../out/d.csv",
            "out/../in/a.csv",
            "in/sub/file.csv",
            "in/sub/*.csv",
            "in/folder/d.csv",
            "in/folder/../in/a.csv",
            "in/*/d.csv",
            "in/s*/../../out/d.csv",
            "in/**/*.csv",
            "in/sub",
            "in/loop");
    paths.forEach(path -> assertFails(REFUSED, () -> tenant.query(sum(path))));
    List<String> before = refusals(paths);
    Files.delete(root.resolve("out/d.csv"));
    Files.delete(root.resolve("out"));
    assertThat(refusals(paths)).isEqualTo(before);
  }

  @Test
  void noViewFunctionOrCacheLeadsOutside() {
    String outside = sum("out/d.csv");
    session.execute("CREATE VIEW v AS " + outside);
    session.execute("CREATE FUNCTION f() AS ((" + outside + "))");
    session.execute("CREATE TABLE t (x INT64)");
    session.set("use_query_cache", "true");
    tenant.set("use_query_cache", "true");
    for (String sql :
        List.of(
            outside,
            "SELECT * FROM v",
            "SELECT f()",
            "SELECT COUNT(*) FROM read_csv('" + root.resolve("out/d.csv") + "') WHERE FALSE",
            "EXPLAIN SELECT * FROM v",
            "DESCRIBE v",
            "COPY t FROM '" + root.resolve("out/d.csv") + "'",
            "INSERT INTO t VALUES (f())",
            "CREATE OR REPLACE TABLE u AS SELECT * FROM v")) {
      rows(sql);
      rows(sql);
      assertFails(REFUSED, () -> tenant.query(sql));
      assertFails(REFUSED, () -> tenant.prepare(sql));
    }
    Prepared earlier = session.prepare(outside);
    session.execute("SET restricted = true");
    assertFails(REFUSED, earlier::query);
  }

  @Test
  void writesOnlyUnderTheAllowedPaths() throws IOException {
    Files.createSymbolicLink(root.resolve("in/folder"), Path.of("../out"));
    Files.createSymbolicLink(root.resolve("in/old.csv"), root.resolve("out/d.csv"));
    Files.createSymbolicLink(root.resolve("in/dangling.csv"), root.resolve("out/new.csv"));
    String copy = "COPY (SELECT 9 AS x) TO '" + root + "/%s'";
    for (String path :
        List.of(
            "out/new.csv",
            "absent/new.csv",
            "in/../out/new.csv",
            "in/folder/new.csv",
            "in/old.csv",
            "in/dangling.csv")) {
      assertFails(REFUSED, () -> tenant.execute(copy.formatted(path)));
    }
    assertThat(root.resolve("out").toFile().list()).containsExactly("d.csv");
    assertThat(rows(sum("out/d.csv"))).containsExactly("[4]");
    tenant.execute(copy.formatted("in/new.parquet"));
    assertThat(rows(tenant.query(sum("in/new.parquet")))).containsExactly("[9]");
  }

  @Test
  void theDatabaseFolderIsClosed() {
    try (Slotwise durable =
        Slotwise.builder()
            .slots(1)
            .directory(root.resolve("in/db"))
            .set("allowed_paths", root.resolve("in").toString())
            .open()) {
      Session own = durable.session(Map.of("restricted", "true"));
      own.execute("CREATE TABLE t AS SELECT * FROM generate_series(1, 100000) r(x)");
      assertThat(rows(own.query(sum("in")))).containsExactly("[3]");
      assertFails(REFUSED, () -> own.query(sum("in/db/**/*.parquet")));
      assertFails(REFUSED, () -> own.execute("COPY t TO '" + root + "/in/db/t.csv'"));
    }
  }

  @Test
  void theEnginesSpillFilesAreClosed() throws IOException {
    write("in/slotwise-spill-other/e.csv", 100);
    String folder = root.resolve("in").toString();
    try (Slotwise spilling =
        Slotwise.builder()
            .slots(1)
            .set("spill_directory", folder)
            .set("allowed_paths", folder)
            .set("restricted", "true")
            .open()) {
      Session own = spilling.session("b");
      assertThat(own.setting("project")).isEqualTo("b");
      assertThat(rows(own.query(sum("in/**/*.csv")))).containsExactly("[3]");
      assertFails(REFUSED, () -> own.query(sum("in/slotwise-spill-other/e.csv")));
    }
  }

  @Test
  void keepsItsSettingsAndLimits() {
    session.execute("CREATE WAREHOUSE bi OPTIONS (size = 'X-Small')");
    for (String sql :
        List.of(
            "SET project = b",
            "SET RESTRICTED = false",
            "SET warehouse = bi",
            "SET warehouse = absent",
            "SET allowed_paths = '/'",
            "SET slots = 2",
            "SET plan_cache = false",
            "SET spill_directory = 'pom.xml'",
            "SET query_timeout = none",
            "SET query_timeout = 0",
            "SET query_timeout = 2h",
            "SET maximum_bytes_billed = none",
            "EXPLAIN ANALYZE SET project = b",
            "CREATE RESERVATION r OPTIONS (slot_capacity = 1)",
            "ALTER WAREHOUSE bi SET OPTIONS (max_clusters = 2)",
            "DROP WAREHOUSE bi")) {
      assertFails(REFUSED, () -> tenant.execute(sql));
    }
    assertFails(REFUSED, () -> tenant.set(" Project ", "b"));
    for (String allowed :
        List.of(
            "query_timeout = 10m",
            "query_timeout = 1h",
            "maximum_bytes_billed = 20MB",
            "restricted = true",
            "project = a",
            "time_zone = 'Asia/Tokyo'",
            "dialect = googlesql")) {
      tenant.execute("SET " + allowed);
    }
    assertThat(tenant.setting("maximum_bytes_billed")).isEqualTo("20MB");
  }

  @Test
  void joinsAnEngineOnlyAsItIs() {
    db.session(Map.of("restricted", "true", "allowed_paths", root.resolve("in").toString()));
    assertFails(REFUSED, () -> db.session(Map.of("restricted", "true", "allowed_paths", "/")));
    assertFails(REFUSED, () -> db.session(Map.of("restricted", "true", "plan_cache", "false")));
    assertThat(session.setting("plan_cache")).isEqualTo("true");
  }

  @Test
  void seesAndCancelsOnlyItsOwnProjectsJobs() {
    Job foreign = db.session("b").submit(ENDLESS_SUM);
    Job own = db.session("a").submit(ENDLESS_SUM);
    session.execute("CREATE RESERVATION r OPTIONS (slot_capacity = 1)");
    session.execute("CREATE ASSIGNMENT r.c OPTIONS (assignee = 'projects/c')");
    session.execute("CREATE VIEW history AS SELECT project_id FROM information_schema.jobs");
    String projects = "SELECT DISTINCT project_id FROM history";
    assertThat(rows(projects)).contains("[a]", "[b]", "[default]");
    assertThat(rows(tenant.query(projects))).containsExactly("[a]");
    for (String others :
        List.of(
            "jobs_timeline WHERE project_id <> 'a'",
            "engine_query_history WHERE query_id = '" + foreign.id() + "'",
            "assignments")) {
      assertThat(rows(tenant.query("SELECT 1 FROM information_schema." + others))).isEmpty();
    }

    assertFails("42704", () -> tenant.execute("CALL BQ.JOBS.CANCEL('a." + foreign.id() + "')"))
        .hasMessageContaining("There is no job");
    tenant.execute("CALL BQ.JOBS.CANCEL('" + own.id() + "')");
    assertFails("57014", own::await);
    assertThat(rows("SELECT end_time FROM information_schema.jobs WHERE job_id = ?", foreign.id()))
        .containsExactly("[NULL]");
  }

  private List<String> refusals(List<String> paths) {
    return paths.stream()
        .map(path -> String.valueOf(catchThrowable(() -> tenant.query(sum(path))).getMessage()))
        .toList();
  }

  private String sum(String path) {
    return "SELECT SUM(x) AS total FROM '" + root + "/" + path + "'";
  }

  private void write(String path, int value) throws IOException {
    Files.createDirectories(root.resolve(path).getParent());
    Files.writeString(root.resolve(path), "x\n" + value + "\n");
  }
}
