package dev.slotwise.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.cli.run.Screen;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.utils.ScreenTerminal;
import org.jspecify.annotations.Nullable;

/** Types at the command through JLine's emulated terminal, and reads its screen. */
final class VirtualUser implements Screen, Streams.User {
  static final String PROMPT = "slotwise>";
  private static final int WIDTH = 60;
  private static final int HEIGHT = 200;

  private final ScreenTerminal.VirtualTerminal virtual =
      ScreenTerminal.withTerminal("test", "xterm", WIDTH, HEIGHT);
  private final @Nullable Path history;
  private final FutureTask<Integer> status;

  VirtualUser(@Nullable Path history, String... arguments) throws IOException {
    this.history = history;
    Terminal terminal = virtual.terminal();
    // An echo would be written by the test's thread, in the midst of the command's own output.
    Attributes silent = terminal.getAttributes();
    silent.setLocalFlags(
        EnumSet.of(Attributes.LocalFlag.ECHO, Attributes.LocalFlag.ECHOCTL), false);
    terminal.setAttributes(silent);
    PrintWriter err = new PrintWriter(terminal.output(), true, StandardCharsets.UTF_8);
    Streams streams =
        new Streams(InputStream.nullInputStream(), terminal.output(), err, this, this);
    status = new FutureTask<>(() -> new Command(streams).run(arguments));
    Thread thread = new Thread(status);
    thread.setDaemon(true);
    thread.start();
  }

  static VirtualUser atPrompt(@Nullable Path history) throws Exception {
    VirtualUser user = new VirtualUser(history);
    user.awaitLastLine(PROMPT);
    return user;
  }

  void press(String keys) throws IOException {
    virtual.terminal().processInputBytes(keys.getBytes(StandardCharsets.UTF_8));
  }

  /** Clears the screen, types a line and gives what is printed before the next prompt. */
  String enter(String line) throws Exception {
    clear();
    // The marker shows when the editor has taken every key, however the line wraps.
    press(line + "~");
    int typed = await(lines -> last(lines).endsWith("~")).size();
    press("\b\r");
    List<String> lines = await(now -> now.size() > typed && last(now).equals(PROMPT));
    return String.join("\n", lines.subList(typed, lines.size() - 1))
        .replaceAll("\\(\\d+\\.\\d{3} s\\)", "(T)");
  }

  /** Drops what is typed, and leaves only the prompt on the screen. */
  void clear() throws Exception {
    press("\005\025\014~");
    await(lines -> lines.equals(List.of(PROMPT + " ~")));
    press("\b");
    awaitLastLine(PROMPT);
  }

  List<String> awaitLastLine(String expected) throws InterruptedException {
    return await(lines -> last(lines).equals(expected));
  }

  List<String> await(Predicate<List<String>> condition) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    for (List<String> lines = lines(); ; lines = lines()) {
      if (condition.test(lines)) {
        return lines;
      }
      assertThat(deadline - System.nanoTime()).as(String.join("\n", lines)).isPositive();
      Thread.sleep(3);
    }
  }

  int status() throws Exception {
    return status.get(2, TimeUnit.MINUTES);
  }

  List<String> lines() {
    // The second cell of a wide character holds nothing.
    String screen = virtual.screen().toString().replace("\0", "");
    return screen.stripTrailing().lines().map(String::stripTrailing).toList();
  }

  static String last(List<String> lines) {
    return lines.isEmpty() ? "" : lines.get(lines.size() - 1);
  }

  @Override
  public int outputWidth() {
    return WIDTH;
  }

  @Override
  public int errorWidth() {
    return WIDTH;
  }

  @Override
  public boolean isStyled() {
    return true;
  }

  @Override
  public Terminal openTerminal() {
    return virtual.terminal();
  }

  @Override
  public @Nullable Path history() {
    return history;
  }
}
