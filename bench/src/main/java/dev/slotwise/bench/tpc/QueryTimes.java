package dev.slotwise.bench.tpc;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One query's times in milliseconds, which mean nothing if it has a failure. */
record QueryTimes(String query, Pair first, Pair warm, @Nullable String failure)
    implements Serializable {
  /** Slotwise's time and DuckDB's. */
  record Pair(double slotwise, double duckDb) implements Serializable {
    static Pair each(List<Pair> pairs, ToDoubleFunction<double[]> summary) {
      return new Pair(
          summary.applyAsDouble(pairs.stream().mapToDouble(Pair::slotwise).toArray()),
          summary.applyAsDouble(pairs.stream().mapToDouble(Pair::duckDb).toArray()));
    }

    static Pair median(List<Pair> pairs) {
      return each(
          pairs,
          times -> {
            Arrays.sort(times);
            return (times[(times.length - 1) / 2] + times[times.length / 2]) / 2;
          });
    }

    static Pair geometricMean(List<Pair> pairs) {
      return each(
          pairs, times -> Math.exp(Arrays.stream(times).map(Math::log).sum() / times.length));
    }

    String columns() {
      return String.format(Locale.ROOT, "%10.1f %9.1f %6.2f", slotwise, duckDb, slotwise / duckDb);
    }
  }
}
