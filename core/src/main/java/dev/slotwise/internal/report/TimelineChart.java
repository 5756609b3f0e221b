package dev.slotwise.internal.report;

import dev.slotwise.exec.stats.Timeline;
import dev.slotwise.internal.explain.Quantities;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Two panels on one time axis, since there are far more units than slots. */
final class TimelineChart {
  private static final int LEFT = 52;
  private static final int WIDTH = 1050;
  private static final int TICKS = 5;

  private record Panel(int top, int height, double most) {
    double y(double value) {
      return top + height * (1 - Math.min(1, value / most));
    }
  }

  private final List<Timeline.Sample> samples;
  private final int slots;
  private final long endNanos;
  private final Markup page;

  TimelineChart(Timeline timeline, Markup page) {
    this.samples = timeline.samples();
    this.slots = timeline.slots();
    this.endNanos = Math.max(1, samples.get(samples.size() - 1).elapsedNanos());
    this.page = page;
  }

  void draw() {
    long most =
        samples.stream()
            .mapToLong(sample -> Math.max(sample.pendingUnits(), sample.completedUnits()))
            .max()
            .orElse(1);
    Panel units = new Panel(10, 110, (double) Math.max(1, most));
    Panel busy = new Panel(142, 56, slots);
    page.add(
        "<svg role=\"img\" aria-label=\"Units of work over time\" viewBox=\"0 0 {} 222\">\n",
        LEFT + WIDTH + 30);
    axes(units);
    axes(busy);
    for (int tick = 0; tick <= TICKS; tick++) {
      page.add(
          "<text class=\"muted middle\" x=\"{}\" y=\"216\">{}</text>",
          x(endNanos / TICKS * tick),
          Quantities.time(endNanos / TICKS * tick));
    }
    line("pending", units, sample -> (double) sample.pendingUnits());
    line("completed", units, sample -> (double) sample.completedUnits());
    area("active", busy, index -> samples.get(index).activeUnits());
    area("used", busy, this::slotsUsed);
    page.add(
        """
        </svg><p class="legend"><span><i class="wait"></i>pending units</span>
        <span><i class="write"></i>completed units</span><span><i class="compute pale"></i>active units, at their peak</span>
        <span><i class="compute"></i>slots in use, on average, of the engine's {}</span></p>
        """,
        slots);
  }

  private double slotsUsed(int index) {
    Timeline.Sample now = samples.get(index);
    long slotNanos = index == 0 ? 0 : samples.get(index - 1).slotNanos();
    long elapsed = index == 0 ? 0 : samples.get(index - 1).elapsedNanos();
    return (double) (now.slotNanos() - slotNanos) / Math.max(1, now.elapsedNanos() - elapsed);
  }

  private void axes(Panel panel) {
    for (double value : new double[] {0, panel.most}) {
      page.add(
          "<path class=\"grid\" d=\"M{} {}h{}\"/><text class=\"muted end\" x=\"{}\" y=\"{}\">{}</text>\n",
          LEFT,
          panel.y(value),
          WIDTH,
          LEFT - 6,
          panel.y(value) + 4,
          Quantities.brief(value));
    }
  }

  private void line(String style, Panel panel, ToDoubleFunction<Timeline.Sample> value) {
    page.add("<polyline class=\"{}\" points=\"", style);
    for (Timeline.Sample sample : samples) {
      page.add("{},{} ", x(sample.elapsedNanos()), panel.y(value.applyAsDouble(sample)));
    }
    page.add("\"/>\n");
  }

  /** A sample's value holds for the time since the sample before it. */
  private void area(String style, Panel panel, IntToDoubleFunction value) {
    page.add("<path class=\"{}\" d=\"M{} {}", style, LEFT, panel.y(0));
    for (int index = 0; index < samples.size(); index++) {
      page.add("V{}H{}", panel.y(value.applyAsDouble(index)), x(samples.get(index).elapsedNanos()));
    }
    page.add("V{}Z\"/>\n", panel.y(0));
  }

  private double x(long nanos) {
    return LEFT + (double) WIDTH * nanos / endNanos;
  }
}
