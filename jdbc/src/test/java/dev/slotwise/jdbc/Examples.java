package dev.slotwise.jdbc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes a program, {@code Main}, of the Java examples in Markdown files. Each runs as a method of
 * its own, and finds a new engine {@code db} with a {@code session}, a {@code connection} and the
 * table {@code orders}. It needs only the JDK, so that a script can run this file as it is.
 */
final class Examples {
  private static final Pattern BLOCK =
      Pattern.compile("^```java\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
  private static final Pattern IMPORT = Pattern.compile("^import .*;$", Pattern.MULTILINE);
  private static final String PROGRAM =
      """
      import dev.slotwise.*;
      import dev.slotwise.jdbc.*;
      import java.math.*;
      import java.nio.file.*;
      import java.sql.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;
      import org.apache.arrow.memory.*;
      import org.apache.arrow.vector.*;
      import org.apache.arrow.vector.ipc.*;
      %s
      public class Main {
        static Slotwise db;
        static Session session;
        static Connection connection;

        static void run(String place, AutoCloseable example) throws Exception {
          System.out.println("Running " + place);
          try (Slotwise engine = Slotwise.builder().slots(8).open()) {
            db = engine;
            session = db.session();
            connection = new SlotwiseDataSource(db).getConnection();
            session.execute("CREATE TABLE orders AS SELECT * FROM 'examples/orders.csv'");
            example.close();
          }
        }

        public static void main(String[] unusedArguments) throws Exception {
      %s
          System.out.println("All examples ran");
        }
      }
      """;

  private Examples() {}

  /** Prints the program for the files that are named. */
  public static void main(String[] files) throws IOException {
    System.out.print(program(Arrays.stream(files).map(Path::of).toList()));
  }

  static String program(List<Path> pages) throws IOException {
    StringBuilder imports = new StringBuilder();
    StringBuilder calls = new StringBuilder();
    for (Path page : pages) {
      String text = Files.readString(page);
      for (Matcher block = BLOCK.matcher(text); block.find(); ) {
        IMPORT
            .matcher(block.group(1))
            .results()
            .forEach(line -> imports.append(line.group()).append('\n'));
        long line = text.substring(0, block.start(1)).lines().count();
        calls.append(
            "run(\"%s:%d\", () -> {\n%s});\n"
                .formatted(
                    page.getFileName(), line, IMPORT.matcher(block.group(1)).replaceAll("")));
      }
    }
    return PROGRAM.formatted(imports, calls);
  }
}
