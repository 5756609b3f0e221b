package dev.slotwise.exec.spill;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** A temporary file that grows at its end and is read anywhere. Safe across threads. */
public final class SpillFile implements AutoCloseable {
  private final SpillSpace space;
  private final Path path;

  /** Not a FileChannel, which one thread's interrupt would close for all who share the file. */
  private final AsynchronousFileChannel channel;

  private long size;
  private volatile boolean closed;

  SpillFile(SpillSpace space, Path path) throws IOException {
    this.space = space;
    this.path = path;
    this.channel =
        AsynchronousFileChannel.open(
            path,
            Set.of(CREATE_NEW, READ, WRITE),
            new CallingThread(),
            SpillDirectory.ownerOnly(path));
  }

  /** Writes all that remains of {@code bytes}, and returns the position where it starts. */
  public long append(ByteBuffer bytes) {
    space.runHook();
    int length = bytes.remaining();
    long start = extend(length);
    try {
      for (long position = start; bytes.hasRemaining(); ) {
        position += await(channel.write(bytes, position));
      }
      return start;
    } catch (ClosedChannelException e) {
      throw closedError();
    } catch (IOException e) {
      retract(start, length);
      throw space.writeFailure(e);
    }
  }

  private synchronized long extend(int length) {
    if (closed) {
      throw closedError();
    }
    space.charge(length);
    size += length;
    return size - length;
  }

  private synchronized void retract(long start, int length) {
    if (!closed && size == start + length) {
      size = start;
      space.refund(length);
    }
  }

  /** Fills all that remains of {@code into} from {@code position} on. */
  public void read(long position, ByteBuffer into) {
    space.runHook();
    if (closed) {
      throw closedError();
    }
    try {
      for (long next = position; into.hasRemaining(); ) {
        int count = await(channel.read(into, next));
        if (count < 0) {
          throw new EOFException("a spill file is shorter than what was written to it");
        }
        next += count;
      }
    } catch (ClosedChannelException e) {
      throw closedError();
    } catch (IOException e) {
      throw space.failure("read from", e);
    }
  }

  /** The bytes appended so far. */
  public synchronized long size() {
    return size;
  }

  private static int await(Future<Integer> transfer) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return transfer.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          throw e.getCause() instanceof IOException known ? known : new IOException(e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static QueryException closedError() {
    return new QueryException(SqlState.CLOSED, "The spill file is closed");
  }

  /** Deletes the file. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      Files.deleteIfExists(path);
    } catch (IOException ignored) {
      // Removing the directory tries again.
    }
    space.forget(this, size, channel);
  }
}
