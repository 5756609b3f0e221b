package dev.slotwise.bench.latency;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import java.io.Serializable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Runs each query many times on both engines, a few dozen at a turn, and compares their answers.
 * DuckDB has no JIT to wait for, so it sits out the warm-up after the early runs.
 */
record LatencyRun(
    List<SmallQuery> queries, Map<String, String> settings, String folder, int warmUps, int runs)
    implements FreshJvm.Task<List<LatencyRun.Outcome>> {
  static final int EARLY_RUNS = 100;
  private static final int TURN = 50;

  /** The nanoseconds of each run, in order. */
  @SuppressWarnings("ArrayRecordComponent")
  record Outcome(String query, boolean prepared, long[] slotwise, long[] duckDb)
      implements Serializable {
    /** A quantile of some runs, in milliseconds. */
    static double quantile(long[] nanos, int from, int to, double share) {
      long[] sorted = Arrays.copyOfRange(nanos, from, to);
      Arrays.sort(sorted);
      return sorted[(int) (share * (sorted.length - 1))] / 1e6;
    }
  }

  private interface Call {
    Answer run(int value) throws SQLException;
  }

  private record Contest(Outcome outcome, Call slotwise, Call duckDb) {
    void takeTurn(int from, int to, boolean both) throws SQLException {
      List<Answer> ours = time(slotwise, outcome.slotwise, from, to);
      List<Answer> theirs = both ? time(duckDb, outcome.duckDb, from, to) : List.of();
      for (int i = 0; i < theirs.size(); i++) {
        if (!ours.get(i).equals(theirs.get(i))) {
          throw new SQLException(
              "WRONG: %s with %d gave %s, and DuckDB %s"
                  .formatted(
                      outcome.query, SmallQuery.value(from + i), ours.get(i), theirs.get(i)));
        }
      }
    }
  }

  @Override
  public List<Outcome> call() throws SQLException {
    try (Connection slotwise = Engines.slotwise(settings);
        Connection duckDb = Engines.duckDb(settings, Path.of(folder))) {
      for (String table : SmallQuery.TABLES) {
        Engines.execute(slotwise, table);
        Engines.execute(duckDb, table);
      }
      int all = warmUps + runs;
      List<Contest> contests = new ArrayList<>();
      for (boolean prepared : List.of(false, true)) {
        for (SmallQuery query : queries) {
          contests.add(
              new Contest(
                  new Outcome(query.name(), prepared, new long[all], new long[all]),
                  callOf(query, prepared, slotwise),
                  callOf(query, prepared, duckDb)));
        }
      }
      for (int run = 0; run < all; run += TURN) {
        for (Contest contest : contests) {
          contest.takeTurn(
              run, Math.min(all, run + TURN), run < EARLY_RUNS || run + TURN > warmUps);
        }
      }
      return contests.stream().map(Contest::outcome).toList();
    }
  }

  private static Call callOf(SmallQuery query, boolean prepared, Connection connection)
      throws SQLException {
    if (!prepared) {
      return value -> new Query(query.name(), List.of(), query.withLiteral(value)).run(connection);
    }
    PreparedStatement statement = connection.prepareStatement(query.sql());
    return value -> {
      statement.setLong(1, value);
      try (ResultSet result = statement.executeQuery()) {
        return Answer.read(result);
      }
    };
  }

  private static List<Answer> time(Call call, long[] nanos, int from, int to) throws SQLException {
    List<Answer> answers = new ArrayList<>();
    for (int run = from; run < to; run++) {
      long start = System.nanoTime();
      answers.add(call.run(SmallQuery.value(run)));
      nanos[run] = System.nanoTime() - start;
    }
    return answers;
  }
}
