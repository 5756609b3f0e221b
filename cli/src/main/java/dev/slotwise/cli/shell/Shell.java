package dev.slotwise.cli.shell;

import dev.slotwise.Session;
import dev.slotwise.cli.run.Script;
import dev.slotwise.cli.run.ScriptRunner;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** Reads statements at a terminal and runs them, until the user leaves. */
public final class Shell {
  private static final int MOST_ROWS = 40;
  private static final int HISTORY_ENTRIES = 5000;

  private final Session session;
  private final ScriptRunner runner;
  private final Terminal terminal;
  private final LineReader reader;
  private final Commands commands;

  /** With no {@code history} file, what was typed is remembered until the shell ends. */
  public Shell(
      Session session,
      ScriptRunner runner,
      Terminal terminal,
      PrintWriter err,
      boolean styled,
      @Nullable Path history) {
    this.session = session;
    this.runner = runner;
    this.terminal = terminal;
    this.commands = new Commands(runner, err);
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .appName("slotwise")
            .terminal(terminal)
            .parser(new SqlParser(session))
            .completer(new SqlCompleter(session))
            .completionMatcher(new EveryCandidate())
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P ...> ")
            .variable(LineReader.HISTORY_SIZE, HISTORY_ENTRIES)
            .variable(LineReader.HISTORY_FILE_SIZE, HISTORY_ENTRIES)
            .variable(LineReader.BLINK_MATCHING_PAREN, 0)
            // Each of these would change the user's SQL: its ! and \, or the blanks in a string.
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.CASE_INSENSITIVE_SEARCH, true)
            .option(LineReader.Option.INSERT_TAB, true)
            .option(LineReader.Option.AUTO_GROUP, false);
    if (styled) {
      builder.highlighter(new SqlHighlighter(session));
    }
    if (history != null && HistoryFile.prepare(history)) {
      builder.variable(LineReader.HISTORY_FILE, history);
    }
    this.reader = builder.build();
  }

  public void run() throws IOException {
    runner.mostRows(MOST_ROWS);
    runner.advise(".rows all shows every row, and .format records every column in full.");
    // While a line is read the reader takes the signal over, to drop that line.
    terminal.handle(Terminal.Signal.INT, signal -> runner.cancel());
    while (!commands.hasLeft()) {
      try {
        runner.resume();
        String text = reader.readLine(session.inTransaction() ? "slotwise*> " : "slotwise> ");
        if (Commands.isCommand(text)) {
          commands.run(text);
        } else {
          runner.run(Script.of(text));
        }
      } catch (UserInterruptException dropped) {
        if (dropped.getPartialLine() == null || dropped.getPartialLine().isEmpty()) {
          commands.sayHowToLeave();
        }
      } catch (EndOfFileException e) {
        return;
      }
    }
  }
}
