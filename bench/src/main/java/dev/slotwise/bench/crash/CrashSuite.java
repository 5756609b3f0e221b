package dev.slotwise.bench.crash;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run crash}. */
@Command(
    name = "crash",
    description = "Kills a writer with SIGKILL at random moments, and checks its database.",
    sortOptions = false)
public final class CrashSuite implements Callable<Integer> {
  @Option(names = "--kills", paramLabel = "N", description = "How many times; 200 by default.")
  int kills = 200;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses the delays; 1 by default.")
  long seed = 1;

  CrashSuite() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("slotwise-crash-");
    CrashRun run = new CrashRun(folder, seed);
    for (int kill = 1; kill <= kills; kill++) {
      String wrong = run.killOne();
      if (wrong != null) {
        System.out.printf("WRONG after kill %d: %s. The database is in %s%n", kill, wrong, folder);
        return 1;
      }
    }
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    System.out.printf(
        "%d kills in %d commits: none lost, none partial, %d on disk before they were acknowledged%n",
        kills, run.committed(), run.unacknowledged());
    return 0;
  }
}
