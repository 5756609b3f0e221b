package dev.slotwise.exec.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.Interpreter;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.plan.AggregateCall;
import dev.slotwise.exec.plan.Sink;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.plan.Step;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.type.Type;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An executor for hand-made plans, which checks after each job that no byte or file is left. */
final class Rig implements AutoCloseable {
  final MemoryArbiter memory;
  final SpillSpace disk;
  final Executor executor;
  ExecutionStatistics last;

  private final Path directory;

  Rig(int slots, boolean forceSpill) {
    this(slots, forceSpill, 1L << 30, -1);
  }

  Rig(int slots, boolean forceSpill, long memoryLimit, long spillLimit) {
    try {
      directory = Files.createTempDirectory("rig");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    memory = new MemoryArbiter(memoryLimit);
    disk = new SpillSpace(directory, spillLimit);
    executor =
        new Executor(
            slots,
            memory,
            disk,
            forceSpill ? Budgets.forcingSpills() : Budgets.of(memoryLimit, slots));
  }

  /** Builds a plan a stage at a time. A stage's id is also that of the shuffle that it writes. */
  static final class Plan {
    final List<Stage> stages = new ArrayList<>();
    final List<Table> tables = new ArrayList<>();

    Source.TableScan scan(ShiftingTable table, Expr filter) {
      tables.add(table);
      return new Source.TableScan(
          tables.size() - 1,
          "t",
          IntStream.range(0, table.types.size()).boxed().toList(),
          table.fields(),
          filter,
          List.of());
    }

    static Source series(long rows) {
      return new Source.Series(number(1), number(rows), number(1));
    }

    int shuffle(Source source, List<Type> types, List<Integer> keys, Step... steps) {
      add(source, types, new Sink.ToShuffle(stages.size(), keys), steps);
      return stages.size() - 1;
    }

    Plan result(Source source, List<Type> types, Step... steps) {
      add(source, types, new Sink.ToResult(), steps);
      return this;
    }

    /** Partial aggregation after {@code steps}, and the source that merges it. */
    Source aggregate(
        Source source,
        List<Type> types,
        List<Integer> keys,
        List<AggregateCall> calls,
        Step... steps) {
      Step[] all = Arrays.copyOf(steps, steps.length + 1);
      all[steps.length] = new Step.PartialAggregate(keys, calls);
      int partial = shuffle(source, types, IntStream.range(0, keys.size()).boxed().toList(), all);
      return new Source.MergeAggregate(
          partial,
          keys.size(),
          IntStream.range(0, calls.size())
              .mapToObj(i -> calls.get(i).merge(keys.size() + i))
              .toList());
    }

    List<Type> lastTypes() {
      return stages.get(stages.size() - 1).outputTypes();
    }

    private void add(Source source, List<Type> input, Sink sink, Step... steps) {
      List<Type> types = input;
      for (Step step : steps) {
        types = step.outputTypes(types);
      }
      stages.add(
          new Stage(
              stages.size(),
              source,
              List.of(steps),
              sink,
              Collections.nCopies(steps.length + 1, 1000.0),
              types));
    }
  }

  static Expr number(long value) {
    return new Expr.Literal(value, Type.INT64);
  }

  Execution start(String project, Plan plan) {
    return executor.start(
        new JobRequest(
            Demand.of(project),
            new StagedPlan(plan.stages, List.of()),
            plan.tables,
            List.of(),
            ZoneOffset.UTC,
            Instant.EPOCH,
            null));
  }

  static List<List<Object>> drain(Execution execution) {
    List<List<Object>> rows = new ArrayList<>();
    for (BlockPage next = execution.next(); next != null; next = execution.next()) {
      try (BlockPage page = next) {
        IntStream.range(0, page.count()).mapToObj(page.copyToHeap()::row).forEach(rows::add);
      }
    }
    return rows;
  }

  List<List<Object>> run(Plan plan) {
    try (Execution execution = start("default", plan)) {
      List<List<Object>> rows = drain(execution);
      last = execution.statistics();
      return rows;
    } finally {
      assertNothingLeft();
    }
  }

  void assertNothingLeft() {
    assertThat(memory.usedBytes()).as("memory left").isZero();
    assertThat(disk.bytesOnDisk()).as("spill left").isZero();
  }

  /** The notes of the last job's stages. */
  String notes() {
    return last.stages().stream()
        .flatMap(stage -> stage.notes().stream())
        .collect(Collectors.joining("\n"));
  }

  /** An expression's value for a row, by the interpreter. */
  Object evaluate(Expr expr, List<Object> row) {
    try (MemoryAccount account = memory.newAccount("model");
        Arena arena = new Arena(account)) {
      return Interpreter.evaluate(
          expr, row, new FunctionContext(arena, ZoneOffset.UTC, Instant.EPOCH));
    }
  }

  @Override
  public void close() {
    executor.close();
    disk.close();
    memory.close();
    try {
      Files.delete(directory);
    } catch (IOException e) {
      throw new UncheckedIOException("spill files were left", e);
    }
  }
}
