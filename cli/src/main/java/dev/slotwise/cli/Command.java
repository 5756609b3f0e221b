package dev.slotwise.cli;

import dev.slotwise.JobStatistics;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import dev.slotwise.cli.run.PipedStatements;
import dev.slotwise.cli.run.Script;
import dev.slotwise.cli.run.ScriptRunner;
import dev.slotwise.cli.shell.Shell;
import java.io.IOError;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** One call of the command, from its arguments to its exit status. */
final class Command {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int WRONG_CALL = 2;

  private static final long TERMINATION_SECONDS = 3;

  private static final class WrongCall extends Exception {
    private static final long serialVersionUID = 1;

    WrongCall(String message) {
      super(message);
    }
  }

  private final Streams streams;
  private final PrintWriter err;
  private final CountDownLatch finished = new CountDownLatch(1);

  Command(Streams streams) {
    this.streams = streams;
    this.err = streams.err();
  }

  int run(String... arguments) {
    try {
      return parseAndRun(arguments);
    } catch (ParameterException e) {
      err.println("Error: " + e.getMessage());
      err.println("Run slotwise --help for the options.");
      return WRONG_CALL;
    } catch (WrongCall | Script.Unreadable e) {
      err.println("Error: " + e.getMessage());
      return WRONG_CALL;
    } catch (IOError terminalIsGone) {
      return FAILED;
    } catch (IOException e) {
      // Whoever reads a pipe, as head does, may stop when it has seen enough.
      if (String.valueOf(e.getMessage()).contains("Broken pipe")) {
        return OK;
      }
      err.println("Error: input or output failed: " + e.getMessage());
      return FAILED;
    } catch (OutOfMemoryError e) {
      err.println("Error: the Java heap is full. Raise it, as with JAVA_OPTS=-Xmx4g.");
      return FAILED;
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      err.println("Internal error: " + e);
      return FAILED;
    }
  }

  private int parseAndRun(String[] arguments) throws WrongCall, Script.Unreadable, IOException {
    Flags flags = new Flags();
    CommandLine parser =
        new CommandLine(flags)
            .setExpandAtFiles(false)
            .setPosixClusteredShortOptionsAllowed(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    ParseResult parsed = parser.parseArgs(arguments);
    if (flags.help) {
      String usage = parser.setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
      streams.out().write(usage.getBytes(StandardCharsets.UTF_8));
      return OK;
    }
    checkWritable("--job-json", flags.jobJson);
    checkWritable("--report", flags.report);
    List<Script> scripts = scripts(flags, parsed);
    try (Slotwise engine = open(flags);
        Session session = engine.session();
        ScriptRunner runner =
            new ScriptRunner(session, flags.format, streams.out(), err, streams.screen())) {
      streams.user().onTermination(() -> terminate(engine, runner));
      try {
        return runScripts(session, runner, flags, scripts);
      } finally {
        if (session.inTransaction()) {
          err.println("Warning: the transaction had no COMMIT, so its changes are dropped.");
        }
        describeLastJob(session, flags);
      }
    } finally {
      finished.countDown();
    }
  }

  /**
   * A statement that is cancelled ends the call as a failure does, with its job described. A call
   * that waits for input or for its reader does not notice, and only has its files cleaned up.
   */
  private void terminate(Slotwise engine, ScriptRunner runner) {
    try {
      if (runner.cancel() && finished.await(TERMINATION_SECONDS, TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    engine.close();
  }

  private int runScripts(Session session, ScriptRunner runner, Flags flags, List<Script> scripts)
      throws IOException {
    for (Script script : scripts) {
      if (!runner.run(script)) {
        return FAILED;
      }
    }
    if (!scripts.isEmpty()) {
      return OK;
    }
    try (Terminal terminal = streams.user().openTerminal()) {
      if (terminal == null) {
        return runPiped(session, runner);
      }
      err.println("Slotwise. End a statement with a semicolon. Type help for more, exit to leave.");
      err.println(
          flags.directory == null
              ? "Tables last until you leave. To keep them, start with: slotwise FOLDER"
              : "Tables are kept in " + flags.directory.toAbsolutePath().normalize());
      boolean styled = streams.screen().isStyled();
      new Shell(session, runner, terminal, err, styled, streams.user().history()).run();
      return OK;
    }
  }

  private int runPiped(Session session, ScriptRunner runner) throws IOException {
    PipedStatements input = new PipedStatements(streams.in(), session);
    try {
      for (Script next = input.next(); next != null; next = input.next()) {
        if (!runner.run(next)) {
          return FAILED;
        }
      }
      return OK;
    } catch (Script.Unreadable e) {
      err.println("Error: " + e.getMessage());
      return FAILED;
    }
  }

  /** A long statement must not run only to find that its report has nowhere to go. */
  private static void checkWritable(String flag, @Nullable Path file) throws WrongCall {
    if (file == null) {
      return;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new WrongCall(flag + " takes a file, and " + file + " is a folder");
    }
    if (!Files.isDirectory(folder)) {
      throw new WrongCall(flag + ": there is no folder " + folder);
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new WrongCall(flag + ": cannot write " + file + ": permission denied");
    }
  }

  private void describeLastJob(Session session, Flags flags) throws IOException {
    if (flags.jobJson == null && flags.report == null) {
      return;
    }
    JobStatistics last = session.lastStatistics().orElse(null);
    if (last == null) {
      err.println("No statement ran, so there is no job to describe.");
      return;
    }
    if (flags.jobJson != null) {
      write(flags.jobJson, last.toJson() + "\n");
    }
    if (flags.report != null) {
      write(flags.report, last.toHtml());
    }
  }

  private static void write(Path file, String text) throws IOException {
    Files.write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** All files are read first, so that a wrong call has no effect. */
  private static List<Script> scripts(Flags flags, ParseResult parsed) throws Script.Unreadable {
    List<Script> scripts = new ArrayList<>();
    Iterator<String> commands = flags.commands.iterator();
    Iterator<Path> files = flags.files.iterator();
    for (OptionSpec option : parsed.matchedOptions()) {
      if (option.longestName().equals("-c")) {
        scripts.add(Script.of(commands.next()));
      } else if (option.longestName().equals("-f")) {
        scripts.add(Script.read(files.next()));
      }
    }
    return scripts;
  }

  private static Slotwise open(Flags flags) throws WrongCall {
    try {
      // Starting JMX would take a good part of a short call's time.
      Slotwise.Builder builder = Slotwise.builder().set("jmx", "false");
      if (flags.directory != null) {
        builder.directory(flags.directory);
      }
      flags.settings.forEach(builder::set);
      return builder.open();
    } catch (SlotwiseException e) {
      throw new WrongCall(e.getMessage() + " (SQLSTATE " + e.sqlState() + ")");
    }
  }
}
