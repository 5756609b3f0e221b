package dev.slotwise.cli;

import dev.slotwise.JobStatistics;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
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

  /** {@code origin} is what errors name before the line, and is empty unless it is a file. */
  private record Script(String text, String origin) {}

  private static final class WrongCall extends Exception {
    private static final long serialVersionUID = 1;

    WrongCall(String message) {
      super(message);
    }
  }

  private final InputStream in;
  private final Output out;
  private final PrintWriter err;
  private final boolean terminal;

  Command(InputStream in, OutputStream out, PrintWriter err, boolean terminal) {
    this.in = in;
    this.out = new Output(out);
    this.err = err;
    this.terminal = terminal;
  }

  int run(String... arguments) {
    try {
      return parseAndRun(arguments);
    } catch (ParameterException e) {
      err.println("Error: " + e.getMessage());
      err.println("Run slotwise --help for the options.");
      return WRONG_CALL;
    } catch (WrongCall e) {
      err.println("Error: " + e.getMessage());
      return WRONG_CALL;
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

  private int parseAndRun(String[] arguments) throws WrongCall, IOException {
    Flags flags = new Flags();
    CommandLine parser =
        new CommandLine(flags)
            .setExpandAtFiles(false)
            .setPosixClusteredShortOptionsAllowed(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    ParseResult parsed = parser.parseArgs(arguments);
    if (flags.help) {
      out.text(parser.setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF));
      out.flush();
      return OK;
    }
    checkWritable("--job-json", flags.jobJson);
    checkWritable("--report", flags.report);
    List<Script> scripts = scripts(flags, parsed);
    try (Slotwise engine = open(flags);
        Session session = engine.session()) {
      try {
        return runScripts(session, flags, scripts);
      } finally {
        describeLastJob(session, flags);
      }
    }
  }

  private int runScripts(Session session, Flags flags, List<Script> scripts)
      throws WrongCall, IOException {
    ScriptRunner runner = new ScriptRunner(session, flags.format, out, err);
    if (scripts.isEmpty() && terminal) {
      new Shell(session, runner, in, err).run();
      return OK;
    }
    if (scripts.isEmpty()) {
      scripts.add(new Script(decode(in.readAllBytes(), "The input"), ""));
    }
    for (Script script : scripts) {
      if (!runner.run(script.text(), script.origin())) {
        return FAILED;
      }
    }
    return OK;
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
  private static List<Script> scripts(Flags flags, ParseResult parsed) throws WrongCall {
    List<Script> scripts = new ArrayList<>();
    Iterator<String> commands = flags.commands.iterator();
    Iterator<Path> files = flags.files.iterator();
    for (OptionSpec option : parsed.matchedOptions()) {
      if (option.longestName().equals("-c")) {
        scripts.add(new Script(commands.next(), ""));
      } else if (option.longestName().equals("-f")) {
        scripts.add(read(files.next()));
      }
    }
    return scripts;
  }

  private static Script read(Path file) throws WrongCall {
    try {
      return new Script(decode(Files.readAllBytes(file), file.toString()), file.toString());
    } catch (NoSuchFileException e) {
      throw new WrongCall("There is no file " + file);
    } catch (AccessDeniedException e) {
      throw new WrongCall("Cannot read " + file + ": permission denied");
    } catch (IOException e) {
      throw new WrongCall("Cannot read " + file + ": " + e.getMessage());
    }
  }

  private static String decode(byte[] bytes, String source) throws WrongCall {
    ByteBuffer input = ByteBuffer.wrap(bytes);
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(input).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      long line = 1 + IntStream.range(0, input.position()).filter(i -> bytes[i] == '\n').count();
      throw new WrongCall(source + " is not UTF-8, at line " + line);
    }
  }

  private static Slotwise open(Flags flags) throws WrongCall {
    try {
      Slotwise.Builder builder = Slotwise.builder();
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
