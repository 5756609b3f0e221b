package dev.slotwise.exec.format.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Positional reads of a {@link DataFile}. */
public final class OpenFile implements AutoCloseable {
  private final DataFile file;

  /** Null for an empty file. */
  private final @Nullable FileChannel channel;

  private final BitSet verified = new BitSet();

  OpenFile(DataFile file, @Nullable FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  public DataFile file() {
    return file;
  }

  /** Fills what remains of {@code into} from a range that the caller knows is within the file. */
  public void read(long position, ByteBuffer into) {
    Checksums checksums = file.checksums();
    if (checksums != null) {
      verify(checksums, position, position + into.remaining());
    }
    readUnchecked(position, into);
  }

  private void verify(Checksums checksums, long from, long to) {
    ByteBuffer bytes = null;
    for (int block = Checksums.blockOf(from);
        from < to && block <= Checksums.blockOf(to - 1);
        block++) {
      if (!verified.get(block)) {
        long start = (long) block * Checksums.BLOCK;
        int length = (int) Math.min(Checksums.BLOCK, file.size() - start);
        bytes = bytes == null ? ByteBuffer.allocate(length) : bytes.clear().limit(length);
        readUnchecked(start, bytes);
        checksums.check(file.path(), block, bytes.flip());
        verified.set(block);
      }
    }
  }

  private void readUnchecked(long position, ByteBuffer into) {
    try {
      for (long at = position; into.hasRemaining(); ) {
        int read = channel == null ? -1 : channel.read(into, at);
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
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw DataFile.failure(file.path(), e);
    }
  }
}
