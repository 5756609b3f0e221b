package dev.slotwise.cli;

import dev.slotwise.cli.run.Screen;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jline.terminal.Size;
import org.jline.terminal.impl.LineDisciplineTerminal;

/**
 * Typical work, done so that its classes are loaded: by the launcher, which archives them, and by
 * the shell while its user types the first statement.
 */
public final class Training {
  private static final String IN_MEMORY =
      """
      CREATE TABLE t AS
      SELECT x AS id, MOD(x, 7) AS k, CONCAT('name ', CAST(MOD(x, 50) AS STRING)) AS s, x / 8 AS f,
        CAST(x AS DECIMAL(9, 2)) AS n, DATE_ADD(DATE '2024-01-01', INTERVAL x DAY) AS d
      FROM generate_series(1, 5000) r(x);
      CREATE TABLE u (k INT64 NOT NULL, label STRING, seen TIMESTAMP);
      INSERT INTO u VALUES (1, 'a', NULL), (2, 'b', TIMESTAMP '2024-01-01 10:00:00');
      CREATE VIEW v AS SELECT * FROM t WHERE d >= DATE '2024-02-01' AND s LIKE '%1%';
      SELECT * FROM t LIMIT 3;
      SELECT s, COUNT(*), SUM(n * 1.5), AVG(f), MIN(d), COUNT(DISTINCT k) FROM v
      GROUP BY s HAVING COUNT(*) > 1 ORDER BY 2 DESC, s LIMIT 10;
      SELECT label, EXTRACT(YEAR FROM d), CASE WHEN f > 2 THEN UPPER(s) END, ROUND(f, 1), seen
      FROM t LEFT JOIN u ON t.k = u.k WHERE id BETWEEN 1 AND 9 OR id IN (20, 30) ORDER BY id;
      WITH w AS (SELECT k, MAX(n) AS m FROM t GROUP BY k)
      SELECT id FROM t JOIN w USING (k) WHERE n = m AND EXISTS (SELECT 1 FROM u WHERE u.k = t.k)
      UNION ALL SELECT DISTINCT k FROM t WHERE f > (SELECT AVG(f) FROM t);
      SELECT id, RANK() OVER (PARTITION BY k ORDER BY f), SUM(n) OVER (ORDER BY id) FROM v LIMIT 3;
      SELECT e, ARRAY_AGG(STRUCT(k, label)), STRING_AGG(REGEXP_REPLACE(label, 'a', 'b'))
      FROM u, UNNEST([1, 2]) e GROUP BY e;
      SELECT table_name FROM information_schema.tables;
      EXPLAIN ANALYZE SELECT k, COUNT(*) FROM t GROUP BY k;
      """;

  private static final String ON_FILES =
      """
      SELECT city, SUM(price) FROM '{}/given.csv' WHERE sold > DATE '2024-01-01' GROUP BY city;
      COPY t TO '{}/t.parquet';
      COPY u TO '{}/u.jsonl';
      SELECT s, SUM(n) FROM '{}/*.parquet' WHERE id > 5 GROUP BY s;
      DESCRIBE '{}/u.jsonl';
      UPDATE u SET label = 'c' WHERE k = 1;
      DELETE FROM t WHERE k = 2;
      SHOW TABLES;
      """;

  private static final String KEYS = "SELECT 1\rAS a, COALES\t1);\rhelp\rexit\r";

  private Training() {}

  /** Takes an empty folder, which the caller deletes. */
  public static void main(String[] arguments) throws IOException {
    new ProcessTerminal().loadProvider();
    run(Path.of(arguments[0]));
    Main.main(new String[] {"-c", "SELECT 1"});
  }

  /** Returns what the statements reported. */
  static String run(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("given.csv"), "city,sold,price\nPorto,2024-02-01,1.5\nOsaka,2024-03-01,2\n");
    String onFiles = ON_FILES.replace("{}", folder.toString().replace("'", "''"));
    StringWriter report = new StringWriter();
    InputStream piped = new ByteArrayInputStream("SELECT 1, 'a';".getBytes(StandardCharsets.UTF_8));
    String database = folder.resolve("database").toString();
    call(piped, report, () -> null, database, "-c", IN_MEMORY, "-c", onFiles);
    call(piped, report, () -> null, "--format", "csv", "--set", "memory_limit=256MB");
    call(piped, report, () -> null, database, "--format", "json", "-c", "SELECT * FROM v");
    call(piped, new StringWriter(), Training::typist);
    return report.toString();
  }

  /** It has an engine of its own, so the user's catalog and history of jobs show nothing of it. */
  static void warmUp() {
    call(
        InputStream.nullInputStream(),
        new StringWriter(),
        () -> null,
        "-c",
        IN_MEMORY,
        "--set",
        "slots=1");
  }

  /** For work that only saves time. If it fails, the statement that needed it will say why. */
  static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "slotwise-warm-up");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, failure) -> {});
    thread.start();
  }

  private static LineDisciplineTerminal typist() throws IOException {
    LineDisciplineTerminal terminal =
        new LineDisciplineTerminal(
            "training", "xterm", OutputStream.nullOutputStream(), StandardCharsets.UTF_8);
    terminal.setSize(Size.of(200, 100));
    terminal.processInputBytes(KEYS.getBytes(StandardCharsets.UTF_8));
    return terminal;
  }

  private static void call(
      InputStream in, StringWriter report, Streams.User user, String... arguments) {
    PrintWriter err = new PrintWriter(report);
    new Command(new Streams(in, OutputStream.nullOutputStream(), err, Screen.NONE, user))
        .run(arguments);
  }
}
