package dev.slotwise.internal.report;

import static dev.slotwise.internal.explain.Quantities.time;
import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.internal.explain.Failure;
import dev.slotwise.internal.explain.Insight;
import dev.slotwise.internal.explain.Insights;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.PlanText;
import dev.slotwise.internal.explain.Quantities;
import dev.slotwise.internal.explain.ShownStage;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Writes the page: the verdict first, then the stages, the timeline and the statement. */
public final class HtmlReport {
  private static final int MOST_INSIGHTS_OF_A_KIND = 3;

  private final Measurements job;
  private final Findings findings;
  private final Markup page = new Markup();

  private HtmlReport(Measurements job) {
    this.job = job;
    this.findings = Findings.of(job);
  }

  public static String of(Measurements job) {
    HtmlReport report = new HtmlReport(job);
    report.write();
    return report.page.toString();
  }

  private void write() {
    page.add(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{} - Slotwise</title>
        <style>
        """,
        job.facts().id());
    page.add(styles());
    page.add("</style></head><body><main>\n");
    header();
    totals();
    verdict();
    if (!findings.stages().isEmpty()) {
      page.add("<section id=\"graph\"><h2>Stage graph</h2>\n");
      new StageGraph(findings).draw(page);
      page.add("</section>\n<section id=\"stages\"><h2>Stages</h2>\n");
      new StageTable(findings, page).write();
      page.add("</section>\n");
    }
    if (job.execution().timeline().samples().size() > 1) {
      page.add("<section id=\"timeline\"><h2>Timeline</h2>\n");
      new TimelineChart(job.execution().timeline(), page).draw();
      page.add("</section>\n");
    }
    page.add(
        "<section><h2>Statement</h2><pre id=\"sql\">\n{}</pre></section>\n", job.facts().sql());
    if (findings.isDryRun()) {
      page.add("<p class=\"muted\">{}</p>\n", PlanText.NOTHING_RAN);
    }
    page.add("</main></body></html>\n");
  }

  private void header() {
    String state =
        switch (job.mode()) {
          case RUN -> job.state().name();
          case DRY_RUN -> "PLAN ONLY";
          case CACHED -> "FROM CACHE";
        };
    page.add(
        """
        <header><h1>{}</h1><span id="state" class="badge {}">{}</span>
        <span class="muted">project {}{} &middot; {}</span><a class="sql" href="#sql">{}</a></header>
        """,
        job.facts().id(),
        job.failure() != null ? "bad" : job.isDone() && !findings.isDryRun() ? "good" : "idle",
        state,
        job.facts().project(),
        job.reservation() != null
            ? ", reservation " + job.reservation()
            : job.warehouse() != null ? ", warehouse " + job.warehouse() : "",
        Instant.ofEpochSecond(job.facts().creationMillis() / 1000),
        job.facts().sql().substring(0, Math.min(job.facts().sql().length(), 200)));
  }

  private void totals() {
    ExecutionStatistics run = job.execution();
    page.add("<section id=\"totals\"><dl>");
    if (findings.isDryRun()) {
      total("Planning", time(job.planningNanos()));
      total("Stages", Integer.toString(run.stages().size()));
      total("Estimated bytes", ByteSize.format(job.bytesEstimated()));
      page.add("</dl></section>\n");
      return;
    }
    total("Elapsed", time(job.elapsedNanos()));
    total("Slot time", time(run.slotNanos()));
    total("Processed", ByteSize.format(job.bytesProcessed()));
    total("Billed", ByteSize.format(job.bytesBilled()));
    total("Peak memory", ByteSize.format(run.peakMemoryBytes()));
    total("Spilled", ByteSize.format(run.spilledBytes()));
    if (job.facts().destination() == null) {
      total("Rows returned", Quantities.brief((double) job.rowsReturned()));
    } else {
      total("Rows written", Quantities.brief((double) job.rowsWritten()));
    }
    page.add("</dl>");
    if (!run.stages().isEmpty()) {
      elapsed(run.timeline());
    }
    page.add("</section>\n");
  }

  private void total(String name, String value) {
    page.add("<div><dt>{}</dt><dd>{}</dd></div>", name, value);
  }

  private record Span(String style, String name, long nanos) {}

  private void elapsed(Timeline timeline) {
    List<Span> spans =
        Stream.of(
                new Span("plan", "planning", job.planningNanos()),
                new Span("queue", "queued", timeline.queuedNanos()),
                new Span("wait", "waiting for a slot", timeline.starvedNanos()),
                new Span("pause", "paused", timeline.pausedNanos()),
                new Span("compute", "running", timeline.runningNanos()))
            .filter(span -> span.nanos >= job.elapsedNanos() / 200)
            .toList();
    page.add("<div class=\"split\">");
    spans.forEach(
        span ->
            page.add(
                "<i class=\"{}\" style=\"flex:{}\"></i>",
                span.style,
                Markup.percent(span.nanos, job.elapsedNanos())));
    page.add("</div><p class=\"legend\">");
    spans.forEach(
        span ->
            page.add(
                "<span><i class=\"{}\"></i>{} {}</span>", span.style, span.name, time(span.nanos)));
    page.add("</p>");
  }

  private void verdict() {
    page.add("<div id=\"insights\">\n");
    Failure failure = job.failure();
    if (failure != null) {
      failure(failure);
    }
    for (Insight.Kind kind : Insight.Kind.values()) {
      List<Insight> found =
          findings.insights().stream().filter(insight -> insight.kind() == kind).toList();
      if (!found.isEmpty()) {
        insight(kind, found);
      }
    }
    String hotSpot = Insights.hotSpot(job, findings.stages());
    if (hotSpot != null && failure == null) {
      if (findings.insights().isEmpty()) {
        page.add(
            "<div class=\"finding good\"><h3>{}</h3><p>{}</p></div>\n",
            PlanText.NO_INSIGHT,
            hotSpot);
      } else {
        page.add("<p class=\"muted\">{}</p>\n", hotSpot);
      }
    }
    page.add("</div>\n");
  }

  private void failure(Failure failure) {
    List<ShownStage> stopped = Insights.stoppedIn(job, findings.stages());
    boolean cancelled = job.state() == StageStatistics.State.CANCELLED;
    page.add("<div class=\"finding bad\"><h3>{}", cancelled ? "It was cancelled" : "It failed");
    if (!stopped.isEmpty()) {
      page.add(" in <a href=\"#s{}\">{}</a>", stopped.get(0).id(), stopped.get(0).name());
      if (stopped.size() > 1) {
        page.add(" and {}", Quantities.plural(stopped.size() - 1L, "other stage"));
      }
    } else if (findings.stages().stream().noneMatch(ShownStage::hasStarted)) {
      page.add(" before any stage ran");
    }
    page.add(
        "</h3><pre>\n{}</pre><p class=\"muted\">SQLSTATE {}</p></div>\n",
        failure.message(),
        failure.state().code());
  }

  private void insight(Insight.Kind kind, List<Insight> found) {
    page.add("<div class=\"finding warn\"><h3>{}</h3>", kind.headline());
    for (Insight insight : found.subList(0, Math.min(found.size(), MOST_INSIGHTS_OF_A_KIND))) {
      page.add("<p>{}", insight.evidence());
      if (!insight.stages().isEmpty()) {
        page.add(" <a href=\"#s{}\">See its steps</a>", insight.stages().get(0));
      }
      page.add("</p>");
    }
    if (found.size() > MOST_INSIGHTS_OF_A_KIND) {
      page.add("<p>{} more are marked below.</p>", found.size() - MOST_INSIGHTS_OF_A_KIND);
    }
    page.add("<p class=\"muted\">{}</p></div>\n", kind.advice());
  }

  private static String styles() {
    try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
