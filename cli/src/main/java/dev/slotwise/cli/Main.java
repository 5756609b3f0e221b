package dev.slotwise.cli;

import dev.slotwise.planner.Planner;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;

/** Connects the command to the process: its streams, in UTF-8, and its exit status. */
public final class Main {
  private Main() {}

  public static void main(String[] given) {
    allowOffHeapMemory();
    // System.out would hide that the pipe has closed.
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    PrintWriter err =
        new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
    String[] arguments = Utf8Locale.adopt(given);
    if (arguments == null) {
      err.println(
          "Error: Java could not decode an argument. Write it in UTF-8 and set LC_ALL=C.UTF-8, or give the SQL with -f.");
      System.exit(Command.WRONG_CALL);
      return;
    }
    Training.inBackground(Planner::preload);
    ProcessTerminal terminal = new ProcessTerminal();
    System.exit(new Command(new Streams(System.in, out, err, terminal, terminal)).run(arguments));
  }

  /**
   * Does what --sun-misc-unsafe-memory-access=allow does, which a jar's manifest cannot ask for.
   */
  private static void allowOffHeapMemory() {
    try {
      Field warned = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
      warned.setAccessible(true);
      warned.setBoolean(null, true);
    } catch (ReflectiveOperationException | RuntimeException e) {
      // Before Java 24 there is no warning, and at worst it is printed.
    }
  }
}
