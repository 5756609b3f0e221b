package dev.slotwise.planner.read;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.Formats;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The file of a COPY FROM, as the query that fills a table's columns. They are matched by name if
 * each of the file's names one of them, and otherwise by position. Text is parsed as the table's
 * types, since detecting others first could lose zeros and digits.
 */
final class CopySource {
  private final QueryPlanner queries;
  private final String path;
  private final String format;
  private final Map<String, Object> options;

  CopySource(QueryPlanner queries, String path, Map<String, Object> given) {
    this.queries = queries;
    this.path = path;
    this.options = new LinkedHashMap<>(given);
    this.format = Formats.ofCopy(path, options.remove("format"));
    Formats.named(format, path);
  }

  /** {@code targets} are the positions of the columns that may be filled. */
  PlannedQuery fill(StoredTable table, List<Integer> targets) {
    Map<String, Object> alone = new LinkedHashMap<>(options);
    alone.put("hive_partitioning", false);
    alone.remove("filename");
    List<Field> own = columns(alone);
    if (format.equals("csv")
        && own.size() + 1 == targets.size()
        && own.get(0).name().equals("column0")
        && Stream.of("names", "columns").noneMatch(options::containsKey)) {
      // With no header, a last column of NULLs looks like a delimiter at the end of each row.
      String blanks = ",".repeat(own.size());
      options.put("names", blanks);
      alone.put("names", blanks);
      own = columns(alone);
    }
    Map<String, Integer> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    targets.forEach(target -> byName.put(table.fields().get(target).name(), target));

    Map<String, Integer> sources = new LinkedHashMap<>();
    boolean named = own.stream().allMatch(column -> byName.containsKey(column.name()));
    if (own.size() < targets.size()) {
      columns(options).stream()
          .skip(own.size())
          .map(Field::name)
          .filter(byName::containsKey)
          .forEach(name -> sources.put(name, byName.get(name)));
    }
    List<Integer> unfilled =
        targets.stream().filter(target -> !sources.containsValue(target)).toList();
    if (!named) {
      checkPositions(own, unfilled.size(), byName.keySet());
    }
    StringJoiner types = new StringJoiner(", ");
    for (int i = 0; i < own.size(); i++) {
      int target = named ? requireNonNull(byName.get(own.get(i).name())) : unfilled.get(i);
      sources.put(own.get(i).name(), target);
      types.add(
          CopyReader.quoted(own.get(i).name()) + " " + spell(table.fields().get(target).type()));
    }
    if (isText() && Stream.of("types", "columns").noneMatch(options::containsKey)) {
      options.put("types", types.toString());
    }
    String list =
        sources.keySet().stream().map(CopyReader::quoted).collect(Collectors.joining(", "));
    return queries.insert(select(list, options), List.copyOf(sources.values()), table.columns());
  }

  private boolean isText() {
    return format.equals("csv") || format.equals("json");
  }

  private void checkPositions(List<Field> own, int targets, Set<String> names) {
    String stray =
        own.stream()
            .map(Field::name)
            .filter(name -> !names.contains(name))
            .findFirst()
            .orElseThrow();
    if (format.equals("json")) {
      throw new QueryException(
          SqlState.UNKNOWN_COLUMN,
          "'%s' has the key %s, which is not a column to fill. Use INSERT with a SELECT to leave it out"
              .formatted(path, stray));
    } else if (own.size() != targets) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "'%s' has %d columns and there are %d to fill, and they cannot be matched by name, as %s is not one of them"
              .formatted(path, own.size(), targets, stray));
    } else if (format.equals("csv")
        && Stream.of("header", "names", "columns").noneMatch(options::containsKey)
        && !stray.equals("column0")
        && own.stream().allMatch(column -> column.type().equals(Type.STRING))) {
      throw new QueryException(
          SqlState.BAD_FILE,
          "The first row of '%s' may be a header or data, since it does not name the table's columns. Add (HEADER TRUE) or (HEADER FALSE)"
              .formatted(path));
    }
  }

  private List<Field> columns(Map<String, Object> given) {
    return queries.columnsOf(select("*", given)).stream().map(TableColumn::field).toList();
  }

  private SqlText select(String list, Map<String, Object> given) {
    StringJoiner call =
        new StringJoiner(", ", "SELECT " + list + " FROM read_" + format + "(", ")")
            .add(literal(path));
    given.forEach((name, value) -> call.add(CopyReader.quoted(name) + " => " + literal(value)));
    return SqlText.of(call.toString(), Dialect.STANDARD);
  }

  private static String literal(Object value) {
    return value instanceof String text ? "'" + text.replace("'", "''") + "'" : value.toString();
  }

  private static String spell(Type type) {
    return type.kind().isNested()
        ? type.fields().stream()
            .map(
                field ->
                    (field.name().isEmpty() ? "" : CopyReader.quoted(field.name()) + " ")
                        + spell(field.type()))
            .collect(Collectors.joining(", ", type.kind() + "<", ">"))
        : type.toString();
  }
}
