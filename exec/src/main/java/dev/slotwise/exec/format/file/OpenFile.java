package dev.slotwise.exec.format.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Positional reads of a {@link DataFile}. */
public final class OpenFile implements AutoCloseable {
  private final DataFile file;
  private final FileChannel channel;

  OpenFile(DataFile file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  public DataFile file() {
    return file;
  }

  /** Fills what remains of {@code into} from a range that the caller knows is within the file. */
  public void read(long position, ByteBuffer into) {
    try {
      for (long at = position; into.hasRemaining(); ) {
        int read = channel.read(into, at);
        if (read < 0) {
          throw file.changed();
        }
        at += read;
      }
    } catch (IOException e) {
      throw DataFile.failure(file.path(), e);
    }
  }

  public byte[] read(long position, int length) {
    byte[] bytes = new byte[length];
    read(position, ByteBuffer.wrap(bytes));
    return bytes;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw DataFile.failure(file.path(), e);
    }
  }
}
