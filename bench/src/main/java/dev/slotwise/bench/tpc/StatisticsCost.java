package dev.slotwise.bench.tpc;

import static dev.slotwise.bench.tpc.QueryTimes.median;

import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import dev.slotwise.exec.run.EngineMeter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Times each query with statistics and without, back to back in one JVM and in alternating order,
 * so that the compiled code, the caches and the machine's drift are the same for both.
 */
record StatisticsCost(
    TpcData data,
    TpcData.Mode mode,
    List<Query> queries,
    Map<String, String> settings,
    int warmUps,
    int runs)
    implements FreshJvm.Task<String> {
  @Override
  public String call() throws SQLException {
    double[][] with = new double[queries.size()][runs];
    double[][] without = new double[queries.size()][runs];
    try (Connection slotwise = Engines.slotwise(settings)) {
      data.define(mode, slotwise);
      for (int round = -warmUps; round < runs; round++) {
        for (int query = 0; query < queries.size(); query++) {
          boolean offFirst = (round + query) % 2 == 0;
          for (boolean off : new boolean[] {offFirst, !offFirst}) {
            System.setProperty(EngineMeter.NO_STATISTICS, Boolean.toString(off));
            long start = System.nanoTime();
            queries.get(query).run(slotwise);
            (off ? without : with)[query][Math.max(0, round)] = (System.nanoTime() - start) / 1e6;
          }
        }
      }
    }
    return table(with, without);
  }

  private String table(double[][] with, double[][] without) {
    StringBuilder text = new StringBuilder("query   with, ms  without, ms  median ratio\n");
    double[] logs = new double[queries.size()];
    for (int query = 0; query < logs.length; query++) {
      double[] on = with[query];
      double[] off = without[query];
      // Whichever runs second finds warmer caches, so a ratio spans two rounds of opposite order.
      double ratio =
          median(
              IntStream.range(0, runs - 1)
                  .mapToDouble(i -> (on[i] + on[i + 1]) / (off[i] + off[i + 1]))
                  .toArray());
      logs[query] = Math.log(ratio);
      text.append(
          String.format(
              Locale.ROOT,
              "%-5s %10.2f %12.2f %13.3f\n",
              queries.get(query).name(),
              median(on),
              median(off),
              ratio));
    }
    double mean = Arrays.stream(logs).average().orElse(0);
    double squares = Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum();
    double error = Math.sqrt(squares / Math.max(1, logs.length - 1) / logs.length);
    return text
        + String.format(
            Locale.ROOT,
            "Statistics cost %+.1f%% (geometric mean), with a standard error of %.1f%%.\n",
            100 * Math.expm1(mean),
            100 * error);
  }
}
