package dev.slotwise.bench.spill;

import dev.slotwise.Column;
import dev.slotwise.Result;
import dev.slotwise.Row;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What runs in each case's JVM. Slotwise runs through its embedded API, which tells what it
 * spilled.
 */
final class SpillTasks {
  private SpillTasks() {}

  private static Slotwise open(Map<String, String> settings) {
    Slotwise.Builder builder = Slotwise.builder();
    settings.forEach(builder::set);
    return builder.open();
  }

  record Series(Workload workload, long rows, Map<String, String> settings)
      implements FreshJvm.Task<Measurement> {
    @Override
    public Measurement call() throws IOException {
      try (Slotwise engine = open(settings);
          Session session = engine.session()) {
        long start = System.nanoTime();
        try (Result result = session.query(workload.sql(rows))) {
          boolean right = workload.check(result.cursor(), rows);
          return Measurement.since(start, result.job().statistics().spilledBytes(), right);
        }
      }
    }
  }

  record DuckDbGroups(
      long rows, int limitMegabytes, Map<String, String> settings, String dataDirectory)
      implements FreshJvm.Task<Measurement> {
    @Override
    public Measurement call() throws IOException, SQLException {
      try (Connection duckDb = Engines.duckDb(settings, Path.of(dataDirectory));
          Statement statement = duckDb.createStatement()) {
        statement.execute("SET memory_limit = '" + limitMegabytes + "MiB'");
        long start = System.nanoTime();
        try (ResultSet row = statement.executeQuery(Workload.AGGREGATION.sql(rows))) {
          boolean right =
              row.next()
                  && Workload.totals(rows)
                      .equals(List.of(row.getLong(1), row.getLong(2), row.getLong(3)));
          return Measurement.since(start, -1, right);
        }
      }
    }
  }

  /** Each stream's answers, in the order of the queries, which the caller has yet to check. */
  record StreamAnswers(Measurement measurement, List<List<Answer>> streams)
      implements Serializable {}

  /** Streams that run at once, each starting at a different query. */
  record TpchStreams(TpchData data, List<Query> queries, int streams, Map<String, String> settings)
      implements FreshJvm.Task<StreamAnswers> {
    @Override
    public StreamAnswers call() throws IOException, InterruptedException, ExecutionException {
      ExecutorService clients = Executors.newFixedThreadPool(streams);
      try (Slotwise engine = open(settings);
          Session setup = engine.session()) {
        data.definitions(TpcData.Mode.PARQUET).forEach(setup::execute);
        queries.forEach(query -> query.setup().forEach(setup::execute));
        AtomicLong spilled = new AtomicLong();
        long start = System.nanoTime();
        List<Future<List<Answer>>> running =
            IntStream.range(0, streams)
                .mapToObj(stream -> clients.submit(() -> runStream(engine, stream, spilled)))
                .toList();
        List<List<Answer>> answers = new ArrayList<>();
        for (Future<List<Answer>> stream : running) {
          answers.add(stream.get());
        }
        return new StreamAnswers(Measurement.since(start, spilled.get(), true), answers);
      } finally {
        clients.shutdownNow();
      }
    }

    private List<Answer> runStream(Slotwise engine, int stream, AtomicLong spilled)
        throws IOException {
      Answer[] answers = new Answer[queries.size()];
      try (Session session = engine.session("stream-" + stream)) {
        for (int step = 0; step < answers.length; step++) {
          int index = (step + stream * answers.length / streams) % answers.length;
          try (Result result = session.query(queries.get(index).sql())) {
            answers[index] = read(result);
            spilled.addAndGet(result.job().statistics().spilledBytes());
          } catch (SlotwiseException e) {
            throw new IOException("query " + queries.get(index).name() + ": " + e.getMessage(), e);
          }
        }
      }
      return List.of(answers);
    }

    private static Answer read(Result result) {
      List<List<@Nullable Object>> rows = new ArrayList<>();
      for (Row row : result) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int column = 0; column < row.size(); column++) {
          values.add(row.getObject(column));
        }
        rows.add(values);
      }
      return new Answer(result.columns().stream().map(Column::name).toList(), rows);
    }
  }
}
