package dev.slotwise.spark;

import static dev.slotwise.spark.Queries.register;
import static dev.slotwise.spark.Queries.rows;
import static dev.slotwise.spark.Queries.rowsAndCounts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import dev.slotwise.bench.tpch.TpchQueries;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.deploy.worker.Worker$;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.scheduler.cluster.StandaloneSchedulerBackend;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import scala.Option;

/** One cluster of executor processes, which the tests take turns to use and to upset. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 6, unit = TimeUnit.MINUTES)
class ClusterTest {
  /** The groups' sizes pass through {@code upset} in a stage that reads a shuffle. */
  private static final String GROUPED =
      "SELECT COUNT(*), SUM(upset(n)), SUM(k) FROM"
          + " (SELECT x % 50000 AS k, COUNT(*) AS n FROM generate_series(1, 400000) r(x) GROUP BY k)";

  private SparkSession spark;

  @BeforeAll
  void start() throws IOException {
    spark =
        LocalSpark.start(
            LocalSpark.CLUSTER,
            Map.of(
                "spark.executor.extraJavaOptions",
                "-ea:dev.slotwise... -XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                // The division into tasks must not change with the number of executors.
                "spark.default.parallelism",
                "2",
                "spark.shuffle.io.retryWait",
                "1s",
                "spark.speculation",
                "true",
                "spark.speculation.quantile",
                "0.5",
                "spark.speculation.efficiency.enabled",
                "false"));
  }

  @AfterAll
  void stop() {
    LocalSpark.stop(spark);
  }

  private Slotwise.Builder engine() {
    return Slotwise.builder()
        .memoryLimit("256MB")
        .sparkSession(spark)
        .set("spark.slotwise.memoryLimit", "256MB")
        .set("spark.slotwise.driverLimit", "0")
        .set("spark.slotwise.taskSize", "512KB");
  }

  @Test
  @Order(1)
  void tpchGivesTheEmbeddedEnginesAnswers(@TempDir Path folder) throws IOException, SQLException {
    TpchData data = TpchData.ensure(folder, 0.01);
    Map<String, String> settings =
        Map.of(
            "spark.master",
            LocalSpark.CLUSTER,
            "spark.slotwise.driverLimit",
            "4KB",
            "spark.slotwise.broadcastLimit",
            "64KB");
    try (Connection embedded = Engines.slotwise(Map.of());
        Connection onSpark = Engines.slotwise(settings)) {
      for (String table : data.tables()) {
        // Small row groups give each executor a part of each table.
        String file = Engines.literal(folder.resolve(table + ".parquet"));
        Engines.execute(
            embedded,
            "COPY (SELECT * FROM %s) TO %s (ROW_GROUP_SIZE 4096)"
                .formatted(Engines.literal(data.file(table)), file));
      }
      new TpchData(folder.toString()).define(TpcData.Mode.PARQUET, embedded);
      new TpchData(folder.toString()).define(TpcData.Mode.PARQUET, onSpark);
      LocalSpark.awaitExecutors(spark, 2);
      for (Query query : TpchQueries.read(null)) {
        assertThat(Reference.of(query, embedded).difference(query.run(onSpark)))
            .as("query " + query.name())
            .isNull();
      }
    }
  }

  @Test
  @Order(2)
  void executorsWriteAndReadADatabase(@TempDir Path folder) {
    try (Slotwise db = engine().directory(folder).open();
        Session session = db.session()) {
      register(db, "process", unused -> ProcessHandle.current().pid());
      session.execute(
          "CREATE TABLE t AS SELECT x, process(x) AS pid FROM generate_series(1, 200000) r(x)");
      session.execute("DELETE FROM t WHERE x % 2 = 0");
      assertThat(
              rows(
                  session,
                  "SELECT COUNT(*), SUM(x), COUNTIF(pid = %d) FROM t"
                      .formatted(ProcessHandle.current().pid())))
          .containsExactly("[100000, 10000000000, 0]");
    }
  }

  @Test
  @Order(3)
  void anExecutorThatDiesChangesNeitherRowsNorCounts(@TempDir Path folder) {
    String marker = folder.resolve("died").toString();
    long driver = ProcessHandle.current().pid();
    assertUndisturbed(
        arguments -> {
          if (ProcessHandle.current().pid() != driver && Queries.isFirst(marker)) {
            Runtime.getRuntime().halt(137);
          }
          return arguments.get(0);
        });
    assertThat(Path.of(marker)).exists();
  }

  /** The first attempt to meet a row stays there, so only a speculative one can end the query. */
  @Test
  @Order(4)
  void aSpeculativeTaskChangesNeitherRowsNorCounts(@TempDir Path folder) throws Exception {
    String marker = folder.resolve("stuck").toString();
    RpcEnv worker = addWorkerOnAnotherHostName();
    try {
      assertUndisturbed(
          arguments -> {
            if (Queries.isFirst(marker)) {
              LocalSpark.until(() -> !Files.exists(Path.of(marker)));
            }
            return arguments.get(0);
          });
      assertThat(Path.of(marker)).exists();
    } finally {
      worker.shutdown();
    }
  }

  private void assertUndisturbed(Queries.Sendable upset) {
    try (Slotwise db = engine().open();
        Session session = db.session()) {
      register(db, "upset", arguments -> arguments.get(0));
      List<String> calm = rowsAndCounts(session, GROUPED);
      assertThat(calm).startsWith("[50000, 400000, 1249975000]");
      register(db, "upset", onlyOnce(upset));
      assertThat(rowsAndCounts(session, GROUPED)).isEqualTo(calm);
    }
  }

  /** Spares all but a task's first row the look at the disk. */
  private static Queries.Sendable onlyOnce(Queries.Sendable upset) {
    AtomicBoolean called = new AtomicBoolean();
    return arguments -> called.getAndSet(true) ? arguments.get(0) : upset.apply(arguments);
  }

  /** Spark never starts a speculative attempt on the host of the first, and tells hosts by name. */
  private RpcEnv addWorkerOnAnotherHostName() throws ReflectiveOperationException {
    Field field = StandaloneSchedulerBackend.class.getDeclaredField("masters");
    field.setAccessible(true);
    String[] masters = (String[]) field.get(spark.sparkContext().schedulerBackend());
    return Worker$.MODULE$.startRpcEnvAndEndpoint(
        "localhost",
        0,
        0,
        1,
        2048,
        masters,
        null,
        Option.apply(3),
        spark.sparkContext().getConf(),
        Option.empty());
  }
}
