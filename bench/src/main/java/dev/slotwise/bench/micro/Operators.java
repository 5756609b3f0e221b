package dev.slotwise.bench.micro;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.tpc.TpcData;
import dev.slotwise.bench.tpch.TpchData;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Times one {@link MicroQuery} as a prepared statement, once its answer agrees with DuckDB's. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls open.
public class Operators {
  static final String DATA = "slotwise.bench.data";
  static final String SETTING = "slotwise.bench.set.";

  @Param public MicroQuery query;

  private Connection slotwise;
  private PreparedStatement statement;

  @Setup
  public void open() throws SQLException {
    Map<String, String> settings = new HashMap<>();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SETTING)) {
        settings.put(name.substring(SETTING.length()), System.getProperty(name));
      }
    }
    TpchData data = new TpchData(System.getProperty(DATA));
    slotwise = Engines.slotwise(settings);
    data.define(query.mode(), slotwise);
    statement = slotwise.prepareStatement(query.sql());
    try (Connection duckDb = Engines.duckDb(settings, Path.of(data.folder()))) {
      data.define(TpcData.Mode.PARQUET, duckDb);
      String difference =
          Reference.of(Query.parse(query.name(), query.sql()), duckDb).difference(run());
      if (difference != null) {
        throw new IllegalStateException(query + " is wrong: " + difference);
      }
    }
  }

  @Benchmark
  public Answer run() throws SQLException {
    try (ResultSet rows = statement.executeQuery()) {
      return Answer.read(rows);
    }
  }

  @TearDown
  public void close() throws SQLException {
    slotwise.close();
  }
}
