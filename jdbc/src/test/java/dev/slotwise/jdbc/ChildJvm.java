package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What a program printed. The system property {@code slotwise.javaHome} picks another JVM than the
 * build's.
 */
record ChildJvm(int status, List<String> out, List<String> err) {
  static final Path JAR = Path.of("target/slotwise-jdbc-all.jar").toAbsolutePath();

  static ChildJvm run(Path folder, String... arguments) throws IOException, InterruptedException {
    String home = System.getProperty("slotwise.javaHome", System.getProperty("java.home"));
    List<String> command = new ArrayList<>(List.of(Path.of(home, "bin", "java").toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    Process child = builder.start();
    child.getOutputStream().close();
    try {
      assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("the program ends by itself").isTrue();
    } finally {
      child.destroyForcibly();
    }
    // From Java 24 on the JVM itself remarks on any use of off-heap memory through Unsafe.
    return new ChildJvm(
        child.exitValue(),
        Files.readAllLines(folder.resolve("out")),
        Files.readAllLines(folder.resolve("err")).stream()
            .filter(line -> !line.matches("WARNING: .*(sun\\.misc\\.Unsafe|reporting this).*"))
            .toList());
  }
}
