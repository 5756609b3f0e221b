package dev.slotwise.cli.run;

import dev.slotwise.Column;
import dev.slotwise.Cursor;
import dev.slotwise.Job;
import dev.slotwise.JobStatistics;
import dev.slotwise.Prepared;
import dev.slotwise.Result;
import dev.slotwise.Session;
import dev.slotwise.SlotwiseException;
import dev.slotwise.cli.print.Format;
import dev.slotwise.cli.print.Output;
import dev.slotwise.cli.print.Printer;
import dev.slotwise.cli.print.Room;
import dev.slotwise.cli.print.TerminalText;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements in turn: rows go to the output, and everything else to standard error. One thread
 * runs, and any may {@link #cancel}.
 */
public final class ScriptRunner implements AutoCloseable {
  private static final int QUOTED_CHARACTERS = 70;
  private static final String CANCELLED = "57014";

  private final Session session;
  private final Output out;
  private final PrintWriter err;
  private final Screen screen;
  private final ProgressBar progress;
  private Format format;
  private int mostRows = Room.ANY;
  private String advice = "--format records shows all.";
  private volatile boolean cancelled;
  private volatile @Nullable Job running;

  public ScriptRunner(
      Session session, Format format, OutputStream out, PrintWriter err, Screen screen) {
    this.session = session;
    this.format = format;
    this.err = err;
    this.screen = screen;
    this.progress = new ProgressBar(err, screen);
    this.out = new Output(out, progress::stop);
  }

  public void format(Format chosen) {
    format = chosen;
  }

  /** Shows at most this many rows of a result on a terminal. */
  public void mostRows(int rows) {
    mostRows = rows;
  }

  /** What to say, once, when something was left out to fit the terminal. */
  public void advise(String text) {
    advice = text;
  }

  /**
   * Stops the statement that runs, and keeps any other from starting until {@link #resume}. Returns
   * whether one was running.
   */
  public boolean cancel() {
    cancelled = true;
    Job job = running;
    if (job != null) {
      job.cancel();
    }
    return job != null;
  }

  public void resume() {
    cancelled = false;
  }

  /** Stops at the first statement that fails, reports it, and returns whether none did. */
  public boolean run(Script script) throws IOException {
    long count = script.start().statements();
    for (Iterator<Prepared> statements = session.script(script.text()).iterator();
        statements.hasNext();
        count++) {
      Prepared statement = statements.next();
      try {
        if (cancelled || !run(statement)) {
          reportCancelled();
          return false;
        }
      } catch (SlotwiseException e) {
        out.flush();
        if (cancelled && e.sqlState().equals(CANCELLED)) {
          reportCancelled();
        } else {
          report(e, script, statement, count > 0 || statements.hasNext() ? count + 1 : 0);
        }
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    progress.close();
  }

  /** Returns false if it was cancelled while its rows were printed. */
  private boolean run(Prepared statement) throws IOException {
    Job job = statement.submit();
    running = job;
    if (cancelled) {
      job.cancel();
    }
    progress.watch(job);
    try (Result result = job.result()) {
      List<Column> columns = result.columns();
      if (columns.isEmpty()) {
        progress.stop();
        summarize(job, written(statement, job.statistics()), List.of());
        return true;
      }
      Printer printer = format.printer(columns, out, room());
      long count = 0;
      for (Cursor cursor = result.cursor(); cursor.next(); count++) {
        if (cancelled) {
          return false;
        }
        printer.row(cursor);
      }
      printer.finish();
      out.flush();
      summarize(job, TerminalText.count(count, "row"), printer.omissions());
      return true;
    } finally {
      progress.stop();
      running = null;
    }
  }

  private Room room() {
    int width = screen.outputWidth();
    return width == 0 ? Room.UNLIMITED : new Room(width, mostRows, screen.isStyled());
  }

  private void summarize(Job job, String outcome, List<String> omissions) {
    job.warnings().forEach(warning -> tell("Warning: " + warning));
    if (!format.isForPeople()) {
      return;
    }
    String summary = outcome + " (" + seconds(job.statistics().elapsed()) + " s)";
    err.println(omissions.isEmpty() ? summary : summary + "; " + String.join(", ", omissions));
    if (!omissions.isEmpty() && !advice.isEmpty()) {
      err.println(advice);
      advice = "";
    }
  }

  private static String seconds(Duration time) {
    long millis = time.plusNanos(500_000).toMillis();
    return millis / 1000 + "." + Long.toString(1000 + millis % 1000).substring(1);
  }

  private static String written(Prepared statement, JobStatistics statistics) {
    String text = statement.toString();
    int end = 0;
    while (end < text.length() && Character.isLetter(text.charAt(end))) {
      end++;
    }
    String rows = TerminalText.count(statistics.rowsWritten(), "row");
    return switch (text.substring(0, end).toUpperCase(Locale.ROOT)) {
      case "UPDATE" -> rows + " updated";
      case "DELETE", "TRUNCATE" -> rows + " deleted";
      case "MERGE" -> rows + " changed";
      case "ALTER" -> "OK";
      default ->
          statistics.stages().isEmpty() && statistics.rowsWritten() == 0 ? "OK" : rows + " written";
    };
  }

  private void reportCancelled() throws IOException {
    out.flush();
    // The terminal has echoed ^C at the start of the line.
    err.println((screen.errorWidth() > 0 ? "\r" : "") + "Cancelled.");
  }

  /** {@code number} counts the script's statements from 1, and is 0 if there is only one. */
  private void report(SlotwiseException failure, Script script, Prepared statement, long number) {
    String origin = script.origin().isEmpty() ? "" : " in " + script.origin();
    String message = ErrorText.placed(failure.getMessage(), script.start());
    if (number > 0 && !ErrorText.hasPlace(message)) {
      String text = statement.toString().replaceAll("\\s+", " ");
      int end = TerminalText.endOfFit(text, 0, QUOTED_CHARACTERS);
      message +=
          "\n  in statement "
              + number
              + ": "
              + (end < text.length() ? text.substring(0, end) + "..." : text);
    }
    tell("Error " + failure.sqlState() + origin + ": " + message);
  }

  private void tell(String message) {
    int width = screen.errorWidth();
    err.println(ErrorText.shown(message, width == 0 ? Room.ANY : width));
  }
}
