package dev.slotwise.exec.format.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/**
 * A hidden file beside a target, which takes the target's place all at once or not at all. Safe
 * across threads.
 */
public final class Replacement implements AutoCloseable {
  private static final int MOST_LINKS = 40;

  private final Path shown;
  private final Path target;
  private final Path temporary;
  private final OutputFile file;

  /** Where {@code path} is a link, the file that it leads to is replaced. */
  public Replacement(Path path) {
    this.shown = path;
    try {
      this.target = followLinks(path.toAbsolutePath());
      if (Files.exists(target, LinkOption.NOFOLLOW_LINKS) && !Files.isRegularFile(target)) {
        throw new IOException(
            Files.isDirectory(target) ? "it is a folder" : "it is not a regular file");
      } else if (Files.exists(target) && !Files.isWritable(target)) {
        throw new java.nio.file.AccessDeniedException(path.toString());
      }
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    }
    this.temporary = target.resolveSibling(".slotwise-" + UUID.randomUUID() + ".tmp");
    this.file = OutputFile.create(temporary, path);
    keepPermissions();
  }

  private static Path followLinks(Path path) throws IOException {
    Path place = path;
    for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(place); links++) {
      place = place.resolveSibling(Files.readSymbolicLink(place));
    }
    return place;
  }

  /** This comes before any row is written, as the old file may be private. */
  private void keepPermissions() {
    PosixFileAttributeView view =
        Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
    try {
      if (view != null && Files.exists(target)) {
        view.setPermissions(Files.getPosixFilePermissions(target));
      }
    } catch (IOException e) {
      // Some file systems have no permissions to set.
    }
  }

  /** Where the target is. */
  public Path folder() {
    return requireNonNull(target.getParent());
  }

  public ByteSink file() {
    return file;
  }

  /** Returns once the new contents are on disk under the target's name. */
  public void publish() {
    file.sync();
    file.close();
    try {
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw OutputFile.failure(shown, e);
    }
    try (FileChannel folder = FileChannel.open(folder())) {
      folder.force(true);
    } catch (IOException e) {
      // The file is in place, and not every system lets a folder be synced.
    }
  }

  /** Removes the new file, unless it was published. */
  @Override
  public void close() {
    try (file) {
      Files.deleteIfExists(temporary);
    } catch (IOException e) {
      throw OutputFile.failure(shown, e);
    }
  }
}
