package dev.slotwise.exec.format.set;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Site;
import dev.slotwise.exec.table.Table;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.IntStream;

/** A set of files as other machines open it: by absolute paths, and only if it is unchanged. */
final class PortableFiles implements Portable {
  private final FileSet set;
  private final Version version;
  private final Map<List<Integer>, Set<String>> warnings;

  /** {@code shown} is the path as the query gave it, from which columns may be made. */
  private record Entry(String shown, String path, long size, long modifiedMillis)
      implements Serializable {
    static Entry of(DataFile file) {
      return new Entry(
          file.path().toString(),
          file.path().toAbsolutePath().toString(),
          file.size(),
          file.modified().toMillis());
    }

    DataFile locate() {
      if (!Files.exists(Path.of(path))) {
        throw new QueryException(
            SqlState.IO,
            "A worker cannot find '%s'. Every worker must reach the file under that path"
                .formatted(path));
      }
      DataFile file = DataFile.of(Path.of(path));
      if (file.size() != size || file.modified().toMillis() != modifiedMillis) {
        throw new QueryException(
            SqlState.IO,
            "'%s' changed while it was being read, or a worker has another file under that path. Run the statement again"
                .formatted(path));
      }
      return file;
    }
  }

  private record Version(
      String name, List<Entry> files, FileFormat format, Map<String, Object> options)
      implements Serializable {
    Table open() {
      return FileSet.open(
          name,
          files.stream().map(file -> Path.of(file.shown)).toList(),
          files.stream().map(Entry::locate).toList(),
          format,
          options);
    }
  }

  PortableFiles(
      FileSet set,
      List<DataFile> files,
      FileFormat format,
      Map<String, Object> options,
      Map<List<Integer>, Set<String>> warnings) {
    this.set = set;
    this.version =
        new Version(
            set.name(), files.stream().map(Entry::of).toList(), format, new HashMap<>(options));
    this.warnings = warnings;
  }

  /**
   * A share names its pieces by their ids, since their numbers change with the ranges of a scan.
   * Pieces with no id are turns at one stream, and so stay together.
   */
  @Override
  public List<Share> divide(int most, List<Integer> columns, List<ColumnRange> ranges) {
    List<Long> ids;
    try (Scan scan = set.scan(columns, ranges)) {
      ids = IntStream.range(0, scan.pieceCount()).mapToObj(scan::pieceId).distinct().toList();
    }
    long count = Math.min(most, ids.size());
    List<Share> shares = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      List<Long> own =
          ids.subList((int) (ids.size() * i / count), (int) (ids.size() * (i + 1) / count));
      shares.add(new Pieces(version, Set.copyOf(own)));
    }
    return shares;
  }

  @Override
  public void warn(List<Integer> columns, List<String> found) {
    warnings.computeIfAbsent(columns, unused -> new CopyOnWriteArraySet<>()).addAll(found);
  }

  private record Pieces(Version version, Set<Long> ids) implements Share {
    @Override
    public Table open(Site site) {
      List<Object> key =
          List.of(version.name, version.files, version.format.getClass(), version.options);
      return new SomePieces(site.files(key, version::open), ids);
    }
  }
}
