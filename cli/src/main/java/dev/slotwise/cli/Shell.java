package dev.slotwise.cli;

import dev.slotwise.Prepared;
import dev.slotwise.Session;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Reads lines at a terminal, and runs them once they end in a semicolon. */
final class Shell {
  private static final Pattern EXIT =
      Pattern.compile("(?i)\\s*(\\.?exit|\\.?quit|\\\\q)\\s*;?\\s*");
  private static final String PROBE = "probe";

  private final Session session;
  private final ScriptRunner runner;
  private final BufferedReader lines;
  private final PrintWriter err;

  Shell(Session session, ScriptRunner runner, InputStream in, PrintWriter err) {
    this.session = session;
    this.runner = runner;
    this.lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    this.err = err;
  }

  void run() throws IOException {
    err.println("Slotwise. End a statement with a semicolon, and leave with exit or Ctrl-D.");
    err.println("Tables last until you leave.");
    StringBuilder typed = new StringBuilder();
    while (true) {
      err.print(typed.isEmpty() ? "slotwise> " : "     ...> ");
      err.flush();
      String line = lines.readLine();
      if (line == null) {
        err.println();
        runner.run(typed.toString(), "");
        return;
      }
      if (typed.isEmpty() && EXIT.matcher(line).matches()) {
        return;
      }
      if (!typed.isEmpty() || !line.isBlank()) {
        typed.append(line).append('\n');
      }
      if (line.contains(";") && isComplete(typed.toString())) {
        runner.run(typed.toString(), "");
        typed.setLength(0);
      }
    }
  }

  /** A text is complete when a word after it would start a statement of its own. */
  private boolean isComplete(String text) {
    String last = "";
    for (Prepared statement : session.script(text + PROBE)) {
      last = statement.toString();
    }
    return last.equals(PROBE);
  }
}
