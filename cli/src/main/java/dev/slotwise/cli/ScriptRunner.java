package dev.slotwise.cli;

import dev.slotwise.Column;
import dev.slotwise.Cursor;
import dev.slotwise.JobStatistics;
import dev.slotwise.Prepared;
import dev.slotwise.Result;
import dev.slotwise.Session;
import dev.slotwise.SlotwiseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** Runs statements in turn: rows go to the output, and everything else to standard error. */
final class ScriptRunner {
  private static final int QUOTED_CHARACTERS = 70;

  private final Session session;
  private final Format format;
  private final Output out;
  private final PrintWriter err;

  ScriptRunner(Session session, Format format, Output out, PrintWriter err) {
    this.session = session;
    this.format = format;
    this.out = out;
    this.err = err;
  }

  /** Stops at the first statement that fails, reports it, and returns whether none did. */
  boolean run(String script, String origin) throws IOException {
    int count = 0;
    for (Iterator<Prepared> statements = session.script(script).iterator();
        statements.hasNext();
        count++) {
      Prepared statement = statements.next();
      try {
        run(statement);
      } catch (SlotwiseException e) {
        out.flush();
        String place = origin.isEmpty() ? "" : " in " + origin;
        err.println("Error " + e.sqlState() + place + ": " + e.getMessage());
        // An error that is found while a statement runs has no place in the text.
        if (!e.getMessage().endsWith("^") && (count > 0 || statements.hasNext())) {
          err.println("  in statement " + (count + 1) + ": " + beginning(statement));
        }
        return false;
      }
    }
    return true;
  }

  private static String beginning(Prepared statement) {
    String text = statement.toString().replaceAll("\\s+", " ");
    return text.length() <= QUOTED_CHARACTERS ? text : text.substring(0, QUOTED_CHARACTERS) + "...";
  }

  private void run(Prepared statement) throws IOException {
    try (Result result = statement.query()) {
      List<Column> columns = result.columns();
      String summary = columns.isEmpty() ? written(result) : print(result, columns);
      if (format == Format.TABLE) {
        double seconds = result.job().statistics().elapsed().toNanos() / 1e9;
        err.println(String.format(Locale.ROOT, "%s (%.3f s)", summary, seconds));
      }
    }
  }

  private String print(Result result, List<Column> columns) throws IOException {
    Printer printer = format.printer(columns, out);
    long count = 0;
    for (Cursor cursor = result.cursor(); cursor.next(); count++) {
      printer.row(cursor);
    }
    printer.finish();
    out.flush();
    return rows(count);
  }

  private static String written(Result result) {
    JobStatistics statistics = result.job().statistics();
    return statistics.stages().isEmpty() ? "OK" : rows(statistics.rowsWritten()) + " written";
  }

  private static String rows(long count) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "row" : "rows");
  }
}
