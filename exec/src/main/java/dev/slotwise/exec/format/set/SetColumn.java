package dev.slotwise.exec.format.set;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.table.TableStatistics;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of a set of files, as each file has it, and the type that holds them all. */
final class SetColumn {
  final String name;

  /** For each file, the column's position in it, or -1. */
  final int[] sources;

  private final List<Path> paths;
  private final List<Table> tables;
  private PathColumns.@Nullable PathColumn fromPaths;
  private @Nullable Type type;

  /** The files where the column has only NULLs, and is not read. */
  private final BitSet emptied = new BitSet();

  SetColumn(String name, List<Path> paths, List<Table> tables) {
    this.name = name;
    this.paths = paths;
    this.tables = tables;
    this.sources = new int[paths.size()];
    Arrays.fill(sources, -1);
  }

  /** Gives the column its values in the files that lack it. */
  void fillFrom(PathColumns.PathColumn column) {
    fromPaths = column;
  }

  /** Settles the type, once every file has been seen. */
  Field field() {
    List<Integer> typed =
        IntStream.range(0, sources.length).filter(file -> typeIn(file) != null).boxed().toList();
    if (typed.stream().map(this::typeIn).distinct().count() > 1) {
      typed = withoutEmpty(typed);
    }
    type =
        typed.isEmpty() ? requireNonNull(fromPaths).type() : requireNonNull(typeIn(typed.get(0)));
    for (int file : typed) {
      Type common = CommonType.of(type, requireNonNull(typeIn(file)));
      if (common == null) {
        throw clash(typed, file);
      }
      type = common;
    }
    return new Field(name, type, IntStream.range(0, sources.length).anyMatch(this::isNullableIn));
  }

  /** Writers give a column of only NULLs some type or other, so it counts as missing. */
  private List<Integer> withoutEmpty(List<Integer> files) {
    List<Integer> filled = files.stream().filter(file -> !isAllNullIn(file)).toList();
    List<Integer> kept = filled.isEmpty() ? files.subList(0, 1) : filled;
    Set<Integer> keeps = new HashSet<>(kept);
    for (int file : files) {
      if (!keeps.contains(file)) {
        sources[file] = -1;
        emptied.set(file);
      }
    }
    return kept;
  }

  private boolean isAllNullIn(int file) {
    TableStatistics statistics = tables.get(file).statistics();
    return sources[file] >= 0
        && statistics.exact()
        && statistics.columns().get(sources[file]).nulls() == statistics.rows();
  }

  private @Nullable Type typeIn(int file) {
    if (sources[file] >= 0) {
      return tables.get(file).fields().get(sources[file]).type();
    }
    return fromPaths == null || fromPaths.values().get(file) == null ? null : fromPaths.type();
  }

  private boolean isNullableIn(int file) {
    return sources[file] < 0
        ? constantIn(file) == null
        : tables.get(file).fields().get(sources[file]).nullable();
  }

  /** The value in a file that lacks the column, in the settled type. */
  @Nullable Object constantIn(int file) {
    Object value =
        fromPaths == null || sources[file] >= 0 || emptied.get(file)
            ? null
            : fromPaths.values().get(file);
    if (value instanceof String text) {
      return requireNonNull(type).kind() == Kind.BYTES
          ? new ByteString(text.getBytes(StandardCharsets.UTF_8))
          : text;
    }
    return value == null
        ? null
        : Widening.bound(value, requireNonNull(fromPaths).type(), requireNonNull(type));
  }

  private QueryException clash(List<Integer> files, int file) {
    Type found = requireNonNull(typeIn(file));
    int other =
        files.stream()
            .filter(earlier -> CommonType.of(requireNonNull(typeIn(earlier)), found) == null)
            .findFirst()
            .orElse(files.get(0));
    return new QueryException(
        SqlState.TYPE_MISMATCH,
        "Column '%s' is %s in '%s' and %s in '%s', and no type holds both without loss. Read the files apart, and cast one side of a UNION ALL"
            .formatted(name, typeIn(other), paths.get(other), found, paths.get(file)));
  }
}
