package dev.slotwise.spark.task;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.table.Delegation;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One attempt at a task. It runs its stage, gives out its blocks, and then reports. */
public final class TaskRun implements AutoCloseable {
  /** Failures that are not the query's own, and that another attempt or machine may not meet. */
  private static final Set<SqlState> PASSING =
      EnumSet.of(
          SqlState.IO,
          SqlState.DISK_FULL,
          SqlState.OUT_OF_MEMORY,
          SqlState.CLOSED,
          SqlState.CANCELLED,
          SqlState.INTERNAL);

  private final int task;
  private final Fragment fragment;
  private final Executor executor;
  private final BooleanSupplier stopped;
  private final long start = System.nanoTime();
  private Counters counters;
  private List<String> warnings = List.of();
  private Report.@Nullable Failure failure;
  private @Nullable Serializable receipt;
  private @Nullable Packer packer;
  private @Nullable List<Block> handed;
  private List<byte[]> sample = List.of();
  private long ran;

  public TaskRun(int task, Fragment fragment, Executor executor, BooleanSupplier stopped) {
    this.task = task;
    this.fragment = fragment;
    this.executor = executor;
    this.stopped = stopped;
    this.counters = new Counters(fragment.stage());
  }

  /** Runs the stage into blocks. The arguments are those of {@link Fragment#run}. */
  public void shuffle(@Nullable Table table, Map<Integer, Feed> feeds, Outlet.Shuffled outlet) {
    Packer rows = new Packer(executor, fragment, outlet.order());
    packer = rows;
    if (run(table, feeds, rows)) {
      sample = rows.sample(outlet.samples());
      if (rows.all().bytes() + rows.all().rows() <= outlet.handedBytes()) {
        List<Block> all = new ArrayList<>();
        for (Block block = rows.next(); block != null; block = rows.next()) {
          all.add(block);
        }
        handed = all;
      }
    }
  }

  /** Runs the stage into storage. */
  public void write(@Nullable Table table, Map<Integer, Feed> feeds, Delegation.Attempt attempt) {
    if (run(table, feeds, attempt.writer())) {
      receipt = attempt.finish();
    }
  }

  private boolean run(@Nullable Table table, Map<Integer, Feed> feeds, TableWriter writer) {
    Fragment.Outcome outcome = fragment.run(executor, table, feeds, writer, stopped);
    counters = outcome.counters();
    ran = System.nanoTime();
    if (table != null && fragment.stage().source() instanceof Source.TableScan scan) {
      warnings = List.copyOf(table.warnings(scan.columns()));
    }
    QueryException thrown = outcome.failure();
    if (thrown != null && PASSING.contains(thrown.state())) {
      throw thrown;
    }
    failure = thrown == null ? null : new Report.Failure(thrown.state(), thrown.getMessage());
    return thrown == null;
  }

  /** Whether {@link #next} has any block to give. */
  public boolean overflows() {
    return failure == null && packer != null && handed == null;
  }

  /** The rows that reached the sink. */
  public long rows() {
    return counters.recordsWritten();
  }

  /** The next block that is not handed over with the report, or null after the last. */
  public @Nullable Block next() {
    return overflows() ? requireNonNull(packer).next() : null;
  }

  /** Is called once. It covers the blocks that have been taken. */
  public Report report() {
    long now = System.nanoTime();
    counters.stepNanos[counters.stepRows.length] += now - ran;
    counters.writingNanos += now - ran;
    counters.slotNanos = now - start;
    Report.Output output =
        packer == null || failure != null ? null : packer.output(handed, sample, counters);
    return new Report(task, counters, output, receipt, warnings, failure);
  }

  @Override
  public void close() {
    if (packer != null) {
      packer.close();
      packer = null;
    }
  }
}
