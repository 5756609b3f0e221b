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
  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double geometricMean(double[] values) {
    return Math.exp(Arrays.stream(values).map(Math::log).sum() / values.length);
  }

  /** Slotwise's time and DuckDB's. */
  record Pair(double slotwise, double duckDb) implements Serializable {
    static Pair each(List<Pair> pairs, ToDoubleFunction<double[]> summary) {
      return new Pair(
          summary.applyAsDouble(pairs.stream().mapToDouble(Pair::slotwise).toArray()),
          summary.applyAsDouble(pairs.stream().mapToDouble(Pair::duckDb).toArray()));
    }

    static Pair median(List<Pair> pairs) {
      return each(pairs, QueryTimes::median);
    }

    static Pair geometricMean(List<Pair> pairs) {
      return each(pairs, QueryTimes::geometricMean);
    }

    String columns() {
      return String.format(Locale.ROOT, "%10.1f %9.1f %6.2f", slotwise, duckDb, slotwise / duckDb);
    }
  }
}
