package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.slotwise.Session;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Real clients over the self-contained jar, in a host whose own Guava and Jackson are years old.
 */
class ClientsIT {
  public record Sale(long id, String city, BigDecimal unitPrice, LocalDate day) {}

  private static HikariDataSource pool;
  private static JdbcTemplate spring;

  @BeforeAll
  static void openPool() {
    HikariConfig config = new HikariConfig();
    config.setDataSourceClassName(SlotwiseDataSource.class.getName());
    config.addDataSourceProperty("url", "jdbc:slotwise:mem:clients?slots=2");
    config.setMaximumPoolSize(3);
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    pool = new HikariDataSource(config);
    spring = new JdbcTemplate(pool);
  }

  @AfterAll
  static void closePool() {
    pool.close();
  }

  @BeforeEach
  void createTable() {
    spring.execute(
        "CREATE OR REPLACE TABLE sales (id BIGINT NOT NULL, city VARCHAR(20), unit_price DECIMAL(9,2), day DATE)");
  }

  @Test
  void theHostKeepsItsLibrariesAndTheEngineItsOwn() {
    assertThat(SlotwiseDriver.class.getProtectionDomain().getCodeSource().getLocation().getPath())
        .endsWith("-all.jar");
    assertThat(getClass().getResource("/com/google/common/base/Throwables.class").getPath())
        .contains("guava-16");
    assertThat(getClass().getResource("/com/fasterxml/jackson/core/JsonFactory.class").getPath())
        .contains("jackson-core-2.9");
    assertThat(
            spring.queryForObject(
                """
                SELECT CONCAT(JSON_VALUE('{"a": "b"}', '$.a'), FARM_FINGERPRINT(''), NET.REG_DOMAIN('a.b.co.uk'),
                  REGEXP_EXTRACT('x1', '[0-9]'), TO_BASE32(X'00'), SOUNDEX('Robert'))""",
                String.class))
        .isEqualTo("b-7286425919675154353b.co.uk1AA======R163");
    assertThat(spring.queryForObject("EXPLAIN ANALYZE FORMAT JSON SELECT 1", String.class))
        .contains("queryPlan");
  }

  @Test
  void everyFileFormatWorksAfterRelocation(@TempDir Path folder) {
    for (String name : List.of("t.parquet", "t.arrow", "t.csv", "t.csv.gz", "t.jsonl")) {
      Path file = folder.resolve(name);
      spring.execute("COPY (SELECT x FROM generate_series(1, 100) r(x)) TO '" + file + "'");
      assertThat(spring.queryForObject("SELECT SUM(x) FROM '" + file + "'", Integer.class))
          .isEqualTo(5050);
    }
  }

