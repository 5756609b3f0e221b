package dev.slotwise.cli.shell;

import dev.slotwise.cli.print.Format;
import dev.slotwise.cli.print.Room;
import dev.slotwise.cli.print.TerminalText;
import dev.slotwise.cli.run.Script;
import dev.slotwise.cli.run.ScriptRunner;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What the shell does itself. A command is one line, and needs no semicolon. */
final class Commands {
  static final List<String> NAMES = List.of(".exit", ".format", ".help", ".read", ".rows");
  static final List<String> FORMATS = List.of("table", "records", "csv", "json");

  private static final Pattern COMMAND =
      Pattern.compile("(?i)[.\\\\].*|(exit|quit|help|\\?)\\s*;?");

  private static final String HELP =
      """
      SQL runs when it ends in a semicolon. For a start:
        SELECT * FROM 'orders.csv';     query a file where it lies
        CREATE TABLE t AS SELECT ...;   keep rows in a table
        SHOW TABLES;                    list the tables and views
        DESCRIBE t;                     list the columns of a table or file
        EXPLAIN ANALYZE SELECT ...;     see what each stage did
        SET name = value;               change a setting

      Commands:
        .format table|records|csv|json  how rows are printed
        .rows N|all                     the most rows shown of a result
        .read FILE                      run a file of statements
        help, exit

      Keys:
        Tab          complete a keyword, function, table, column or path
        Up, Down     move through the statement's lines, then through history
        Ctrl-R       search the history
        Alt-Enter    start a new line without running the statement
        Ctrl-C       cancel the running statement, or drop what is typed
        Ctrl-D       leave""";

  private final ScriptRunner runner;
  private final PrintWriter err;
  private boolean left;

  Commands(ScriptRunner runner, PrintWriter err) {
    this.runner = runner;
    this.err = err;
  }

  static boolean isCommand(String text) {
    return COMMAND.matcher(text.strip()).matches();
  }

  boolean hasLeft() {
    return left;
  }

  void sayHowToLeave() {
    err.println("To leave, type exit or press Ctrl-D.");
  }

  void run(String text) throws IOException {
    String[] words = text.strip().replaceFirst("\\s*;$", "").split("\\s+", 2);
    String argument = words.length > 1 ? words[1] : "";
    switch (words[0].toLowerCase(Locale.ROOT)) {
      case "exit", "quit", ".exit", ".quit", "\\q" -> left = true;
      case "help", "?", ".help", "\\?" -> err.println(HELP);
      case ".format" -> format(argument.toLowerCase(Locale.ROOT));
      case ".rows" -> rows(argument);
      case ".read" -> read(argument.replaceFirst("^(['\"])(.*)\\1$", "$2"));
      case ".tables", "\\d", "\\dt" -> refuse("To list the tables, run SHOW TABLES;");
      default -> refuse("There is no command " + words[0] + ". Type help for a list.");
    }
  }

  private void format(String name) {
    if (FORMATS.contains(name)) {
      runner.format(Format.valueOf(name.toUpperCase(Locale.ROOT)));
    } else {
      refuse(".format takes one of " + String.join(", ", FORMATS));
    }
  }

  private void rows(String count) {
    if (count.equalsIgnoreCase("all")) {
      runner.mostRows(Room.ANY);
    } else if (count.matches("[1-9]\\d{0,5}")) {
      runner.mostRows(Integer.parseInt(count));
    } else {
      refuse(".rows takes a number from 1 to 999999, or all");
    }
  }

  private void read(String file) throws IOException {
    if (file.isEmpty()) {
      refuse(".read takes the path of a file");
      return;
    }
    try {
      runner.run(Script.read(Path.of(file)));
    } catch (Script.Unreadable | InvalidPathException e) {
      refuse(String.valueOf(e.getMessage()));
    }
  }

  private void refuse(String reason) {
    err.println("Error: " + TerminalText.visible(reason));
  }
}
