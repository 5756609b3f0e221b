package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.OutputFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps other engines out of a folder until it is closed or the process dies. */
final class FolderLock implements AutoCloseable {
  /** Locked by the one process that has the folder open. */
  static final String PROCESS = "lock";

  /**
   * Closing any channel on a file drops the whole process's lock on it. So an engine opens the real
   * lock file only if it gets this one, which the JVM gives to only one of its engines.
   */
  static final String ENGINE = "lock.jvm";

  private final FileChannel engine;
  private final FileChannel process;

  FolderLock(Path folder) {
    engine = lock(folder, ENGINE, true);
    try {
      process = lock(folder, PROCESS, false);
    } catch (QueryException e) {
      close(engine);
      throw e;
    }
  }

  private static FileChannel lock(Path folder, String name, boolean shared) {
    Path file = folder.resolve(name);
    FileChannel channel = null;
    try {
      channel =
          FileChannel.open(
              file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
        throw inUse(folder, "another process. Only one can have it open");
      }
      FileChannel held = channel;
      channel = null;
      return held;
    } catch (OverlappingFileLockException e) {
      throw inUse(folder, "another engine in this process. Share that engine, or close it");
    } catch (IOException e) {
      throw OutputFile.failure(file, e);
    } finally {
      if (channel != null) {
        close(channel);
      }
    }
  }

  private static QueryException inUse(Path folder, String user) {
    return new QueryException(
        SqlState.IN_USE,
        "The database '%s' is locked: it is in use by %s.".formatted(folder, user));
  }

  @Override
  public void close() {
    close(process);
    close(engine);
  }

  private static void close(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing was written to it, and its lock is gone either way.
    }
  }
}
