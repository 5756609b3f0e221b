package dev.slotwise.spark.job;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.PartitionGroups;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Type;
import dev.slotwise.spark.task.Block;
import dev.slotwise.spark.task.Blocks;
import dev.slotwise.spark.task.Feed;
import dev.slotwise.spark.task.Fragment;
import dev.slotwise.spark.task.Outlet;
import dev.slotwise.spark.task.Report;
import dev.slotwise.spark.wire.Intake;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows of a job's last stages to the caller, to storage through the tasks themselves, or
 * to a writer that only the driver has. Safe across threads.
 */
final class Delivery implements AutoCloseable {
  /** What one task fetches for the driver, and how many do so at once. */
  private static final long PIECE_BYTES = 8 << 20;

  private static final int PIECES = 4;

  private final Run run;
  private final AtomicLong produced;
  private final @Nullable TableWriter writer;
  private final @Nullable Delegation delegation;

  /** The reports of the tasks that wrote, by their stage's id. */
  private final Map<Integer, List<Report>> written = new ConcurrentSkipListMap<>();

  Delivery(Run run, AtomicLong produced) {
    this.run = run;
    this.produced = produced;
    this.writer = run.job.request().writer();
    this.delegation = writer == null ? null : writer.delegate();
  }

  /** Runs a last stage. One wave of tasks works while the rows of the one before are read. */
  void deliver(Launcher launcher, Ledger.Entry entry, IntFunction<Outlet> outlet) {
    if (delegation != null) {
      Outlet storage = new Outlet.Written(delegation.order());
      List<Report> reports = new ArrayList<>();
      launcher.perform(
          () -> {
            while (launcher.hasMore()) {
              reports.addAll(launcher.next(Long.MAX_VALUE, unused -> storage).reports());
            }
          });
      written.put(entry.stage().id(), reports);
      return;
    }
    launcher.perform(
        () -> {
          Launcher.Flight flight = launcher.next(run.dispatch.cores(), outlet);
          while (flight != null) {
            Exchange.Wave wave = flight.await();
            flight = launcher.hasMore() ? launcher.next(run.dispatch.cores(), outlet) : null;
            drain(wave, entry);
            if (wave.shuffle() != null) {
              run.dispatch.release(wave.shuffle());
            }
          }
        });
  }

  private void drain(Exchange.Wave wave, Ledger.Entry entry) {
    List<byte[]> handed = new ArrayList<>();
    for (int task = 0; task < wave.tasks().size(); task++) {
      List<Block> blocks = wave.tasks().get(task).handed();
      if (blocks != null) {
        blocks.forEach(block -> handed.add(block.bytes()));
        continue;
      }
      take(handed, entry);
      handed.clear();
      List<Intake> pieces = pieces(wave, task, entry.stage().outputTypes());
      for (int first = 0; first < pieces.size(); first += PIECES) {
        List<Intake> some =
            List.copyOf(pieces.subList(first, Math.min(pieces.size(), first + PIECES)));
        take(run.await(run.dispatch.collect("the result", some)), entry);
      }
    }
    take(handed, entry);
  }

  /** A task's partitions hold its rows in their order. */
  private static List<Intake> pieces(Exchange.Wave wave, int task, List<Type> types) {
    Report.Output output = wave.tasks().get(task);
    return PartitionGroups.of(
            Shuffle.PARTITIONS,
            (from, to) -> Arrays.stream(output.bytes(), from, to).sum() <= PIECE_BYTES)
        .stream()
        .map(
            group ->
                new Intake(
                    types,
                    Arrays.stream(output.rows(), group.from(), group.to()).sum(),
                    List.of(
                        new Intake.Fetched(
                            requireNonNull(wave.shuffle()),
                            task,
                            task + 1,
                            group.from(),
                            group.to()))))
        .filter(intake -> intake.rows() > 0)
        .toList();
  }

  private void take(List<byte[]> blocks, Ledger.Entry entry) {
    if (blocks.isEmpty()) {
      return;
    }
    run.commitToRows();
    if (writer != null) {
      write(blocks, entry, writer);
      return;
    }
    List<Type> types = entry.stage().outputTypes();
    try (Blocks rows = new Blocks(blocks.iterator(), types, run.job.environment().account())) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        run.job.deliver(batch, types, produced::addAndGet);
      }
    }
  }

  private void write(List<byte[]> blocks, Ledger.Entry entry, TableWriter target) {
    Stage last = entry.stage();
    Stage stage = last.from(last.steps().size(), last.id(), new Source.Read(0));
    Feed feed =
        new Feed(stage.outputTypes(), (long) blocks.size() * Batch.CAPACITY, blocks.iterator());
    long start = System.nanoTime();
    Fragment.Outcome outcome =
        Fragment.of(stage, run.job.request())
            .run(run.job.executor(), null, Map.of(0, feed), target, run::isStopped);
    outcome.counters().slotNanos = System.nanoTime() - start;
    entry.addOwn(outcome.counters(), false);
    if (outcome.failure() != null) {
      throw outcome.failure();
    }
    produced.addAndGet(outcome.counters().recordsWritten());
  }

  /** Gives the writer what one attempt at each task wrote, once all stages are complete. */
  void finish() {
    run.commitToRows();
    for (List<Report> reports : written.values()) {
      for (Report report : reports) {
        run.check();
        long rows = report.counters().recordsWritten();
        requireNonNull(delegation).accept(requireNonNull(report.receipt()), rows);
        produced.addAndGet(rows);
      }
    }
  }

  @Override
  public void close() {
    if (delegation != null) {
      delegation.close();
    }
  }
}
