package dev.slotwise.cli;

import dev.slotwise.cli.run.Screen;
import dev.slotwise.cli.shell.HistoryFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.LogManager;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;
import org.jspecify.annotations.Nullable;

/** The terminal of this process, if it has one. A call from a script never loads JLine. */
final class ProcessTerminal implements Screen, Streams.User {
  private static final int USUAL_WIDTH = 80;
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int CHARACTER_DEVICE = 0x2000;

  private @Nullable TerminalProvider provider;
  private final boolean output = isTerminal(1);
  private final boolean error = isTerminal(2);

  @Override
  public int outputWidth() {
    return output ? width(SystemStream.Output) : 0;
  }

  @Override
  public int errorWidth() {
    return error ? width(SystemStream.Error) : 0;
  }

  @Override
  public boolean isStyled() {
    return System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
        && !System.getenv().getOrDefault("TERM", "").startsWith("dumb");
  }

  @Override
  public @Nullable Terminal openTerminal() throws IOException {
    if (!(output || error) || !isTerminal(0)) {
      return null;
    }
    Training.inBackground(Training::warmUp);
    return TerminalBuilder.builder()
        .system(true)
        .systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut)
        .encoding(StandardCharsets.UTF_8)
        .stdinEncoding(StandardCharsets.UTF_8)
        .stdoutEncoding(StandardCharsets.UTF_8)
        .stderrEncoding(StandardCharsets.UTF_8)
        // Asking the terminal about this would wait for its reply, and eat keys typed meanwhile.
        .graphemeCluster(false)
        .dumb(true)
        .build();
  }

  @Override
  public @Nullable Path history() {
    return HistoryFile.locate(System.getenv());
  }

  @Override
  public void onTermination(Runnable action) {
    Runtime.getRuntime().addShutdownHook(new Thread(action, "slotwise-termination"));
  }

  private int width(SystemStream stream) {
    int width = provider == null ? 0 : provider.systemStreamWidth(stream);
    return width > 0 ? width : USUAL_WIDTH;
  }

  private boolean isTerminal(int descriptor) {
    if (!mayBeTerminal(descriptor)) {
      return false;
    }
    SystemStream stream =
        descriptor == 0
            ? SystemStream.Input
            : descriptor == 1 ? SystemStream.Output : SystemStream.Error;
    loadProvider();
    return provider != null && provider.isSystemStream(stream);
  }

  void loadProvider() {
    for (String name : new String[] {"jni", "exec"}) {
      try {
        if (provider == null) {
          // JLine would print a stack trace for a history file or a terminal that has gone away.
          LogManager.getLogManager().reset();
          TerminalProvider loaded = TerminalProvider.load(name);
          loaded.isSystemStream(SystemStream.Input);
          provider = loaded;
        }
      } catch (IOException | RuntimeException | LinkageError unavailable) {
        // The native library needs a temporary folder that it can run from; stty does not.
      }
    }
  }

  private static boolean mayBeTerminal(int descriptor) {
    try {
      Path file = Path.of("/dev/fd/" + descriptor);
      return ((Integer) Files.getAttribute(file, "unix:mode") & FILE_TYPE_BITS) == CHARACTER_DEVICE
          && !Files.isSameFile(file, Path.of("/dev/null"));
    } catch (IOException | RuntimeException unknown) {
      return true;
    }
  }
}
