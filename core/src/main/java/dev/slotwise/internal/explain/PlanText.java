package dev.slotwise.internal.explain;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.Stage;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Lays a plan out in 100 columns: each stage's steps on the left, their row counts on the right.
 */
public final class PlanText {
  private static final int WIDTH = 100;
  private static final int KIND_WIDTH = 12;
  private static final int COUNT_WIDTH = 12;

  /** Row counts from here on do not fit their column in full. */
  private static final double LEAST_ABBREVIATED = 1e9;

  private final StagedPlan plan;
  private final List<Long> tableRows;
  private final StageSteps steps;
  private final int textWidth;
  private final List<String> lines = new ArrayList<>();

  private PlanText(StagedPlan plan, List<Long> tableRows, String destination, int counts) {
    this.plan = plan;
    this.tableRows = tableRows;
    this.steps = new StageSteps(plan, destination);
    this.textWidth = WIDTH - counts * COUNT_WIDTH;
  }

  /** The text of EXPLAIN. */
  public static String planned(StagedPlan plan, List<Long> tableRows, String destination) {
    PlanText text = new PlanText(plan, tableRows, destination, 1);
    for (Stage stage : plan.stages()) {
      text.line(text.title(stage), "est. rows");
      for (ShownStep step : text.steps.describe(stage)) {
        text.step(step, text.estimate(stage, step));
      }
      text.lines.add("");
    }
    text.lines.add(
        "Nothing was run. EXPLAIN ANALYZE runs the statement and adds what it measured.");
    return String.join("\n", text.lines);
  }

  static String analyzed(Measurements job) {
    ExecutionStatistics run = job.execution();
    PlanText text = new PlanText(run.plan(), job.tableRows(), job.destination(), 2);
    long origin =
        run.stages().stream()
            .mapToLong(StageStatistics::startMillis)
            .filter(start -> start > 0)
            .min()
            .orElse(0);
    for (int i = 0; i < run.stages().size(); i++) {
      Stage stage = run.plan().stages().get(i);
      StageStatistics measured = run.stages().get(i);
      boolean complete = measured.state() == StageStatistics.State.COMPLETE;
      text.line(text.title(stage) + (complete ? "" : " " + measured.state()), "est. rows", "rows");
      for (ShownStep step : text.steps.describe(stage)) {
        text.step(step, text.estimate(stage, step), actual(measured, step));
      }
      if (measured.state() != StageStatistics.State.PENDING) {
        text.measurements(measured, run.slotNanos(), origin);
      }
      text.lines.add("");
    }
    text.lines.add(
        "Elapsed %s (planning %s), slot time %s, peak memory %s, spilled %s"
            .formatted(
                time(job.elapsedNanos()),
                time(job.planningNanos()),
                time(run.slotNanos()),
                ByteSize.format(run.peakMemoryBytes()),
                ByteSize.format(run.spilledBytes())));
    return String.join("\n", text.lines);
  }

  private String title(Stage stage) {
    List<String> inputs = plan.inputsOf(stage).stream().map(StageNames::label).toList();
    String after = inputs.size() > 8 ? inputs.size() + " stages" : String.join(", ", inputs);
    return StageNames.of(stage) + (inputs.isEmpty() ? "" : " (after " + after + ")");
  }

  private void step(ShownStep step, String... counts) {
    boolean first = true;
    for (String substep : step.substeps()) {
      for (String part : wrap(substep, textWidth - KIND_WIDTH)) {
        if (first) {
          line(padded("  " + step.kind(), KIND_WIDTH) + part, counts);
        } else {
          lines.add(" ".repeat(KIND_WIDTH) + part);
        }
        first = false;
      }
    }
  }

  /** {@code origin} is when the job's first stage started. */
  private void measurements(StageStatistics stage, long jobSlotNanos, long origin) {
    String end = stage.endMillis() == 0 ? "" : " to " + (stage.endMillis() - origin);
    String share =
        jobSlotNanos == 0
            ? ""
            : " (" + Math.round(100.0 * stage.slotNanos() / jobSlotNanos) + "% of the job)";
    remark(
        "slot time",
        "%s%s, %s, %d of %s done, from %d%s ms"
            .formatted(
                time(stage.slotNanos()),
                share,
                plural(stage.workers(), "worker"),
                stage.completedParallelInputs(),
                plural(stage.parallelInputs(), "input"),
                stage.startMillis() - origin,
                end));
    remark(
        "avg/max",
        "wait %s, read %s, compute %s, write %s"
            .formatted(
                timing(stage.waiting()),
                timing(stage.reading()),
                timing(stage.computing()),
                timing(stage.writing())));
    if (stage.shuffleOutputBytes() > 0 || stage.shuffleOutputBytesSpilled() > 0) {
      remark(
          "shuffle",
          "%s written, %s spilled"
              .formatted(
                  ByteSize.format(stage.shuffleOutputBytes()),
                  ByteSize.format(stage.shuffleOutputBytesSpilled())));
    }
    stage.notes().forEach(note -> remark("note", note));
  }

