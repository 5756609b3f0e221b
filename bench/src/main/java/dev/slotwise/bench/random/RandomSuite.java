package dev.slotwise.bench.random;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.slotwise.bench.harness.BadCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A long run of {@link Differential}. */
@Command(name = "random", description = "Compares the answers of random queries with DuckDB's.")
public final class RandomSuite implements Callable<Integer> {
  private static final int QUERIES_OF_A_SEED = 250;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "The queries to run; 50,000 by default.")
  int count = 50_000;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The first seed; each gives 250 queries.")
  int firstSeed;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "The rows of the largest table; 80 by default.")
  int rows = 80;

  @Override
  public Integer call() throws IOException, SQLException {
    if (count < 1 || rows < 1) {
      throw new BadCall("--count and --rows must be at least 1.");
    }
    int compared = 0;
    int different = 0;
    for (int done = 0; done < count; done += QUERIES_OF_A_SEED) {
      int seed = firstSeed + done / QUERIES_OF_A_SEED;
      int queries = Math.min(QUERIES_OF_A_SEED, count - done);
      Path folder = Files.createTempDirectory("slotwise-random");
      try {
        Differential.Outcome outcome = new Differential(seed, rows, queries).run(folder);
        outcome.differences().forEach(System.out::println);
        compared += outcome.compared();
        different += outcome.differences().size();
      } finally {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
      System.out.printf(
          "After seed %d: %,d compared, %,d different, %,d that DuckDB could not run.%n",
          seed, compared, different, done + queries - compared);
    }
    return different == 0 ? 0 : 1;
  }
}
