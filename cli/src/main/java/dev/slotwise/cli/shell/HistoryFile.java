package dev.slotwise.cli.shell;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The file of what was typed. SQL holds data, so only its owner may read it. */
public final class HistoryFile {
  private HistoryFile() {}

  /** The file that the environment asks for; null if it asks for none. */
  public static @Nullable Path locate(Map<String, String> environment) {
    String chosen = environment.get("SLOTWISE_HISTORY");
    try {
      if (chosen != null) {
        return chosen.isEmpty() ? null : Path.of(chosen).toAbsolutePath();
      }
      String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
      return home.isEmpty() ? null : Path.of(home, ".slotwise_history");
    } catch (InvalidPathException e) {
      return null;
    }
  }

  /** Makes the file if there is none, and returns whether it is now private and can be written. */
  static boolean prepare(Path file) {
    Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rw-------");
    boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
    try {
      try {
        if (posix) {
          Files.createFile(file, PosixFilePermissions.asFileAttribute(ownerOnly));
        } else {
          Files.createFile(file);
        }
      } catch (FileAlreadyExistsException e) {
        // It may be a link to /dev/null, whose permissions are not ours to change.
        if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
          return false;
        }
        if (posix) {
          Files.setPosixFilePermissions(file, ownerOnly);
        }
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
