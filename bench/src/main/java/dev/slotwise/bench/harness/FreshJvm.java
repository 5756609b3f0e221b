package dev.slotwise.bench.harness;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs a task in a new JVM that has this one's class path and output, and JAVA_OPTS. */
public final class FreshJvm {
  private FreshJvm() {}

  /** Work whose fields and result are serializable. */
  public interface Task<T> extends Callable<T>, Serializable {}

  /** What the JVM sends back. */
  private record Reply(@Nullable Object result, @Nullable String failure) implements Serializable {}

  /** The options in JAVA_OPTS. */
  public static List<String> javaOptions() {
    String options = System.getenv().getOrDefault("JAVA_OPTS", "");
    return Pattern.compile("\\s+")
        .splitAsStream(options)
        .filter(option -> !option.isEmpty())
        .toList();
  }

  /** Returns the task's result, or throws an IOException that says why there is none. */
  @SuppressWarnings("unchecked")
  public static <T> T call(Task<T> task, String... options)
      throws IOException, InterruptedException {
    Path file = Files.createTempFile("slotwise-bench-", ".task");
    try {
      write(file, task);
      List<String> command = command(FreshJvm.class, options);
      command.add(file.toString());
      int status = await(new ProcessBuilder(command).inheritIO().start());
      if (status != 0 || !(read(file) instanceof Reply reply)) {
        throw new IOException("the JVM ended with status " + status);
      }
      if (reply.result() == null) {
        throw new IOException(reply.failure());
      }
      return (T) reply.result();
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** A new list that starts a class in such a JVM, to add the arguments to. */
  public static List<String> command(Class<?> main, String... options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(javaOptions());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }

  private static int await(Process process) throws InterruptedException {
    Thread stop = new Thread(process::destroy);
    Runtime.getRuntime().addShutdownHook(stop);
    int status = process.waitFor();
    Runtime.getRuntime().removeShutdownHook(stop);
    return status;
  }

  /** Replaces the task in the named file by its reply. */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0]);
    Reply reply;
    try {
      reply = new Reply(((Task<?>) read(file)).call(), null);
    } catch (Exception e) {
      reply = new Reply(null, Objects.requireNonNullElse(e.getMessage(), e.toString()));
    }
    write(file, reply);
    System.exit(0);
  }

  private static void write(Path file, Object value) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
