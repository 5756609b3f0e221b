package dev.slotwise.internal.explain;

import static dev.slotwise.internal.explain.Quantities.count;
import static dev.slotwise.internal.explain.Quantities.percent;
import static dev.slotwise.internal.explain.Quantities.plural;
import static dev.slotwise.internal.explain.Quantities.time;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.stats.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Lays a plan out in 100 columns: each stage's steps on the left, their row counts on the right.
 */
public final class PlanText {
  private static final int WIDTH = 100;
  private static final int KIND_WIDTH = 12;
  private static final int COUNT_WIDTH = 12;

  private static final int TIMELINE_LINES = 8;
  private static final String TIMELINE_ROW = "%12s%12s%12s%12s%12s";

  public static final String NOTHING_RAN =
      "Nothing was run. EXPLAIN ANALYZE runs the statement and adds what it measured.";
  public static final String NO_INSIGHT =
      "No slot contention, no spilling, no skew, and no join that multiplies rows";

  private final Measurements job;
  private final List<ShownStage> stages;
  private final boolean dryRun;
  private final int textWidth;
  private final List<String> lines = new ArrayList<>();

  private PlanText(Measurements job) {
    this.job = job;
    this.stages = ShownStage.of(job);
    this.dryRun = job.mode() == Measurements.Mode.DRY_RUN;
    this.textWidth = WIDTH - (dryRun ? 1 : 2) * COUNT_WIDTH;
  }

  /** The text of EXPLAIN for a job that was only planned, and otherwise that of EXPLAIN ANALYZE. */
  public static String of(Measurements job) {
    PlanText text = new PlanText(job);
    text.stages.forEach(text::stage);
    if (text.dryRun) {
      text.lines.add(
          text.stages.isEmpty()
              ? "The statement has no stages."
              : "Estimated bytes processed: " + ByteSize.format(job.bytesEstimated()));
      text.lines.add(NOTHING_RAN);
    } else {
      text.timeline();
      text.totals();
      text.verdict();
    }
    return String.join("\n", text.lines);
  }

  private void stage(ShownStage stage) {
    if (dryRun) {
      line(title(stage), "est. rows");
    } else {
      line(title(stage), "est. rows", "rows");
    }
    for (ShownStep step : stage.steps()) {
      String estimate = count(stage.estimate(step));
      if (stage.hasStarted()) {
        step(step, estimate, count((double) stage.rows(step)));
      } else {
        step(step, estimate);
      }
    }
    if (stage.hasStarted()) {
      measurements(stage);
    }
    lines.add("");
  }

  private static String title(ShownStage stage) {
    List<String> inputs = stage.inputs().stream().map(StageNames::label).toList();
    String after = inputs.size() > 6 ? inputs.size() + " stages" : String.join(", ", inputs);
    StageStatistics.State state = stage.counters().state();
    return stage.name()
        + (inputs.isEmpty() ? "" : " (after " + after + ")")
        + (state == StageStatistics.State.COMPLETE ? "" : " " + state);
  }

  /** A few of the samples, evenly spaced. */
  private void timeline() {
    List<Timeline.Sample> samples = job.execution().timeline().samples();
    if (samples.isEmpty() || stages.isEmpty()) {
      return;
    }
    lines.add(
        padded("Timeline", KIND_WIDTH)
            + TIMELINE_ROW.formatted("elapsed", "slot time", "active", "pending", "completed"));
    long length = samples.get(samples.size() - 1).elapsedNanos() / TIMELINE_LINES + 1;
    Map<Long, List<Timeline.Sample>> spans =
        samples.stream()
            .collect(
                Collectors.groupingBy(
                    sample -> sample.elapsedNanos() / length, TreeMap::new, Collectors.toList()));
    for (List<Timeline.Sample> span : spans.values()) {
      Timeline.Sample last = span.get(span.size() - 1);
      lines.add(
          padded("", KIND_WIDTH)
              + TIMELINE_ROW.formatted(
                  time(last.elapsedNanos()),
                  time(last.slotNanos()),
                  span.stream().mapToInt(Timeline.Sample::activeUnits).max().orElse(0),
                  count((double) last.pendingUnits()),
                  count((double) last.completedUnits())));
    }
    lines.add("");
  }

  private void totals() {
    ExecutionStatistics run = job.execution();
    paragraph(
        "Elapsed %s (planning %s), slot time %s, peak memory %s, spilled %s"
            .formatted(
                time(job.elapsedNanos()),
                time(job.planningNanos()),
                time(run.slotNanos()),
                ByteSize.format(run.peakMemoryBytes()),
                ByteSize.format(run.spilledBytes())));
    if (job.mode() == Measurements.Mode.CACHED) {
      paragraph("The rows came from the result cache.");
    } else if (!stages.isEmpty()) {
      paragraph(
          "Processed %s, billed %s"
              .formatted(
                  ByteSize.format(job.bytesProcessed()), ByteSize.format(job.bytesBilled())));
    } else if (job.failure() == null) {
      paragraph("The statement needed no stages.");
    }
  }

  private void verdict() {
    Failure failure = job.failure();
    if (failure != null) {
      List<String> stopped =
          Insights.stoppedIn(job, stages).stream().map(ShownStage::name).toList();
      String place = stopped.isEmpty() ? "" : " in " + String.join(", ", stopped);
      paragraph(job.state() + place + " (" + failure.state().code() + "):");
      failure.message().lines().map(ExprText::printable).forEach(this::paragraph);
    }
    String hotSpot = Insights.hotSpot(job, stages);
    List<Insight> insights = Insights.of(job, stages);
    if (hotSpot != null && failure == null) {
      paragraph(hotSpot);
      if (insights.isEmpty()) {
        paragraph(NO_INSIGHT + ".");
      }
    }
    for (Insight insight : insights) {
      Insight.Kind kind = insight.kind();
      paragraph("! " + kind.headline() + ". " + insight.evidence() + " " + kind.advice());
    }
  }

  private void paragraph(String text) {
    lines.addAll(wrap(text, WIDTH));
  }

  private void step(ShownStep step, String... counts) {
    // A kind that is too long for its column has a line to itself.
    boolean first = step.kind().length() + 2 < KIND_WIDTH;
    if (!first) {
      line("  " + step.kind(), counts);
    }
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

  private void measurements(ShownStage shown) {
    StageStatistics stage = shown.counters();
    long origin = job.startMillis();
    String end = stage.endMillis() == 0 ? "" : " to " + Math.max(0, stage.endMillis() - origin);
    String share = " (" + percent(stage.slotNanos(), job.execution().slotNanos()) + " of the job)";
    remark(
        "slot time",
        "%s%s, %s, %d of %s done, from %d%s ms"
            .formatted(
                time(stage.slotNanos()),
                share,
                plural(stage.workers(), "worker"),
                stage.completedParallelInputs(),
                plural(stage.parallelInputs(), "input"),
                Math.max(0, stage.startMillis() - origin),
                end));
    remark("avg/max", shown.timings());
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
