package dev.slotwise.cli;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Connects the command to the process: its streams, in UTF-8, and its exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // System.out would hide that the pipe has closed.
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    PrintWriter err =
        new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
    if (lostCharacters(arguments)) {
      err.println(
          "Error: Java could not decode an argument, because the locale is not UTF-8. Set LC_ALL=C.UTF-8, or give the SQL with -f.");
      System.exit(Command.WRONG_CALL);
    }
    System.exit(new Command(System.in, out, err, isTerminal()).run(arguments));
  }

  private static boolean lostCharacters(String[] arguments) {
    return !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
        && Arrays.stream(arguments).anyMatch(argument -> argument.contains("\uFFFD"));
  }

  /** Some versions of Java have a console even without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
