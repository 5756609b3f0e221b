package dev.slotwise.exec.format;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.arrow.ArrowFormat;
import dev.slotwise.exec.format.csv.CsvFormat;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.json.JsonFormat;
import dev.slotwise.exec.format.parquet.ParquetFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The formats of files, by name and by the endings of files' names. */
public final class Formats {
  private static final Map<String, FileFormat> BY_NAME =
      Map.of(
          "parquet",
          new ParquetFormat(),
          "arrow",
          new ArrowFormat(),
          "csv",
          new CsvFormat(),
          "json",
          new JsonFormat());
  private static final Set<String> COMPRESSED = Set.of("gz", "gzip", "zst", "zstd");

  private Formats() {}

  /** {@code name} is in lower case, and {@code path} is for the error. */
  public static FileFormat named(String name, String path) {
    FileFormat format = BY_NAME.get(name);
    if (format == null) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "Cannot use '%s': %s files are not supported, only Parquet, CSV, JSON and Arrow"
              .formatted(path, name));
    }
    return format;
  }

  /** The name of the format that a file's ending stands for, which may be one that we lack. */
  private static @Nullable String ofEnding(String path) {
    String[] parts = path.toLowerCase(Locale.ROOT).split("\\.", -1);
    int last = parts.length - (COMPRESSED.contains(parts[parts.length - 1]) ? 2 : 1);
    return switch (last < 1 ? "" : parts[last]) {
      case "parquet", "parq", "pq" -> "parquet";
      case "csv", "tsv", "txt" -> "csv";
      case "json", "jsonl", "ndjson" -> "json";
      case "arrow", "arrows", "feather", "ipc" -> "arrow";
      case "avro", "orc", "xls", "xlsx" -> parts[last];
      default -> null;
    };
  }

  /** The name of a COPY's format: the one given, or that of the path's ending, or else CSV. */
  public static String ofCopy(String path, @Nullable Object given) {
    String name = given == null ? "" : given.toString().toLowerCase(Locale.ROOT);
    return Objects.requireNonNullElse(
        ofEnding(given == null ? path : "." + name), given == null ? "csv" : name);
  }

  /** The one format of some files, by their endings, or else by the first one's contents. */
  static String detect(List<DataFile> files) {
    String first = detect(files.get(0));
    for (DataFile file : files) {
      String format = ofEnding(file.path().toString());
      if (format != null && !format.equals(first)) {
        throw new QueryException(
            SqlState.BAD_ARGUMENT,
            "'%s' and '%s' are not of one format. Choose some of the files with a pattern, such as **/*.parquet"
                .formatted(files.get(0).path(), file.path()));
      }
    }
    return first;
  }

  private static String detect(DataFile file) {
    String format = ofEnding(file.path().toString());
    if (format != null) {
      return format;
    }
    return ParquetFormat.recognises(file)
        ? "parquet"
        : ArrowFormat.recognises(file) ? "arrow" : JsonFormat.recognises(file) ? "json" : "csv";
  }
}
