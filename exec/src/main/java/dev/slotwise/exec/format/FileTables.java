package dev.slotwise.exec.format;

import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileAccess;
import dev.slotwise.exec.format.file.Glob;
import dev.slotwise.exec.format.set.FileSet;
import dev.slotwise.exec.table.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Opens files as tables, and remembers the most recent ones so that footers are parsed and layouts
 * detected once. One per engine; safe across threads.
 */
public final class FileTables {
  private static final int REMEMBERED = 256;

  private record Key(@Nullable String format, List<String> paths, Map<String, Object> options) {}

  private record Opened(List<DataFile> files, Table table) {}

  private final Map<Key, Opened> recent = new LinkedHashMap<>(16, 0.75f, true);

  /** Opens any file that the process can reach. */
  public Table open(@Nullable String format, String pathOrGlob, Map<String, Object> options) {
    return open(format, List.of(pathOrGlob), options, FileAccess.ANY);
  }

  /**
   * Returns the same object for as long as the same files match and are unchanged.
   *
   * @param format a format's name, or null to tell from the files
   * @param paths one or more files, folders or patterns
   */
  public Table open(
      @Nullable String format, List<String> paths, Map<String, Object> options, FileAccess access) {
    // This comes before any cache, all of which the sessions share.
    List<DataFile> files =
        paths.stream()
            .flatMap(path -> Glob.expand(path, access).stream())
            .map(DataFile::of)
            .toList();
    Key key = new Key(format, paths, new HashMap<>(options));
    Table known = lookUp(key, files);
    if (known != null) {
      return known;
    }
    String chosen = format == null ? Formats.detect(files) : format.toLowerCase(Locale.ROOT);
    String name = paths.get(0) + (paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
    return remember(key, files, FileSet.open(name, files, Formats.named(chosen, name), options));
  }

  private synchronized @Nullable Table lookUp(Key key, List<DataFile> files) {
    Opened opened = recent.get(key);
    return opened != null && opened.files().equals(files) ? opened.table() : null;
  }

  private synchronized Table remember(Key key, List<DataFile> files, Table table) {
    Table openedMeanwhile = lookUp(key, files);
    if (openedMeanwhile != null) {
      return openedMeanwhile;
    }
    recent.put(key, new Opened(files, table));
    if (recent.size() > REMEMBERED) {
      recent.remove(recent.keySet().iterator().next());
    }
    return table;
  }
}
