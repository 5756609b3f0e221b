package dev.slotwise.bench.fairness;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;

/** Measures one engine. Every client has a thread and a connection of its own. */
record FairnessRun(
    TpchData data, Mix mix, Map<String, String> settings, boolean duckDb, int seconds)
    implements FreshJvm.Task<FairnessRun.Outcome> {
  private static final int PAUSE_MILLIS = 5;
  private static final int CYCLES = 3;
  private static final int CANCELLATIONS = 5;
  private static final int CANCEL_AFTER_MILLIS = 400;

  /** {@code sequence} and {@code together} are the seconds that the twenty took. */
  record Outcome(
      Times longAlone,
      Times longBeside,
      Times shortAlone,
      Times shortBeside,
      Times cancellations,
      double sequence,
      double together)
      implements Serializable {
    Outcome plus(Outcome other) {
      return new Outcome(
          longAlone.plus(other.longAlone),
          longBeside.plus(other.longBeside),
          shortAlone.plus(other.shortAlone),
          shortBeside.plus(other.shortBeside),
          cancellations.plus(other.cancellations),
          sequence + other.sequence,
          together + other.together);
    }
  }

  @Override
  public Outcome call() throws SQLException, InterruptedException, ExecutionException {
    Map<Query, Reference> references = duckDb ? Map.of() : references();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Client> crowd = new ArrayList<>();
    try (Connection first = open()) {
      data.define(TpcData.Mode.PARQUET, first);
      Engines.execute(first, Mix.SETUP);
      for (Query query : mix.crowd()) {
        crowd.add(new Client(join(first), query, references.get(query)));
      }
      return measure(
          threads,
          crowd,
          new Client(first, mix.longQuery(), references.get(mix.longQuery())),
          new Client(first, mix.shortQuery(), references.get(mix.shortQuery())));
    } finally {
      threads.shutdownNow();
      for (Client client : crowd) {
        client.connection.close();
      }
    }
  }

  private Outcome measure(ExecutorService threads, List<Client> crowd, Client slow, Client quick)
      throws SQLException, InterruptedException, ExecutionException {
    if (!duckDb) {
      // The JIT should have seen the paths that only memory pressure takes.
      together(threads, crowd, new AtomicBoolean());
    }
    slow.repeat(seconds / 4.0, 0);
    quick.repeat(seconds / 8.0, 0);
    // The machine's speed drifts, so what is compared takes turns. One turn shows DuckDB's far
    // larger gap.
    Outcome outcome = cycle(threads, crowd, slow, quick);
    for (int i = 1; i < CYCLES && !duckDb; i++) {
      outcome = outcome.plus(cycle(threads, crowd, slow, quick));
    }
    return outcome;
  }

  private Outcome cycle(ExecutorService threads, List<Client> crowd, Client slow, Client quick)
      throws SQLException, InterruptedException, ExecutionException {
    double sequence = 0;
    for (Client client : crowd) {
      sequence += client.run() / 1e3;
    }
    double together = together(threads, crowd, new AtomicBoolean());
    Times longAlone = slow.repeat(seconds / 3.0, 0);
    Times shortAlone = quick.repeat(seconds / 4.0, PAUSE_MILLIS);
    AtomicBoolean again = new AtomicBoolean(true);
    Future<Double> load = threads.submit(() -> together(threads, crowd, again));
    Times shortBeside;
    Times longBeside;
    List<Double> cancellations = new ArrayList<>();
    try {
      Thread.sleep(seconds * 50L);
      shortBeside = quick.repeat(seconds, PAUSE_MILLIS);
      longBeside = slow.repeat(seconds * 0.75, 0);
      for (int i = 0; i < CANCELLATIONS; i++) {
        cancellations.add(cancel(threads, slow.connection));
      }
    } finally {
      again.set(false);
    }
    load.get();
    return new Outcome(
        longAlone,
        longBeside,
        shortAlone,
        shortBeside,
        new Times(cancellations),
        sequence,
        together);
  }

  /** The milliseconds from cancelling a running query until its caller has the error. */
  private static double cancel(ExecutorService threads, Connection connection)
      throws SQLException, InterruptedException, ExecutionException {
    try (Statement statement = connection.createStatement()) {
      Future<Long> cancelled =
          threads.submit(
              () -> {
                Thread.sleep(CANCEL_AFTER_MILLIS);
                long now = System.nanoTime();
                statement.cancel();
                return now;
              });
      try {
        statement.executeQuery(Mix.ENDLESS).next();
      } catch (SQLException e) {
        long end = System.nanoTime();
        if (end > cancelled.get()) {
          return (end - cancelled.get()) / 1e6;
        }
        throw e;
      }
      throw new SQLException("The query that was to be cancelled ended by itself");
    }
  }

  /** Starts all at once, each repeating for as long as {@code again} says; returns the seconds. */
  private static double together(ExecutorService threads, List<Client> crowd, AtomicBoolean again)
      throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    List<Callable<Boolean>> loops = new ArrayList<>();
    for (Client client : crowd) {
      loops.add(
          () -> {
            do {
              client.run();
            } while (again.get());
            return true;
          });
    }
    for (Future<Boolean> loop : threads.invokeAll(loops)) {
      loop.get();
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private Map<Query, Reference> references() throws SQLException {
    Map<Query, Reference> references = new HashMap<>();
    try (Connection oracle = Engines.duckDb(settings, Path.of(data.folder()))) {
      data.define(TpcData.Mode.PARQUET, oracle);
      Engines.execute(oracle, Mix.SETUP);
      for (Query query : mix.all()) {
        references.put(query, Reference.of(query, oracle));
      }
    }
    return references;
  }

  private Connection open() throws SQLException {
    return duckDb ? Engines.duckDb(settings, Path.of(data.folder())) : slotwise("interactive");
  }

  /** Another connection to the database of {@code first}, for the heavy project. */
  private Connection join(Connection first) throws SQLException {
    return duckDb ? first.unwrap(DuckDBConnection.class).duplicate() : slotwise("batch");
  }

  private Connection slotwise(String project) throws SQLException {
    Properties properties = new Properties();
    settings.forEach(properties::setProperty);
    properties.setProperty("project", project);
    return DriverManager.getConnection("jdbc:slotwise:mem:fairness", properties);
  }

  private record Client(Connection connection, Query query, @Nullable Reference reference) {
    /** Returns the milliseconds, which leave out the checking of the answer. */
    double run() throws SQLException {
      long start = System.nanoTime();
      Answer answer = query.run(connection);
      double millis = (System.nanoTime() - start) / 1e6;
      String difference = reference == null ? null : reference.difference(answer);
      if (difference != null) {
        throw new SQLException("WRONG answer to " + query.name() + ": " + difference);
      }
      return millis;
    }

    Times repeat(double seconds, int pauseMillis) throws SQLException, InterruptedException {
      List<Double> millis = new ArrayList<>();
      long start = System.nanoTime();
      do {
        millis.add(run());
        Thread.sleep(pauseMillis);
      } while (System.nanoTime() - start < seconds * 1e9);
      return new Times(millis);
    }
  }
}
