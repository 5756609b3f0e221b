package dev.slotwise.bench.changes;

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

/** A long run of {@link ChangeSequence}. */
@Command(
    name = "changes",
    description = "Compares random DML and transactions with DuckDB's, across reopening.")
public final class ChangesSuite implements Callable<Integer> {
  @Option(names = "--count", paramLabel = "N", description = "The seeds to run; 20 by default.")
  int count = 20;

  @Option(names = "--seed", paramLabel = "N", description = "The first seed.")
  int firstSeed;

  @Option(names = "--steps", paramLabel = "N", description = "The steps of a seed; 500 by default.")
  int steps = 500;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "The rows that each table starts with; 300,000 by default.")
  int rows = 300_000;

  @Override
  public Integer call() throws IOException, SQLException {
    if (count < 1 || steps < 1 || rows < 2) {
      throw new BadCall("--count and --steps must be at least 1, and --rows at least 2.");
    }
    int different = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      Path folder = Files.createTempDirectory("slotwise-changes");
      try (ChangeSequence sequence = new ChangeSequence(seed, rows, folder)) {
        different += agrees(sequence, seed) ? 0 : 1;
      } finally {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    }
    return different == 0 ? 0 : 1;
  }

  private boolean agrees(ChangeSequence sequence, int seed) {
    try {
      sequence.run(steps);
      System.out.printf("Seed %d: %,d statements agree.%n", seed, sequence.log().size());
      return true;
    } catch (SQLException | IllegalStateException e) {
      sequence.log().forEach(System.err::println);
      System.out.printf("Seed %d differs at statement %,d: %s%n", seed, sequence.log().size(), e);
      return false;
    }
  }
}
