package dev.slotwise.bench.bandwidth;

import static java.util.Objects.requireNonNull;

import dev.slotwise.bench.answer.Answer;
import dev.slotwise.bench.answer.Query;
import dev.slotwise.bench.answer.Reference;
import dev.slotwise.bench.harness.Engines;
import dev.slotwise.bench.harness.FreshJvm;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;

/**
 * Sums an 8-byte column where a 4-byte one passes a test, which half of the rows do at random, so
 * that every cache line of both is read. A plain sum over as many bytes gives the bandwidth.
 */
record BandwidthRun(long rows, Map<String, String> settings, String directory)
    implements FreshJvm.Task<String> {
  private static final int BYTES_PER_ROW = 12;
  private static final int ROUNDS = 9;
  private static final int BLOCK_WORDS = 1 << 20;
  private static final String TABLE =
      "CREATE TABLE t AS SELECT CAST(MOD(MOD(x * 48271, 2147483647) * 1103515245, 2147483647) AS INTEGER) AS k,"
          + " 3000000000 + MOD(x * 16807, 2147483647) AS v FROM generate_series(1, %d) r(x)";
  private static final Query SUM = Query.parse("sum", "SELECT SUM(v) FROM t WHERE k < 1073741824");

  @Override
  public String call() throws SQLException, InterruptedException, ExecutionException {
    int threads = Integer.parseInt(requireNonNull(settings.get("slots")));
    long[][] blocks = new long[(int) (rows * BYTES_PER_ROW / 8 / BLOCK_WORDS) + 1][BLOCK_WORDS];
    // A host may keep equal pages once, and then they would be read from the cache.
    SplittableRandom random = new SplittableRandom(1);
    Arrays.stream(blocks).forEach(block -> Arrays.setAll(block, i -> random.nextLong()));
    long expected = Arrays.stream(blocks).flatMapToLong(Arrays::stream).sum();
    ForkJoinPool pool = new ForkJoinPool(threads);
    double[][] rates = new double[3][ROUNDS];
    try (Connection slotwise = Engines.slotwise(settings);
        Connection duckDb = Engines.duckDb(settings, Path.of(directory))) {
      Engines.execute(slotwise, TABLE.formatted(rows));
      Engines.execute(duckDb, TABLE.formatted(rows));
      Reference reference = Reference.of(SUM, duckDb);
      for (int round = 0; round < ROUNDS; round++) {
        long start = System.nanoTime();
        long total =
            pool.submit(() -> Arrays.stream(blocks).parallel().mapToLong(BandwidthRun::sum).sum())
                .get();
        rates[0][round] = 8.0 * BLOCK_WORDS * blocks.length / (System.nanoTime() - start);
        if (total != expected) {
          throw new SQLException("The plain sum is wrong");
        }
        rates[1][round] = rate(slotwise, reference);
        rates[2][round] = rate(duckDb, reference);
      }
    } finally {
      pool.shutdown();
    }
    Arrays.stream(rates).forEach(Arrays::sort);
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%,d rows of %d bytes on %d threads; medians of %d rounds%n",
                rows,
                BYTES_PER_ROW,
                threads,
                ROUNDS));
    List<String> names = List.of("plain sum", "Slotwise", "DuckDB");
    for (int i = 0; i < rates.length; i++) {
      double median = rates[i][ROUNDS / 2];
      text.append(
          String.format(
              Locale.ROOT,
              "%-10s %6.1f GB/s %4.0f%%%n",
              names.get(i),
              median,
              100 * median / rates[0][ROUNDS / 2]));
    }
    return text + "All answers agree with DuckDB.\n";
  }

  private double rate(Connection connection, Reference reference) throws SQLException {
    long start = System.nanoTime();
    Answer answer = SUM.run(connection);
    long nanos = System.nanoTime() - start;
    String difference = reference.difference(answer);
    if (difference != null) {
      throw new SQLException("The sum is wrong: " + difference);
    }
    return (double) rows * BYTES_PER_ROW / nanos;
  }

  /** Reads four places at once, which keeps more cache misses under way than one does. */
  private static long sum(long[] block) {
    int quarter = block.length / 4;
    long sum = 0;
    for (int i = 0; i < quarter; i++) {
      sum += (block[i] + block[i + quarter]) + (block[i + 2 * quarter] + block[i + 3 * quarter]);
    }
    return sum;
  }
}