  private void remark(String label, String text) {
    String margin = "  " + label;
    for (String part : wrap(text, WIDTH - KIND_WIDTH)) {
      lines.add(padded(margin, KIND_WIDTH) + part);
      margin = "";
    }
  }

  private void line(String text, String... counts) {
    StringBuilder line = new StringBuilder(padded(text, textWidth));
    for (String count : counts) {
      line.append(" ".repeat(Math.max(1, COUNT_WIDTH - count.length()))).append(count);
    }
    lines.add(line.toString().stripTrailing());
  }

  private String estimate(Stage stage, ShownStep step) {
    List<Double> estimates = stage.estimatedRows();
    if (step.rows() == ShownStep.RECORDS_READ) {
      return count(estimatedInput(stage.source()));
    }
    int index = step.rows() == ShownStep.RECORDS_WRITTEN ? estimates.size() - 1 : step.rows();
    return index >= 0 && index < estimates.size() ? count(estimates.get(index)) : "";
  }

  private double estimatedInput(Source source) {
    if (source instanceof Source.TableScan scan) {
      return tableRows.get(scan.table()).doubleValue();
    }
    // Any further shuffles hold rows of these again, divided for skew.
    List<Integer> shuffles =
        source.shuffles().subList(0, source instanceof Source.PartitionedJoin ? 2 : 1);
    return plan.stages().stream()
        .filter(writer -> shuffles.contains(writer.outputShuffle()))
        .mapToDouble(writer -> writer.estimatedRows().get(writer.steps().size()))
        .sum();
  }

  private static String actual(StageStatistics stage, ShownStep step) {
    if (stage.state() == StageStatistics.State.PENDING) {
      return "";
    }
    return switch (step.rows()) {
      case ShownStep.RECORDS_READ -> count((double) stage.recordsRead());
      case ShownStep.RECORDS_WRITTEN -> count((double) stage.recordsWritten());
      default ->
          step.rows() < stage.stepRows().size()
              ? count(stage.stepRows().get(step.rows()).doubleValue())
              : "";
    };
  }

  private static String count(double rows) {
    return rows < LEAST_ABBREVIATED
        ? String.format(Locale.ROOT, "%,d", Math.round(rows))
        : String.format(Locale.ROOT, "%.3e", rows).replace("e+0", "e").replace("e+", "e");
  }

  private static String time(long nanos) {
    return scaled(nanos, nanos) + unit(nanos);
  }

  private static String timing(StageStatistics.Timing timing) {
    long max = timing.maxNanos();
    return scaled(timing.averageNanos(), max) + "/" + time(max);
  }

  /** A time in the unit that suits {@code largest}. */
  private static String scaled(long nanos, long largest) {
    return inSeconds(largest)
        ? String.format(Locale.ROOT, "%.2f", nanos / 1e9)
        : String.format(Locale.ROOT, "%.1f", nanos / 1e6);
  }

  private static String unit(long nanos) {
    return inSeconds(nanos) ? " s" : " ms";
  }

  private static boolean inSeconds(long nanos) {
    return nanos >= 1_000_000_000;
  }

  private static String plural(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  /** Breaks each line of a text to a width, and indents what follows a break. */
  private static List<String> wrap(String text, int width) {
    List<String> parts = new ArrayList<>();
    for (String line : text.split("\n", -1)) {
      String hanging = text.contains("\n") ? "    " : "  ";
      String indent = "";
      int start = 0;
      while (indent.length() + line.length() - start > width) {
        int end = breakPoint(line, start, start + width - indent.length());
        parts.add(indent + line.substring(start, end));
        start = line.charAt(end) == ' ' ? end + 1 : end;
        indent = hanging;
      }
      parts.add(indent + line.substring(start));
    }
    return parts;
  }

  /** The best place to end a line: between conditions, else between items, else between words. */
  private static int breakPoint(String line, int start, int limit) {
    int earliest = start + (limit - start) / 3;
    for (String joint : List.of(" AND ", " WHEN ", " ELSE ", ", ", " ")) {
      int lead = joint.indexOf(' ');
      int at = line.lastIndexOf(joint, limit - lead) + lead;
      if (at > earliest) {
        return at;
      }
    }
    return Character.isLowSurrogate(line.charAt(limit)) ? limit - 1 : limit;
  }
}
