package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A pattern that takes in the database's lock file does not let another process in. */
class LockKeptTest extends FolderFixture {
  private static final int HELD = 42;

  /** Another process, which says by its status whether a file is locked. */
  static final class Rival {
    private Rival() {}

    public static void main(String[] arguments) throws IOException {
      try (FileChannel file = FileChannel.open(Path.of(arguments[0]), StandardOpenOption.WRITE)) {
        System.exit(file.tryLock() == null ? HELD : 0);
      }
    }
  }

  @Test
  void afterQueriesHaveReadIt() throws Exception {
    for (String reader : List.of("read_csv", "read_parquet", "read_arrow", "")) {
      String path = "'" + folder.resolve("lock*") + "'";
      String from = reader.isEmpty() ? path : reader + "(" + path + ")";
      assertThatThrownBy(() -> rows("SELECT * FROM " + from)).isInstanceOf(SlotwiseException.class);
    }
    Process rival =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                Path.of(Rival.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                    .toString(),
                Rival.class.getName(),
                folder.resolve("lock").toString())
            .start();
    assertThat(rival.waitFor()).isEqualTo(HELD);
  }
}
