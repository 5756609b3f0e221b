package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/** The size of a file of a database, and the CRC32C of each of its blocks. */
public final class Checksums implements Serializable {
  private static final long serialVersionUID = 1;
  static final int BLOCK = 64 << 10;

  private final long size;
  private final byte[] sums;

  /** {@code sums} has four bytes for each block, the most significant first. */
  public Checksums(long size, byte[] sums) {
    if (sums.length != Integer.BYTES * blockOf(size + BLOCK - 1)) {
      throw new IllegalArgumentException("the checksums do not suit a size of " + size);
    }
    this.size = size;
    this.sums = sums;
  }

  /** Sums bytes as they are written, in order. */
  public static final class Builder {
    private final ByteArrayOutputStream sums = new ByteArrayOutputStream();
    private final CRC32C block = new CRC32C();
    private long size;

    public long size() {
      return size;
    }

    /** Adds what remains of {@code bytes}, without moving its position. */
    public void add(ByteBuffer bytes) {
      for (int at = bytes.position(); at < bytes.limit(); ) {
        int length = (int) Math.min(bytes.limit() - at, BLOCK - size % BLOCK);
        block.update(bytes.slice(at, length));
        at += length;
        size += length;
        if (size % BLOCK == 0) {
          endBlock();
        }
      }
    }

    private void endBlock() {
      sums.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt((int) block.getValue()).array());
      block.reset();
    }

    /** Called once. */
    public Checksums build() {
      if (size % BLOCK != 0) {
        endBlock();
      }
      return new Checksums(size, sums.toByteArray());
    }
  }

  /** The failure for a file of a database that is not as it was written. */
  public static QueryException damaged(Path file, String how) {
    return new QueryException(
        SqlState.IO,
        "The database file '%s' is damaged: %s. Restore the folder from a backup."
            .formatted(file, how));
  }

  /** The failure for a file that a database needs, and that is not there. */
  public static QueryException missing(Path file) {
    return new QueryException(
        SqlState.IO,
        "The database file '%s' is missing. Restore the folder from a backup.".formatted(file));
  }

  public long size() {
    return size;
  }

  public byte[] sums() {
    return sums.clone();
  }

  static int blockOf(long position) {
    return (int) (position / BLOCK);
  }

  void checkSize(Path file) {
    try {
      long found = Files.size(file);
      if (found != size) {
        throw damaged(file, "it has %d bytes, not %d".formatted(found, size));
      }
    } catch (NoSuchFileException e) {
      throw missing(file);
    } catch (IOException e) {
      throw DataFile.failure(file, e);
    }
  }

  void check(Path file, int block, ByteBuffer bytes) {
    CRC32C found = new CRC32C();
    found.update(bytes);
    if ((int) found.getValue() != ByteBuffer.wrap(sums).getInt(block * Integer.BYTES)) {
      throw damaged(
          file, "the block at byte %d does not match its checksum".formatted((long) block * BLOCK));
    }
  }
}
