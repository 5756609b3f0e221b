package dev.slotwise.exec.format.set;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.format.file.FileFormat;
import dev.slotwise.exec.format.file.FileOptions;
import dev.slotwise.exec.format.file.Portion;
import dev.slotwise.exec.format.file.Portions;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Portable;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Files of one format as a table. It holds no file or off-heap memory between scans. */
public final class FileSet implements Table {
  private final String name;
  private final List<Field> fields;
  private final List<Member> members = new ArrayList<>();
  private final Origin origin;

  /** What scans on other machines have found, by the columns that they read. */
  private final Map<List<Integer>, Set<String>> reported = new ConcurrentHashMap<>();

  private @Nullable TableStatistics statistics;

  private record Origin(List<DataFile> files, FileFormat format, Map<String, Object> options) {}

  private FileSet(
      String name,
      List<Path> paths,
      List<Table> tables,
      Collection<SetColumn> columns,
      Origin origin) {
    this.origin = origin;
    this.name = name;
    this.fields = columns.stream().map(SetColumn::field).toList();
    for (int i = 0; i < paths.size(); i++) {
      int file = i;
      members.add(
          new Member(
              paths.get(i),
              tables.get(i),
              columns.stream().map(column -> column.sources[file]).toList(),
              columns.stream().<@Nullable Object>map(column -> column.constantIn(file)).toList()));
    }
  }

  /** Opens one or more files. The options that are not about the set go to the format. */
  public static Table open(
      String name, List<DataFile> files, FileFormat format, Map<String, Object> options) {
    return open(name, files.stream().map(DataFile::path).toList(), files, format, options);
  }

  /** Makes the columns that come from the files' paths out of {@code paths} instead. */
  static Table open(
      String name,
      List<Path> paths,
      List<DataFile> files,
      FileFormat format,
      Map<String, Object> options) {
    FileOptions own = new FileOptions("'" + name + "'", options);
    List<PathColumns.PathColumn> partitions = PathColumns.partitions(paths, own);
    PathColumns.PathColumn fileName = PathColumns.fileName(paths, own);
    boolean byName = own.flag("union_by_name", true);
    Map<String, Object> others = new HashMap<>(options);
    others.keySet().removeAll(FileFormat.SET_OPTIONS);
    List<Table> tables = format.open(files, others);

    Map<String, SetColumn> columns = new LinkedHashMap<>();
    Function<String, SetColumn> named =
        column ->
            columns.computeIfAbsent(
                column.toLowerCase(Locale.ROOT), key -> new SetColumn(column, paths, tables));
    for (int file = 0; file < tables.size(); file++) {
      List<Field> fields = tables.get(file).fields();
      for (int i = 0; i < fields.size(); i++) {
        named.apply(fields.get(i).name()).sources[file] = i;
      }
    }
    if (!byName) {
      columns.values().forEach(column -> requireInAll(column, paths));
    }
    partitions.forEach(partition -> named.apply(partition.name()).fillFrom(partition));
    if (fileName != null) {
      if (columns.containsKey(fileName.name().toLowerCase(Locale.ROOT))) {
        throw new QueryException(
            SqlState.BAD_ARGUMENT,
            "'%s' has a column '%s' already. Give another name, as in filename => 'source'"
                .formatted(name, fileName.name()));
      }
      named.apply(fileName.name()).fillFrom(fileName);
    }
    return new FileSet(name, paths, tables, columns.values(), new Origin(files, format, options));
  }

  private static void requireInAll(SetColumn column, List<Path> paths) {
    List<Boolean> present = Arrays.stream(column.sources).mapToObj(source -> source >= 0).toList();
    if (present.contains(false)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "Column '%s' is in '%s' but not in '%s', and union_by_name is FALSE"
              .formatted(
                  column.name,
                  paths.get(present.indexOf(true)),
                  paths.get(present.indexOf(false))));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public synchronized TableStatistics statistics() {
    if (statistics == null) {
      statistics =
          new TableStatistics(
              members.stream().mapToLong(member -> member.table().statistics().rows()).sum(),
              members.stream().allMatch(member -> member.table().statistics().exact()),
              IntStream.range(0, fields.size()).mapToObj(this::measure).toList());
    }
    return statistics;
  }

  private ColumnStatistics measure(int column) {
    Type type = fields.get(column).type();
    List<Portion> portions = members.stream().map(member -> member.portion(column, type)).toList();
    if (portions.size() == 1) {
      return portions.get(0).known();
    }
    ColumnStatistics all = Portions.combine(type, portions, true);
    if (members.stream().anyMatch(member -> member.sources().get(column) >= 0)) {
      return all;
    }
    long distinct =
        members.stream().map(member -> member.constants().get(column)).distinct().count();
    return new ColumnStatistics(all.min(), all.max(), all.nulls(), distinct, all.bytes());
  }

  @Override
  public Scan scan(List<Integer> columns, List<ColumnRange> ranges) {
    return new SetScan(members, fields, List.copyOf(columns), ranges);
  }

  @Override
  public List<String> warnings(List<Integer> columns) {
    return Stream.concat(
            members.stream()
                .flatMap(member -> member.table().warnings(member.own(columns)).stream()),
            reported.entrySet().stream()
                .filter(entry -> columns.containsAll(entry.getKey()))
                .flatMap(entry -> entry.getValue().stream()))
        .distinct()
        .toList();
  }

  @Override
  public Portable portable() {
    return new PortableFiles(this, origin.files, origin.format, origin.options, reported);
  }
}
