package dev.slotwise.exec.spill;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Closes deleted files in order, on a thread that exists only while there are some. Closing is when
 * the system frees a file's pages, and it can wait hundreds of milliseconds for those on their way
 * to the disk, which would hold up a slot or a cancellation. Safe across threads.
 */
final class Disposal implements AutoCloseable {
  /** Beyond this the caller does the closing, so that open files cannot pile up. */
  static final int MOST_WAITING = 64;

  private final ThreadPoolExecutor executor =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Disposal::newThread);
  private volatile CompletableFuture<@Nullable Void> last = CompletableFuture.completedFuture(null);

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "slotwise-disposal", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  void add(Closeable file) {
    synchronized (this) {
      if (!executor.isShutdown() && executor.getQueue().size() < MOST_WAITING) {
        last = CompletableFuture.runAsync(() -> dispose(file), executor);
        return;
      }
    }
    dispose(file);
  }

  private static void dispose(Closeable file) {
    try {
      file.close();
    } catch (IOException ignored) {
      // Nobody wants its contents.
    }
  }

  /** Waits until all that has been added is closed. */
  void finish() {
    last.join();
  }

  @Override
  public void close() {
    synchronized (this) {
      executor.shutdown();
    }
    finish();
  }
}
