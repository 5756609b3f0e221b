package dev.slotwise.internal.report;

import static dev.slotwise.internal.explain.Quantities.count;
import static dev.slotwise.internal.explain.Quantities.time;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.internal.explain.Activity;
import dev.slotwise.internal.explain.Insight;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.Quantities;
import dev.slotwise.internal.explain.ShownStage;
import dev.slotwise.internal.explain.ShownStep;

/** One line of bars for each stage, which opens to show its steps. */
final class StageTable {
  private final Findings findings;
  private final Markup page;
  private final long longestNanos;
  private final long startMillis;
  private final long endMillis;

  StageTable(Findings findings, Markup page) {
    this.findings = findings;
    this.page = page;
    Measurements job = findings.job();
    this.longestNanos = job.longestNanos();
    this.startMillis = job.startMillis();
    this.endMillis =
        job.isDone()
            ? job.endMillis()
            : job.facts().creationMillis() + Quantities.millis(job.elapsedNanos());
  }

  void write() {
    if (!findings.isDryRun()) {
      page.add(
          "<div class=\"line head\"><span>Stage</span><span class=\"number\">Rows in &rarr; out</span><span class=\"number\">Slot time</span><span>When it ran</span>");
      for (Activity activity : Activity.values()) {
        page.add("<span class=\"activity\">{}</span>", activity.label());
      }
      page.add("</div>\n");
    }
    ShownStage focus = findings.focus();
    for (ShownStage stage : findings.stages()) {
      boolean open = findings.isDryRun() || stage.equals(focus);
      page.add("<details class=\"{}\"{}>", findings.tone(stage), open ? " open" : "");
      summary(stage);
      page.add("<div class=\"steps\" id=\"s{}\">", stage.id());
      steps(stage);
      if (stage.hasStarted()) {
        remarks(stage);
      }
      page.add("</div></details>\n");
    }
    if (!findings.isDryRun()) {
      page.add(
          "<p class=\"legend\">A solid bar is the average worker and a pale one the slowest, all on one scale of {}. Click a stage for its steps.</p>\n",
          time(longestNanos));
    }
  }

  private void summary(ShownStage stage) {
    StageStatistics counters = stage.counters();
    page.add("<summary class=\"line\"><span class=\"title\"><b>{}</b>", stage.name());
    findings.tags(stage).forEach(tag -> page.add(" <em>{}</em>", tag));
    page.add(
        " <small>{}</small></span><span class=\"number\">{}</span>",
        Markup.tail(stage.subject(), 30),
        findings.flow(stage));
    if (stage.hasStarted()) {
      long from = counters.startMillis() == 0 ? endMillis : counters.startMillis();
      long to = counters.endMillis() == 0 ? endMillis : counters.endMillis();
      page.add(
          "<span class=\"number\">{} <small class=\"share\">{}%</small></span><span class=\"bar\" title=\"from {} to {} ms\"><i class=\"when\" style=\"left:{}%;width:{}%\"></i></span>",
          time(counters.slotNanos()),
          Math.round(findings.slotShare(stage)),
          from - startMillis,
          to - startMillis,
          Math.min(99, Markup.percent(from - startMillis, endMillis - startMillis)),
          Markup.percent(to - from, endMillis - startMillis));
      for (Activity activity : Activity.values()) {
        StageStatistics.Timing timing = activity.of(counters);
        page.add(
            "<span class=\"bar\" title=\"{}, average/slowest: {}\"><i class=\"{} pale\" style=\"width:{}%\"></i><i class=\"{}\" style=\"width:{}%\"></i></span>",
            activity.label(),
            Quantities.timing(timing),
            activity.label(),
            Markup.percent(timing.maxNanos(), longestNanos),
            activity.label(),
            Markup.percent(timing.averageNanos(), longestNanos));
      }
    }
    page.add("</summary>\n");
  }

  private void steps(ShownStage stage) {
    page.add("<table><tr><th>Step</th><th></th><th class=\"number\">Estimate</th>");
    if (stage.hasStarted()) {
      page.add("<th class=\"number\">Rows</th><th class=\"number\">Time</th>");
    }
    page.add("</tr>\n");
    for (int index = 0; index < stage.steps().size(); index++) {
      ShownStep step = stage.steps().get(index);
      page.add(
          "<tr class=\"{}\"><th>{}</th><td><pre>\n{}</pre></td><td class=\"number muted\">{}</td>",
          stage.failedIn(step) ? "bad" : multiplies(stage, index) ? "warn" : "fine",
          step.kind(),
          String.join("\n", step.substeps()),
          count(stage.estimate(step)));
      if (stage.hasStarted()) {
        long nanos = stage.nanos(step);
        page.add(
            "<td class=\"number\">{}</td><td class=\"number\">{}</td>",
            count((double) stage.rows(step)),
            nanos < 0 ? "" : time(nanos));
      }
      page.add("</tr>\n");
    }
    page.add("</table>");
  }

  private boolean multiplies(ShownStage stage, int step) {
    return findings.about(stage).stream()
        .map(Insight::join)
        .anyMatch(join -> join != null && join.stepIndex() == step);
  }

  private void remarks(ShownStage stage) {
    StageStatistics counters = stage.counters();
    page.add(
        "<p class=\"muted\">{}, {} of {} done. {} handed on, {} spilled. Average/slowest worker: {}.</p>",
        Quantities.plural(counters.workers(), "worker"),
        count((double) counters.completedParallelInputs()),
        Quantities.plural(counters.parallelInputs(), "input"),
        ByteSize.format(counters.shuffleOutputBytes()),
        ByteSize.format(counters.shuffleOutputBytesSpilled()),
        stage.timings());
    counters.notes().forEach(note -> page.add("<p>{}</p>", note));
  }
}
