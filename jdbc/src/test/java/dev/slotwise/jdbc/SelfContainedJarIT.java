package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The system property {@code slotwise.javaHome} runs it on another JVM than the build's. */
class SelfContainedJarIT {
  private static final String PROGRAM =
      """
      import java.sql.*;

      public class Main {
        public static void main(String[] arguments) throws Exception {
          try (Connection connection = DriverManager.getConnection("jdbc:slotwise:");
              Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t AS SELECT * FROM 'in.csv'");
            ResultSet rows = statement.executeQuery(
                "SELECT SUM(a.qty * b.qty) FROM t a JOIN t b USING (label) WHERE label LIKE 'b%'");
            rows.next();
            System.out.println(rows.getLong(1));
            var reader = connection.unwrap(dev.slotwise.Session.class).query("SELECT 7").arrow();
            reader.loadNextBatch();
            System.out.println(reader.getVectorSchemaRoot().getVector(0));
          }
          System.out.println(DriverManager.getDriver("jdbc:slotwise:").getClass().getName());
        }
      }
      """;

  @Test
  void aPlainProgramNeedsNoFlagAndHearsNothing(@TempDir Path folder) throws Exception {
    String jar = Path.of("target/slotwise-jdbc-all.jar").toAbsolutePath().toString();
    Path source = Files.writeString(folder.resolve("Main.java"), PROGRAM);
    Files.writeString(folder.resolve("in.csv"), "label,qty\nbolt,2\nbolt,3\nnut,4\n");
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", jar, source.toString()))
        .isZero();

    String home = System.getProperty("slotwise.javaHome", System.getProperty("java.home"));
    ProcessBuilder child =
        new ProcessBuilder(
                Path.of(home, "bin", "java").toString(),
                "-cp",
                jar + File.pathSeparator + ".",
                "Main")
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    child.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    int status = child.start().waitFor();

    // From Java 24 on the JVM itself remarks on any use of off-heap memory through Unsafe.
    assertThat(Files.readAllLines(folder.resolve("err")))
        .allMatch(line -> line.matches("WARNING: .*(sun\\.misc\\.Unsafe|reporting this).*"));
    assertThat(Files.readAllLines(folder.resolve("out")))
        .containsExactly("25", "[7]", SlotwiseDriver.class.getName());
    assertThat(status).isZero();
  }
}
