package dev.slotwise.exec.format;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.csv.CsvTable;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileAccess;
import dev.slotwise.exec.format.file.Glob;
import dev.slotwise.exec.format.parquet.ParquetTable;
import dev.slotwise.exec.table.Table;
import java.nio.file.Path;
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

  private record Key(@Nullable String format, String path, Map<String, Object> options) {}

  private record Opened(List<DataFile> files, Table table) {}

  private final Map<Key, Opened> recent = new LinkedHashMap<>(16, 0.75f, true);

  /** Opens any file that the process can reach. */
  public Table open(@Nullable String format, String pathOrGlob, Map<String, Object> options) {
    return open(format, pathOrGlob, options, FileAccess.ANY);
  }

  /**
   * Returns the same object for as long as the same files match and are unchanged.
   *
   * @param format {@code parquet} or {@code csv}, or null to tell from the first file
   */
  public Table open(
      @Nullable String format, String pathOrGlob, Map<String, Object> options, FileAccess access) {
    // This comes before any cache, all of which the sessions share.
    List<Path> paths = Glob.expand(pathOrGlob, access);
    List<DataFile> files = paths.stream().map(DataFile::of).toList();
    Key key = new Key(format, pathOrGlob, new HashMap<>(options));
    Table known = lookUp(key, files);
    if (known != null) {
      return known;
    }
    String chosen = format == null ? detect(files.get(0)) : format.toLowerCase(Locale.ROOT);
    return remember(key, files, read(chosen, paths, pathOrGlob, options));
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

  private static Table read(
      String format, List<Path> paths, String name, Map<String, Object> options) {
    switch (format) {
      case "parquet" -> {
        if (!options.isEmpty()) {
          throw new QueryException(
              SqlState.BAD_ARGUMENT,
              "Parquet files take no options, but got " + String.join(", ", options.keySet()));
        }
        return ParquetTable.open(paths, name);
      }
      case "csv" -> {
        return CsvTable.open(paths, name, options);
      }
      default ->
          throw new QueryException(
              SqlState.UNSUPPORTED,
              "Cannot read '%s': %s files are not supported, only Parquet and CSV"
                  .formatted(name, format));
    }
  }

  private static String detect(DataFile file) {
    String name = String.valueOf(file.path().getFileName()).toLowerCase(Locale.ROOT);
    String extension = name.substring(name.lastIndexOf('.') + 1);
    return switch (extension) {
      case "parquet", "parq", "pq" -> "parquet";
      case "json", "jsonl", "ndjson", "arrow", "feather", "avro", "orc", "xls", "xlsx" -> extension;
      default -> ParquetTable.recognises(file) ? "parquet" : "csv";
    };
  }
}
