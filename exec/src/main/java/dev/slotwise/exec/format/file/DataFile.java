package dev.slotwise.exec.format.file;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** One version of a file. Two are equal if the file did not change between them. */
public record DataFile(
    Path path, long size, FileTime modified, @Nullable Object key, @Nullable Checksums checksums) {
  /** A file that never changes, and of which no byte is used unless its checksum is right. */
  public static DataFile checked(Path path, Checksums checksums) {
    return new DataFile(path, checksums.size(), FileTime.fromMillis(0), null, checksums);
  }

  /** The file as it is now. */
  public static DataFile of(Path path) {
    try {
      BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
      if (!now.isRegularFile()) {
        throw new QueryException(
            SqlState.IO,
            "Cannot read '%s': it is %s"
                .formatted(
                    path,
                    now.isDirectory()
                        ? "a folder. Name its files with a pattern such as *.parquet"
                        : "not a regular file. Save the data to one first"));
      }
      return new DataFile(path, now.size(), now.lastModifiedTime(), now.fileKey(), null);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** Opens the file, provided that it is still this version. */
  public OpenFile open() {
    if (checksums != null) {
      checksums.checkSize(path);
    } else if (!equals(of(path))) {
      throw changed();
    }
    try {
      // An empty file may be a lock of this process, which closing any channel on it would drop.
      return new OpenFile(this, size == 0 ? null : FileChannel.open(path));
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  QueryException changed() {
    return new QueryException(
        SqlState.IO, "'" + path + "' changed while it was being read. Run the statement again");
  }

  static QueryException failure(Path path, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new QueryException(SqlState.UNKNOWN_TABLE, "There is no file '" + path + "'", cause);
    }
    return new QueryException(SqlState.IO, "Cannot read '" + path + "': " + reason(cause), cause);
  }

  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    return cause instanceof FileSystemException known && known.getReason() != null
        ? known.getReason()
        : String.valueOf(cause.getMessage());
  }
}
