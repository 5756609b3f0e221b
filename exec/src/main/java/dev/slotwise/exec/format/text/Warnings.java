package dev.slotwise.exec.format.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The guesses about a set of files that a user should know of. Only the first of each kind is kept
 * for each column, however many files and rows it applies to. Safe across threads.
 */
public final class Warnings {
  private record Topic(@Nullable String column, String kind) {}

  private final Map<Topic, String> messages = new LinkedHashMap<>();

  /** Warns whoever reads the file. */
  public synchronized void aboutFile(TextFile file, String kind, String message) {
    messages.putIfAbsent(new Topic(null, kind), "In '%s', %s".formatted(file.path(), message));
  }

  /** Warns whoever reads a column. The message continues a sentence that names the column. */
  public synchronized void aboutColumn(TextFile file, String column, String kind, String message) {
    messages.putIfAbsent(
        new Topic(column, kind), "In '%s', column %s %s".formatted(file.path(), column, message));
  }

  synchronized List<String> of(Stream<String> columns) {
    if (messages.isEmpty()) {
      return List.of();
    }
    Set<String> read = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    columns.forEach(read::add);
    return messages.entrySet().stream()
        .filter(entry -> entry.getKey().column() == null || read.contains(entry.getKey().column()))
        .map(Map.Entry::getValue)
        .toList();
  }
}