  @Test
  void theEngineLogsThroughTheHostsSlf4j() {
    List<String> messages = new CopyOnWriteArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            messages.add(record.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger logger = Logger.getLogger("dev.slotwise");
    logger.addHandler(handler);
    logger.setLevel(Level.FINE);
    try {
      spring.update("INSERT INTO sales (id, city) VALUES (1, 'secret')");
    } finally {
      logger.setLevel(null);
      logger.removeHandler(handler);
    }
    assertThat(messages)
        .anyMatch(line -> line.contains("is COMPLETE"))
        .noneMatch(line -> line.contains("secret"));
  }

  @Test
  void hikariResetsWhatABorrowerLeftBehind() throws SQLException {
    try (Connection borrowed = pool.getConnection()) {
      borrowed.setAutoCommit(false);
      borrowed.createStatement().execute("INSERT INTO sales (id) VALUES (1)");
    }
    try (Connection borrowed = pool.getConnection()) {
      borrowed.setReadOnly(true);
      assertThat(borrowed.unwrap(Session.class).inTransaction()).isFalse();
    }
    IntStream.range(0, 12)
        .parallel()
        .forEach(id -> spring.update("INSERT INTO sales (id) VALUES (?)", id));
    assertThat(spring.queryForObject("SELECT COUNT(*) FROM sales", Integer.class)).isEqualTo(12);
  }

  @Test
  void springMapsRowsAndErrorsAndRunsTransactions() {
    LocalDate day = LocalDate.of(2024, 2, 29);
    spring.batchUpdate(
        "INSERT INTO sales VALUES (?, ?, ?, ?)",
        List.of(
            new Object[] {1, "Oslo", new BigDecimal("2.5"), day},
            new Object[] {2, null, null, null}));
    new SimpleJdbcInsert(spring)
        .withTableName("sales")
        .execute(Map.of("id", 3, "city", "Rome", "day", day));
    assertThat(
            new NamedParameterJdbcTemplate(spring)
                .query(
                    "SELECT * FROM sales WHERE id IN (:ids) ORDER BY id",
                    Map.of("ids", List.of(1, 3)),
                    new DataClassRowMapper<>(Sale.class)))
        .containsExactly(
            new Sale(1, "Oslo", new BigDecimal("2.50"), day), new Sale(3, "Rome", null, day));
    assertThat(spring.queryForRowSet("SELECT * FROM sales").last()).isTrue();

    TransactionTemplate transactions =
        new TransactionTemplate(new DataSourceTransactionManager(pool));
    assertThatThrownBy(
            () ->
                transactions.executeWithoutResult(
                    status -> {
                      assertThat(spring.update("DELETE FROM sales WHERE id < ?", 3)).isEqualTo(2);
                      spring.update("INSERT INTO sales (id) VALUES (NULL)");
                    }))
        .isInstanceOf(DataIntegrityViolationException.class);
    transactions.setReadOnly(true);
    assertThat(
            transactions.<Integer>execute(
                status -> spring.queryForObject("SELECT COUNT(*) FROM sales", Integer.class)))
        .isEqualTo(3);
    assertThatThrownBy(() -> spring.execute("SELECT nope"))
        .isInstanceOf(BadSqlGrammarException.class);
  }

  @Test
  void jooqRunsPlainSqlAndReadsTheMetadata() {
    DSLContext jooq = DSL.using(pool, SQLDialect.DEFAULT);
    jooq.batch("INSERT INTO sales (id, unit_price) VALUES (?, ?)")
        .bind(1, 2.5)
        .bind(2, 4)
        .execute();
    jooq.transaction(
        inner ->
            inner
                .dsl()
                .execute(
                    "UPDATE sales SET city = ?, day = ? WHERE id = ?",
                    "Oslo",
                    LocalDate.of(2024, 2, 29),
                    1));
    assertThat(jooq.fetch("SELECT * FROM sales ORDER BY id").formatCSV().lines())
        .containsExactly("id,city,unit_price,day", "1,Oslo,2.50,2024-02-29", "2,\"\",4.00,\"\"");
    assertThat(
            jooq.fetchOne(
                    "SELECT TRUE, 1e0, DATETIME '2024-01-01', TIMESTAMP '2024-01-01', X'01', [1, 2]")
                .intoList())
        .hasSize(6)
        .startsWith(
            true,
            1.0,
            Timestamp.valueOf("2024-01-01 00:00:00"),
            OffsetDateTime.parse("2024-01-01T00:00Z"))
        .doesNotContainNull();

    Table<?> sales = jooq.meta().getTables("sales").get(0);
    assertThat(
            sales
                .fieldStream()
                .map(
                    field ->
                        field.getName()
                            + " "
                            + field.getType().getSimpleName()
                            + " "
                            + field.getDataType().nullable()))
        .containsExactly(
            "id Long false", "city String true", "unit_price BigDecimal true", "day Date true");
    assertThat(sales.getPrimaryKey()).isNull();
    assertThat(sales.getIndexes()).isEmpty();
  }

  @Test
  void sqllineRunsAScriptAndItsOwnCommands(@TempDir Path folder) throws Exception {
    Files.writeString(
        folder.resolve("script.sql"),
        """
        CREATE TABLE t (id INT64 NOT NULL, tags ARRAY<STRING>);
        !autocommit off
        INSERT INTO t VALUES (1, ['a']);
        !commit
        INSERT INTO t VALUES (2, []);
        !rollback
        SELECT * FROM t;
        !tables
        !columns t
        !primarykeys t
        !typeinfo
        !dbinfo
        """);
    ChildJvm child =
        ChildJvm.run(
            folder,
            "-Duser.home=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            "sqlline.SqlLine",
            "-u",
            "jdbc:slotwise:",
            "-n",
            "",
            "-p",
            "",
            "--outputformat=csv",
            "-f",
            "script.sql");
    assertThat(child.err()).noneMatch(line -> line.contains("Error") || line.contains("Exception"));
    assertThat(child.out())
        .anyMatch(line -> line.startsWith("'1','"))
        .noneMatch(line -> line.startsWith("'2','"))
        .anyMatch(line -> line.startsWith("'slotwise','main','t','TABLE'"))
        .anyMatch(line -> line.startsWith("'slotwise','main','t','tags','2003','ARRAY<STRING>'"))
        .anyMatch(line -> line.matches("getDatabaseProductName +Slotwise"));
    assertThat(child.status()).isZero();
  }
}
