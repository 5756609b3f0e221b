package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.CopyTo;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token.Category;
import dev.slotwise.planner.text.Tokens;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads COPY, from just after that word. */
final class CopyReader {
  private static final Set<String> FORMAT_WORDS = Set.of("csv", "parquet", "json", "arrow");

  private final Tokens tokens;
  private final Phrases phrases;
  private final QueryPlanner queries;

  CopyReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.queries = queries;
  }

  Statement read() {
    if (tokens.word().equals("(")) {
      SqlText query = parenthesized();
      tokens.expect("TO");
      return to(() -> queries.query(query));
    }
    int start = tokens.peek().start();
    Name name = phrases.name();
    Set<String> seen = new HashSet<>();
    List<String> columns =
        tokens.accept("(") ? phrases.list(() -> phrases.newName(seen)) : List.of();
    if (tokens.accept("FROM")) {
      return from(name, columns, start);
    } else if (!tokens.accept("TO")) {
      throw tokens.expected("TO or FROM");
    }
    String select =
        "SELECT %s FROM %s"
            .formatted(columns.isEmpty() ? "*" : quoted(columns, ", "), quoted(name.parts(), "."));
    return to(
        () ->
            tokens
                .text()
                .derivedAt(start, () -> queries.query(SqlText.of(select, Dialect.STANDARD))));
  }

  private Statement from(Name name, List<String> columns, int start) {
    StoredTable table = tokens.text().at(start, () -> queries.table(name));
    List<Integer> targets =
        columns.isEmpty()
            ? IntStream.range(0, table.fields().size()).boxed().toList()
            : columns.stream()
                .map(column -> phrases.column(name, table.fields(), column, start))
                .toList();
    int pathStart = tokens.peek().start();
    String path = path();
    Map<String, Object> options = options();
    return new Statement.Insert(
        name,
        tokens
            .text()
            .derivedAt(
                pathStart, () -> new CopySource(queries, path, options).fill(table, targets)));
  }

  private Statement to(Supplier<PlannedQuery> query) {
    String path = path();
    Map<String, Object> options = options();
    return new CopyTo(query.get(), path, options);
  }

  private static String quoted(List<String> names, String separator) {
    return names.stream().map(CopyReader::quoted).collect(Collectors.joining(separator));
  }

  /** A name as the standard dialect quotes it. */
  static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private SqlText parenthesized() {
    tokens.take();
    int start = phrases.query().start();
    for (int depth = 1; ; tokens.take()) {
      depth += tokens.word().equals("(") ? 1 : tokens.word().equals(")") ? -1 : 0;
      if (depth == 0) {
        return tokens.text().slice(start, tokens.take().start());
      } else if (tokens.peek().category() == Category.END
          || tokens.peek().category() == Category.UNCLOSED) {
        throw tokens.expected("\")\"");
      }
    }
  }

  private String path() {
    if (Set.of("STDIN", "STDOUT", "PROGRAM").contains(tokens.word())) {
      throw tokens.error(
          SqlState.UNSUPPORTED, "COPY with " + tokens.word() + " is not supported; name a file");
    } else if (tokens.word().equals("?") || tokens.word().startsWith("@")) {
      throw tokens.error(SqlState.UNSUPPORTED, "A file's path cannot be a parameter");
    } else if (tokens.peek().category() == Category.STRING
        && Literals.value(tokens.text(), tokens.peek()).value() instanceof String path) {
      tokens.take();
      return path;
    }
    throw tokens.expected("a file's path in single quotes");
  }

  /** {@code [WITH] (name [=] value, ...)}, or the older {@code CSV HEADER DELIMITER AS ';'}. */
  private Map<String, Object> options() {
    Map<String, Object> options = new LinkedHashMap<>();
    if (!tokens.accept("WITH")) {
      tokens.accept("OPTIONS");
    }
    if (tokens.accept("(")) {
      phrases.list(() -> option(options, true));
    } else {
      while (tokens.peek().category() == Category.WORD) {
        option(options, false);
      }
    }
    tokens.expectEnd();
    return Collections.unmodifiableMap(options);
  }

  private String option(Map<String, Object> options, boolean listed) {
    int start = tokens.peek().start();
    String name = tokens.name().toLowerCase(Locale.ROOT);
    if (name.equals("partition_by") || name.equals("per_thread_output")) {
      throw tokens
          .text()
          .error(
              SqlState.UNSUPPORTED, "COPY writes one file; " + name + " is not supported", start);
    }
    boolean assigned = tokens.accept("=", ">") || tokens.accept("=") || tokens.accept("AS");
    boolean alone =
        !assigned
            && (listed
                ? tokens.word().equals(",") || tokens.word().equals(")")
                : tokens.peek().category() == Category.WORD
                    || tokens.peek().category() == Category.END);
    boolean format = alone && FORMAT_WORDS.contains(name);
    if (options.put(format ? "format" : name, format ? name : alone ? true : value()) != null) {
      throw tokens.text().error(SqlState.SYNTAX, "Option " + name + " is given twice", start);
    }
    return name;
  }

  private Object value() {
    if (tokens.accept("TRUE") || tokens.accept("ON")) {
      return true;
    } else if (tokens.accept("FALSE") || tokens.accept("OFF")) {
      return false;
    }
    boolean number = tokens.peek().category() == Category.NUMBER || tokens.word().equals("-");
    if (tokens.word().equals("(") || tokens.word().equals("[") || tokens.word().equals("{")) {
      throw tokens.expected("a string, a number or a word");
    }
    String text = tokens.value(Set.of(",", ")"));
    return number && text.matches("-?\\d{1,18}") ? Long.valueOf(text) : text;
  }
}
