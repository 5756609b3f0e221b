package dev.slotwise.cli;

import dev.slotwise.cli.run.Screen;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** What one call of the command is connected to. */
record Streams(InputStream in, OutputStream out, PrintWriter err, Screen screen, User user) {
  /** Whoever may be at the keyboard. */
  interface User {
    /** The terminal to type at, which the caller closes; null if the input is not one. */
    @Nullable Terminal openTerminal() throws IOException;

    /** Where the shell keeps its history; null for nowhere. */
    default @Nullable Path history() {
      return null;
    }

    /** Arranges for {@code action} to run if the process is told to end. */
    default void onTermination(Runnable action) {}
  }
}
