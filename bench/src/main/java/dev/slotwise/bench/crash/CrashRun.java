package dev.slotwise.bench.crash;

import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import dev.slotwise.bench.harness.FreshJvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Kills one writer after another, and checks the database that each leaves. */
final class CrashRun {
  /** A writer is killed a random time after a random number of commits. */
  private static final int MOST_COMMITS = 16;

  private static final int MOST_MICROS = 100_000;

  /**
   * One writer in so many is killed before its first commit is due, and so perhaps as it opens the
   * folder.
   */
  private static final int EARLY = 10;

  private final Path folder;
  private final Random random;
  private long committed;
  private int unacknowledged;
  private long startMicros = MOST_MICROS;

  CrashRun(Path folder, long seed) {
    this.folder = folder;
    this.random = new Random(seed);
    try (Slotwise db = Ledger.open(folder)) {
      Ledger.create(db.session());
    }
  }

  long committed() {
    return committed;
  }

  /** The commits that were on disk though their writer did not live to say so. */
  int unacknowledged() {
    return unacknowledged;
  }

  /** Returns what is wrong after one more kill, or null. */
  @Nullable String killOne() throws IOException, InterruptedException {
    List<String> command =
        FreshJvm.command(Victim.class, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    command.addAll(List.of(folder.toString(), Long.toString(committed + 1)));
    Process writer =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    long acknowledged = committed;
    try (BufferedReader lines = writer.inputReader(StandardCharsets.US_ASCII)) {
      long start = System.nanoTime();
      int awaited = random.nextInt(EARLY) == 0 ? 0 : 1 + random.nextInt(MOST_COMMITS);
      while (acknowledged < committed + awaited && lines.readLine() != null) {
        if (acknowledged++ == committed) {
          startMicros = (System.nanoTime() - start) / 1000;
          if (canOpen()) {
            return "a second process opened the database";
          }
        }
      }
      TimeUnit.MICROSECONDS.sleep(random.nextLong(awaited == 0 ? startMicros : MOST_MICROS));
      if (!writer.isAlive()) {
        return "the writer ended by itself";
      }
      // Unlike the process's own method, this leaves what it printed to be read.
      writer.toHandle().destroyForcibly();
      writer.waitFor();
      acknowledged += lines.lines().count();
    } finally {
      writer.destroyForcibly().waitFor();
    }
    return check(acknowledged);
  }

  private boolean canOpen() {
    try {
      Ledger.open(folder).close();
      return true;
    } catch (SlotwiseException e) {
      if (!e.sqlState().equals("55006")) {
        throw e;
      }
      return false;
    }
  }

  private @Nullable String check(long acknowledged) {
    try (Slotwise db = Ledger.open(folder);
        Session session = db.session()) {
      committed = Ledger.lastCommit(session);
      if (committed != acknowledged && committed != acknowledged + 1) {
        return "commit %d was acknowledged, but the last is %d".formatted(acknowledged, committed);
      }
      unacknowledged += committed > acknowledged ? 1 : 0;
      return Ledger.difference(session, committed);
    }
  }
}
