package dev.slotwise.cli.run;

import dev.slotwise.Job;
import dev.slotwise.JobStatistics;
import dev.slotwise.cli.print.TerminalText;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One line on a terminal's standard error that shows how far a slow job has come. */
final class ProgressBar implements AutoCloseable {
  private static final long DELAY_MILLIS = 500;
  private static final long INTERVAL_MILLIS = 200;
  private static final int CELLS = 20;

  private final PrintWriter err;
  private final Screen screen;
  private @Nullable ScheduledThreadPoolExecutor timer;
  private @Nullable ScheduledFuture<?> drawing;
  private @Nullable Job job;
  private int drawnWidth;

  ProgressBar(PrintWriter err, Screen screen) {
    this.err = err;
    this.screen = screen;
  }

  synchronized void watch(Job started) {
    if (screen.errorWidth() == 0) {
      return;
    }
    if (timer == null) {
      timer = new ScheduledThreadPoolExecutor(1, ProgressBar::daemon);
      timer.setRemoveOnCancelPolicy(true);
    }
    job = started;
    drawing =
        timer.scheduleWithFixedDelay(
            this::draw, DELAY_MILLIS, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Wipes the line. Nothing more is drawn for the job once this has returned. */
  synchronized void stop() {
    job = null;
    if (drawing != null) {
      drawing.cancel(false);
      drawing = null;
    }
    if (drawnWidth > 0) {
      // Two more for the ^C that the terminal echoes.
      show(" ".repeat(Math.min(drawnWidth + 2, screen.errorWidth() - 1)) + "\r");
      drawnWidth = 0;
    }
  }

  @Override
  public synchronized void close() {
    stop();
    if (timer != null) {
      timer.shutdown();
    }
  }

  private synchronized void draw() {
    if (job == null) {
      return;
    }
    int room = Math.max(1, screen.errorWidth() - 3);
    String line = TerminalText.cut(describe(job), room);
    drawnWidth = Math.min(room, Math.max(drawnWidth, line.length()));
    show(line + " ".repeat(drawnWidth - line.length()));
  }

  private String describe(Job job) {
    JobStatistics statistics = job.statistics();
    String time = String.format(Locale.ROOT, "%.1f s", statistics.elapsed().toMillis() / 1e3);
    if (statistics.state() == Job.State.PENDING) {
      return "Queued for " + time;
    }
    double share = Math.min(0.99, job.progress());
    int filled = (int) (share * CELLS);
    List<JobStatistics.Stage> stages = statistics.stages();
    long done = stages.stream().filter(stage -> stage.state() == Job.State.COMPLETE).count();
    return String.format(
        Locale.ROOT,
        "%s%s %2d%%  %s  stage %d of %d  %s rows read%s",
        "█".repeat(filled),
        "░".repeat(CELLS - filled),
        (int) (share * 100),
        time,
        Math.min(done + 1, stages.size()),
        stages.size(),
        brief(stages.stream().mapToLong(JobStatistics.Stage::recordsRead).sum()),
        statistics.spilledBytes() > 0 ? "  spilling" : "");
  }

  private static String brief(long count) {
    if (count < 1_000_000) {
      return String.format(Locale.ROOT, "%,d", count);
    }
    return count < 1_000_000_000
        ? String.format(Locale.ROOT, "%.1fM", count / 1e6)
        : String.format(Locale.ROOT, "%.1fB", count / 1e9);
  }

  private void show(String line) {
    err.print("\r" + line);
    err.flush();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "slotwise-progress");
    thread.setDaemon(true);
    return thread;
  }
}
