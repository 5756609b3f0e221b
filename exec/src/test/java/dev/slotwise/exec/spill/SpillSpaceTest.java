package dev.slotwise.exec.spill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpillSpaceTest {
  @TempDir Path parent;

  @Test
  void filesArePrivateAndExistOnlyWhileOpen() throws IOException {
    try (SpillSpace space = new SpillSpace(parent, -1)) {
      assertThat(parent).isEmptyDirectory();
      try (SpillFile file = space.create()) {
        assertThat(file.append(UTF_8.encode("abc"))).isZero();
        assertThat(file.append(UTF_8.encode("defg"))).isEqualTo(3);
        assertThat(read(file, 2, 3)).isEqualTo("cde");
        assertThat(space.bytesOnDisk()).isEqualTo(7);
        assertThat(entries()).hasSize(3);
        for (Path entry : entries()) {
          assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(entry)))
              .isEqualTo(Files.isDirectory(entry) ? "rwx------" : "rw-------");
        }
      }
      assertThat(space.bytesOnDisk()).isZero();
      assertThat(parent).isEmptyDirectory();
      space.create().append(UTF_8.encode("left open"));
    }
    assertThat(parent).isEmptyDirectory();
  }

  @Test
  void theLimitFailsOnlyTheWriteThatPassesIt() {
    try (SpillSpace space = new SpillSpace(parent, 1024)) {
      SpillFile file = space.create();
      file.append(ByteBuffer.allocate(1000));
      assertThatThrownBy(() -> file.append(ByteBuffer.allocate(25)))
          .hasMessageContaining("spill_limit=1KB")
          .isInstanceOfSatisfying(
              QueryException.class, e -> assertThat(e.state()).isEqualTo(SqlState.DISK_FULL));
      assertThat(file.append(ByteBuffer.allocate(24))).isEqualTo(1000);
    }
  }

  @Test
  void aParentThatIsAFileIsNamed() throws IOException {
    try (SpillSpace space = new SpillSpace(Files.createFile(parent.resolve("file")), -1)) {
      assertThatThrownBy(space::create)
          .hasMessageContainingAll("spill_directory", "not a directory");
    }
  }

  @Test
  void anInterruptLeavesTheFileOpen() {
    try (SpillSpace space = new SpillSpace(parent, -1)) {
      Thread.currentThread().interrupt();
      SpillFile file = space.create();
      file.append(UTF_8.encode("abc"));
      String text = read(file, 0, 3);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(text).isEqualTo("abc");
    }
  }

  @Test
  void onlyDeadEnginesLoseTheirFiles() throws Exception {
    try (SpillSpace ours = new SpillSpace(parent, -1)) {
      ours.create();
      List<Path> live = entries();
      new SpillSpace(parent, -1).close();
      Process other =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-cp",
                  System.getProperty("java.class.path"),
                  OtherEngine.class.getName(),
                  parent.toString())
              .start();
      try {
        assertThat(other.inputReader().readLine()).isEqualTo("spilling");
        new SpillSpace(parent, -1).close();
        assertThat(entries()).hasSize(6).containsAll(live);
      } finally {
        other.destroyForcibly().waitFor();
      }
      new SpillSpace(parent, -1).close();
      assertThat(entries()).isEqualTo(live);
    }
  }

  @Test
  void linksAreNotFollowed() throws IOException {
    Path elsewhere = Files.createDirectory(parent.resolve("elsewhere"));
    Files.createFile(elsewhere.resolve("lock"));
    Files.createFile(elsewhere.resolve("0.spill"));
    Files.createSymbolicLink(parent.resolve("slotwise-spill-1-2-3"), elsewhere);
    new SpillSpace(parent, -1).close();
    assertThat(entries()).hasSize(4);
  }

  private static String read(SpillFile file, long position, int length) {
    byte[] bytes = new byte[length];
    file.read(position, ByteBuffer.wrap(bytes));
    return new String(bytes, UTF_8);
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> paths = Files.walk(parent)) {
      return paths.skip(1).sorted().toList();
    }
  }

  /** Spills, and waits to be killed. */
  static final class OtherEngine {
    private OtherEngine() {}

    public static void main(String[] arguments) throws IOException {
      try (SpillSpace space = new SpillSpace(Path.of(arguments[0]), -1)) {
        space.create();
        System.out.println("spilling");
        System.in.read();
      }
    }
  }
}
