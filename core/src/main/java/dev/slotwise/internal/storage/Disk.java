package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.Checksums;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.OutputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * The changes to a database folder that must reach the disk in order. An interrupt does not break
 * them off, since a commit has to know how it ended.
 */
public final class Disk {
  /** A step at which a test can make the disk fail. */
  public enum Step {
    WRITE,
    SYNC,
    RENAME
  }

  /** Is called before each step. */
  public interface Fault {
    void before(Step step, Path path) throws IOException;
  }

  private interface Action {
    void run() throws IOException;
  }

  private volatile Fault fault = (step, path) -> {};

  Disk() {}

  /** For tests. */
  public void inject(Fault injected) {
    fault = injected;
  }

  void announce(Step step, Path path) {
    perform(path, () -> fault.before(step, path));
  }

  /** Makes a file, which need not exist, end with {@code bytes} at a position, and syncs it. */
  void write(Path file, long position, byte[] bytes) {
    perform(
        file,
        () -> {
          try (FileChannel channel =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            fault.before(Step.WRITE, file);
            channel.truncate(position);
            for (ByteBuffer left = ByteBuffer.wrap(bytes); left.hasRemaining(); ) {
              channel.write(left, position + left.position());
            }
            fault.before(Step.SYNC, file);
            channel.force(false);
          }
        });
  }

  void rename(Path from, Path to) {
    perform(
        to,
        () -> {
          fault.before(Step.RENAME, to);
          Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        });
  }

  /** Makes a folder's entries durable. */
  void syncFolder(Path folder) {
    perform(
        folder,
        () -> {
          fault.before(Step.SYNC, folder);
          // Windows cannot open a folder, and logs changes to one by itself.
          if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
              channel.force(true);
            }
          }
        });
  }

  /** Makes a folder and those above it, durably. */
  void createFolder(Path folder) {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createFolder(parent);
      perform(folder, () -> Files.createDirectories(folder));
      syncFolder(parent);
    }
  }

  /** The names in a folder. */
  static List<String> list(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  static void deleteIfPossible(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      // Nothing refers to it, so the next engine to open the folder tries again.
    }
  }

  static QueryException unreadable(Path path, IOException cause) {
    return cause instanceof NoSuchFileException
        ? Checksums.missing(path)
        : new QueryException(
            SqlState.IO, "Cannot read '%s': %s".formatted(path, DataFile.reason(cause)), cause);
  }

  private static void perform(Path path, Action action) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          interrupted |= Thread.interrupted();
          action.run();
          return;
        } catch (ClosedByInterruptException e) {
          interrupted = true;
        }
      }
    } catch (IOException e) {
      throw OutputFile.failure(path, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
