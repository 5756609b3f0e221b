package dev.slotwise.exec.spill;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.ByteSize;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An engine's temporary files, held to spill_limit. They live in a private directory that exists
 * only while there are files. Safe across threads.
 */
public final class SpillSpace implements AutoCloseable {
  private static final int DEFAULT_PERCENT = 90;

  private final Path parent;
  private final boolean followsDisk;
  private final Set<SpillFile> files = new HashSet<>();
  private final Disposal disposal = new Disposal();
  private volatile Runnable beforeIo = () -> {};
  private @Nullable SpillDirectory directory;
  private long limit;
  private long bytes;
  private boolean closed;

  /**
   * Removes what dead engines left under {@code parentDirectory}, and creates nothing yet.
   *
   * @param limitBytes the most bytes on disk at once; negative for most of the free disk
   */
  public SpillSpace(Path parentDirectory, long limitBytes) {
    this.parent = parentDirectory.toAbsolutePath();
    this.followsDisk = limitBytes < 0;
    this.limit = limitBytes;
    SpillDirectory.removeAbandoned(parent);
  }

  /** What the name of every engine's private directory starts with. */
  public static String directoryPrefix() {
    return SpillDirectory.PREFIX;
  }

  /** Makes an empty file, which the caller closes. */
  public synchronized SpillFile create() {
    if (closed) {
      throw new QueryException(SqlState.CLOSED, "The engine is closed");
    }
    try {
      if (directory == null) {
        directory = SpillDirectory.create(parent);
      }
      if (followsDisk) {
        measureDisk();
      }
      SpillFile file = new SpillFile(this, directory.nextFile());
      files.add(file);
      return file;
    } catch (IOException e) {
      removeDirectoryIfUnused();
      throw writeFailure(e);
    }
  }

  /** The most bytes on disk at once; negative until the disk has been measured. */
  public synchronized long limit() {
    return limit;
  }

  public synchronized long bytesOnDisk() {
    return bytes;
  }

  /** Runs {@code hook} before each read and write, so that a test can make one fail. */
  public void beforeIo(Runnable hook) {
    beforeIo = hook;
  }

  void runHook() {
    beforeIo.run();
  }

  synchronized void charge(long added) {
    if (followsDisk && added > limit - bytes) {
      disposal.finish();
      measureDisk();
    }
    if (added > limit - bytes) {
      throw new QueryException(
          SqlState.DISK_FULL,
          followsDisk
              ? "The disk under spill_directory=%s is nearly full: spilling needs more than spill_limit=%s, which is %d%% of its free space. Free some, or raise memory_limit."
                  .formatted(parent, ByteSize.format(limit), DEFAULT_PERCENT)
              : "Spilling needs more than spill_limit=%s of disk. Raise spill_limit or memory_limit."
                  .formatted(ByteSize.format(limit)));
    }
    bytes += added;
  }

  private void measureDisk() {
    limit = (parent.toFile().getUsableSpace() + bytes) / 100 * DEFAULT_PERCENT;
  }

  synchronized void refund(long removed) {
    bytes -= removed;
  }

  void forget(SpillFile file, long size, Closeable channel) {
    // This may close it here, which must not hold the lock that every write needs.
    disposal.add(channel);
    synchronized (this) {
      bytes -= size;
      files.remove(file);
      removeDirectoryIfUnused();
    }
  }

  private void removeDirectoryIfUnused() {
    if (files.isEmpty() && directory != null) {
      if (!directory.remove()) {
        // Some file systems keep a deleted file in its directory until it is closed.
        disposal.add(directory::remove);
      }
      directory = null;
    }
  }

  QueryException writeFailure(IOException cause) {
    // Java gives no error number, and the system's text may be in any language.
    boolean full =
        isDiskFull(cause)
            || (parent.toFile().canWrite() && parent.toFile().getUsableSpace() < 1 << 20);
    if (full) {
      return new QueryException(
          SqlState.DISK_FULL,
          "The disk under spill_directory=%s is full, before spill_limit was reached. Free some space, choose another spill_directory, or raise memory_limit."
              .formatted(parent),
          cause);
    }
    return failure("write to", cause);
  }

  /** Whether the system's message says that there is no room, which Java has no class for. */
  public static boolean isDiskFull(IOException cause) {
    String text = String.valueOf(cause.getMessage());
    return text.contains("No space left")
        || text.contains("quota exceeded")
        || text.contains("File too large");
  }

  QueryException failure(String action, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException
            ? "permission denied"
            : cause instanceof FileAlreadyExistsException
                ? "it is not a directory"
                : cause.getMessage();
    return new QueryException(
        SqlState.IO, "Cannot %s spill_directory=%s: %s".formatted(action, parent, reason), cause);
  }

  /** Deletes every file that is still open, and the directory. */
  @Override
  public void close() {
    List<SpillFile> open;
    synchronized (this) {
      closed = true;
      open = List.copyOf(files);
    }
    open.forEach(SpillFile::close);
    disposal.close();
  }
}
