package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.UUID;
import java.util.stream.Stream;

/** A hidden folder in which tasks on other machines write, each attempt in a folder of its own. */
public record TaskFolder(String path) implements Serializable {
  private static final String PREFIX = ".slotwise-tasks-";

  /** A task that is being stopped may add a file while the folder is removed. */
  private static final int REMOVALS = 5;

  public static TaskFolder createIn(Path parent) {
    return new TaskFolder(
        create(parent.toAbsolutePath().resolve(PREFIX + UUID.randomUUID())).toString());
  }

  /** Whether an entry of a folder has the name of one of these. */
  public static boolean isOne(String name) {
    return name.startsWith(PREFIX);
  }

  /** Makes the folder of one attempt. */
  public Path newAttempt() {
    if (!Files.isDirectory(Path.of(path))) {
      throw new QueryException(
          SqlState.IO,
          "A worker cannot find '%s'. Every worker must reach the folder under that path"
              .formatted(path));
    }
    return create(Path.of(path, UUID.randomUUID().toString()));
  }

  private static Path create(Path folder) {
    try {
      return Files.createDirectory(folder);
    } catch (IOException e) {
      throw OutputFile.failure(folder, e);
    }
  }

  /** Removes as much as it can. Nothing refers to what is left. */
  public void remove() {
    Path folder = Path.of(path);
    for (int i = 0; i < REMOVALS && Files.exists(folder, LinkOption.NOFOLLOW_LINKS); i++) {
      try (Stream<Path> entries = Files.walk(folder)) {
        for (Path entry : entries.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(entry);
        }
      } catch (IOException | UncheckedIOException e) {
        // The next turn finds what is left.
      }
    }
  }
}
