package dev.slotwise.internal.storage;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileAccess;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;

/** The entries of a database folder that only the engine may write. */
public final class OwnFiles {
  private static final Set<String> NAMES =
      Set.of(
          Manifest.NAME,
          Journal.NEXT_MANIFEST,
          FolderLock.PROCESS,
          FolderLock.ENGINE,
          SegmentFiles.FOLDER);

  private OwnFiles() {}

  /** Fails if {@code target} leads to one of them, or below one. */
  public static void refuse(Path folder, Path target) {
    Path root = FileAccess.destination(folder);
    Path place = FileAccess.destination(target);
    if (!place.startsWith(root)) {
      return;
    }
    // Some file systems ignore letter case.
    String name = root.relativize(place).getName(0).toString().toLowerCase(Locale.ROOT);
    if (NAMES.contains(name) || Journal.isName(name)) {
      throw new QueryException(
          SqlState.NOT_PERMITTED,
          "Cannot write '%s', which is among the database's own files".formatted(target));
    }
  }
}
