package dev.slotwise.internal.explain;

import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.stats.StageStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A stage as every format shows it: its steps in words, beside what was estimated and counted. */
public final class ShownStage {
  private final Measurements job;
  private final int index;
  private final Stage stage;
  private final StageStatistics counters;
  private final List<ShownStep> steps;

  private ShownStage(Measurements job, int index, StageSteps describer) {
    this.job = job;
    this.index = index;
    this.stage = job.execution().plan().stages().get(index);
    this.counters = job.execution().stages().get(index);
    this.steps = describer.describe(stage);
  }

  /** A job's stages, each after its inputs. Scanned columns go by their names. */
  public static List<ShownStage> of(Measurements job) {
    return of(job, false);
  }

  /** With {@code numbered}, scanned columns are numbered too, as in BigQuery's own plans. */
  static List<ShownStage> of(Measurements job, boolean numbered) {
    StagedPlan plan = job.execution().plan();
    StageSteps describer = new StageSteps(plan, job.facts().destination(), numbered);
    List<ShownStage> stages = new ArrayList<>();
    for (int index = 0; index < plan.stages().size(); index++) {
      stages.add(new ShownStage(job, index, describer));
    }
    return stages;
  }

  public int id() {
    return stage.id();
  }

  public String name() {
    return StageNames.of(stage);
  }

  public StageStatistics counters() {
    return counters;
  }

  public List<ShownStep> steps() {
    return steps;
  }

  public boolean hasStarted() {
    return counters.state() != StageStatistics.State.PENDING;
  }

  /** The table or file that it reads, or else the kinds of its steps. */
  public String subject() {
    if (stage.source() instanceof Source.TableScan scan) {
      return ExprText.printable(scan.name());
    }
    if (stage.source() instanceof Source.Series) {
      return "generate_series";
    }
    return steps.stream()
        .map(step -> step.kind().toLowerCase(Locale.ROOT))
        .filter(kind -> steps.size() <= 2 || !(kind.equals("read") || kind.equals("write")))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  /** The stages that it waits for. */
  public List<Integer> inputs() {
    return job.execution().plan().inputsOf(stage);
  }

  /** Those whose rows it takes, and so not those whose keys only filter its scan. */
  public List<Integer> rowInputs() {
    Stage unfiltered =
        stage.source() instanceof Source.TableScan scan
            ? stage.withSource(scan.withJoinFilters(List.of()))
            : stage;
    return job.execution().plan().inputsOf(unfiltered);
  }

  /** The average and the slowest worker's time in each activity. */
  public String timings() {
    return Stream.of(Activity.values())
        .map(activity -> activity.label() + " " + Quantities.timing(activity.of(counters)))
        .collect(Collectors.joining(", "));
  }

  public long recordsRead() {
    return job.recordsRead(index);
  }

  public double estimatedOutput() {
    return stage.estimatedOutputRows();
  }

  /** The rows that the planner expects out of a step. */
  public double estimate(ShownStep step) {
    if (step.rows() == ShownStep.RECORDS_READ) {
      return estimatedInput();
    }
    return step.rows() == ShownStep.RECORDS_WRITTEN
        ? estimatedOutput()
        : stage.estimatedRows().get(step.rows());
  }

  /** The rows that came out of a step. The stage must have started. */
  public long rows(ShownStep step) {
    return switch (step.rows()) {
      case ShownStep.RECORDS_READ -> counters.recordsRead();
      case ShownStep.RECORDS_WRITTEN -> counters.recordsWritten();
      default -> counters.stepRows().get(step.rows());
    };
  }

  /**
   * The time that all workers spent in a step, or -1 if it is part of its neighbour's: a scan's
   * filter runs inside the read, and any other first step does its own reading.
   */
  public long nanos(ShownStep step) {
    boolean fused = steps.get(0).rows() == ShownStep.RECORDS_READ;
    int hidden = stage.source() instanceof Source.TableScan ? 0 : ShownStep.RECORDS_READ;
    return !hasStarted() || (fused && step.rows() == hidden)
        ? -1
        : counters.stepNanos().get(position(step));
  }

  public boolean failedIn(ShownStep step) {
    return counters.failedStep() == position(step);
  }

  Stage stage() {
    return stage;
  }

  private int position(ShownStep step) {
    return step.rows() == ShownStep.RECORDS_WRITTEN
        ? stage.steps().size() + 1
        : Math.max(0, step.rows());
  }

  private double estimatedInput() {
    Source source = stage.source();
    if (source instanceof Source.TableScan scan) {
      return (double) job.facts().scanned().get(scan.table()).rows();
    }
    // Any further shuffles hold rows of these again, divided for skew.
    List<Integer> shuffles =
        source.shuffles().subList(0, source instanceof Source.PartitionedJoin ? 2 : 1);
    return job.execution().plan().stages().stream()
        .filter(writer -> shuffles.contains(writer.outputShuffle()))
        .mapToDouble(Stage::estimatedOutputRows)
        .sum();
  }
}
