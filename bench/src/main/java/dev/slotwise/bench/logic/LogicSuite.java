package dev.slotwise.bench.logic;

import dev.slotwise.bench.harness.BadCall;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs select1 to select5, and some files of each random group. */
@Command(name = "logic", description = "Runs SQLite's logic tests.")
public final class LogicSuite implements Callable<Integer> {
  @Option(names = "--seed", paramLabel = "N", description = "Chooses the files and the queries.")
  long seed;

  @Option(
      names = "--files",
      paramLabel = "N",
      description = "The files of each random group; 2 by default.")
  int files = 2;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "About how many queries of each file; all by default.")
  int count = Integer.MAX_VALUE;

  @Option(
      names = "--only",
      paramLabel = "TEXT",
      description = "Runs only the files with this in their names.")
  String only = "";

  @Override
  public Integer call() throws IOException, SQLException {
    if (files < 0 || count < 1) {
      throw new BadCall("--files cannot be negative, and --count must be at least 1.");
    }
    List<String> names = new ArrayList<>(LogicRun.SELECTS);
    names.addAll(new LogicRun(seed).randomFiles(files));
    names.removeIf(name -> !name.contains(only));
    if (names.isEmpty()) {
      throw new BadCall("No file has '" + only + "' in its name.");
    }
    int failures = 0;
    for (String name : names) {
      LogicRun run = new LogicRun(seed);
      run.run(name, count);
      run.failures.forEach(System.out::println);
      System.out.printf(
          "%s: %,d passed, %,d failed, with another meaning %s%n",
          name, run.passed, run.failures.size(), run.differences);
      failures += run.failures.size();
    }
    return failures == 0 ? 0 : 1;
  }
}
