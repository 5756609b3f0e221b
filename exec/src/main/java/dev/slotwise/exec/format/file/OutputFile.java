package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.spill.SpillSpace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicLong;

/** A new file that several threads add blocks to. Safe across threads. */
public final class OutputFile implements ByteSink, AutoCloseable {

  private final Path shown;
  private final FileChannel channel;
  private final AtomicLong size = new AtomicLong();

  private OutputFile(Path shown, FileChannel channel) {
    this.shown = shown;
    this.channel = channel;
  }

  /** Creates a file, which must not exist. */
  public static OutputFile create(Path path) {
    return create(path, path);
  }

  /** As {@link #create(Path)}, for a file that errors call {@code shown}. */
  public static OutputFile create(Path path, Path shown) {
    try {
      return new OutputFile(
          shown, FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
    } catch (IOException e) {
      throw failure(shown, e);
    }
  }

  /** The bytes added or reserved so far. */
  public long size() {
    return size.get();
  }

  @Override
  public long reserve(long length) {
    return size.getAndAdd(length);
  }

  @Override
  public void write(long position, ByteBuffer bytes) {
    try {
      for (long at = position; bytes.hasRemaining(); ) {
        at += channel.write(bytes, at);
      }
    } catch (IOException e) {
      throw failure(shown, e);
    }
  }

  /** Returns once the contents are on disk. */
  public void sync() {
    try {
      channel.force(true);
    } catch (IOException e) {
      throw failure(shown, e);
    }
  }

  /** Closes the file without syncing or deleting it. Closing again does nothing. */
  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(shown, e);
    }
  }

  public static QueryException failure(Path path, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "its folder does not exist"
            : cause instanceof FileAlreadyExistsException ? "it exists" : DataFile.reason(cause);
    boolean full = SpillSpace.isDiskFull(cause);
    return new QueryException(
        full ? SqlState.DISK_FULL : SqlState.IO, "Cannot write '" + path + "': " + reason, cause);
  }
}
