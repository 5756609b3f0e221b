package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.OnConflict;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads CREATE and DROP, from just after those words. */
final class DefinitionReader {
  private static final Set<String> LATER_OBJECTS =
      Set.of(
          "AGGREGATE",
          "PROCEDURE",
          "INDEX",
          "UNIQUE",
          "MATERIALIZED",
          "EXTERNAL",
          "SEQUENCE",
          "DATABASE");
  private static final Set<String> LATER_CLAUSES =
      Set.of("PARTITION", "CLUSTER", "DEFAULT", "COPY", "CLONE", "WITH");

  private final Tokens tokens;
  private final Phrases phrases;
  private final QueryPlanner queries;

  DefinitionReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.queries = queries;
  }

  Statement create() {
    boolean replace = tokens.accept("OR", "REPLACE");
    SlotStatementReader slots = new SlotStatementReader(tokens);
    if (slots.atKind()) {
      return slots.create(replace);
    }
    boolean temporary = tokens.accept("TEMP") || tokens.accept("TEMPORARY");
    phrases.refuse(LATER_OBJECTS, "CREATE ");
    if (temporary && tokens.word().equals("VIEW")) {
      throw tokens.error(SqlState.UNSUPPORTED, "A temporary view is not supported yet");
    }
    if ((temporary || replace) && Set.of("SCHEMA", "DATASET").contains(tokens.word())) {
      throw tokens.expected("TABLE or VIEW");
    }
    if (tokens.accept("FUNCTION")) {
      return createFunction(phrases.onConflict(replace), temporary);
    }
    Statement.ObjectKind kind = phrases.objectKind();
    OnConflict onConflict = phrases.onConflict(replace);

    Name name = phrases.name();
    return switch (kind) {
      case TABLE -> createTable(name, onConflict, temporary);
      case VIEW -> createView(name, onConflict);
      case SCHEMA -> {
        String description = options();
        tokens.expectEnd();
        yield new Statement.CreateSchema(name, onConflict, description);
      }
    };
  }

  private Statement createFunction(OnConflict onConflict, boolean temporary) {
    Name name = phrases.name();
    if (temporary && name.parts().size() > 1) {
      throw tokens.error(
          SqlState.INVALID_STATEMENT,
          "A temporary function belongs to no schema, so its name has no dots");
    }
    Routine.Sql routine = new FunctionReader(tokens).read(name);
    queries.check(routine);
    return new Statement.CreateFunction(routine, onConflict, temporary);
  }

  private Statement createTable(Name name, OnConflict onConflict, boolean temporary) {
    List<String> names = List.of();
    List<TableColumn> columns = List.of();
    if (tokens.accept("LIKE")) {
      columns = like();
    } else if (tokens.accept("(", "LIKE")) {
      columns = like();
      tokens.expect(")");
    } else if (tokens.accept("(")) {
      if (Set.of(",", ")").contains(tokens.nextWord())) {
        names = names();
      } else {
        columns = new ColumnReader(tokens, queries).columns(name);
      }
    }
    String description = options();
    if (!tokens.accept("AS")) {
      if (columns.isEmpty()) {
        throw tokens.expected(
            names.isEmpty()
                ? "columns in parentheses, or AS"
                : "AS, since the columns have no types");
      }
      tokens.expectEnd();
      return new Statement.CreateTable(name, onConflict, temporary, columns, description, null);
    }
    PlannedQuery query;
    if (columns.isEmpty()) {
      query = queries.query(phrases.query());
      columns = TableColumn.of(stored(query.output(), names));
    } else {
      query =
          queries.insert(
              phrases.query(), IntStream.range(0, columns.size()).boxed().toList(), columns);
    }
    return new Statement.CreateTable(name, onConflict, temporary, columns, description, query);
  }

  private List<TableColumn> like() {
    int start = tokens.peek().start();
    Name model = phrases.name();
    return tokens.text().at(start, () -> queries.table(model)).columns();
  }

  private List<String> names() {
    Set<String> seen = new HashSet<>();
    return phrases.list(() -> phrases.newName(seen));
  }

  /** Reads the clauses between a definition's columns and its query, and gives its description. */
  private @Nullable String options() {
    phrases.refuse(LATER_CLAUSES, "In a definition, ");
    return tokens.word().equals("OPTIONS") ? phrases.description() : null;
  }

  private Statement createView(Name name, OnConflict onConflict) {
    List<String> names = tokens.accept("(") ? names() : List.of();
    String description = options();
    tokens.expect("AS");
    PlannedQuery query = queries.query(phrases.query());
    if (!query.parameters().isEmpty()) {
      throw tokens.error(SqlState.INVALID_STATEMENT, "A view cannot have parameters");
    }
    List<Field> columns = stored(query.output(), names);
    Catalog.ViewEntry view =
        new Catalog.ViewEntry(
            tokens.rest().sql(),
            tokens.text().dialect(),
            columns.stream().map(Field::name).toList(),
            query.output().stream().map(Field::name).toList());
    return new Statement.CreateView(name, onConflict, view, columns, description);
  }

  /** The columns of a table or view that holds a query's rows; the first may have other names. */
  private List<Field> stored(List<Field> output, List<String> names) {
    if (names.size() > output.size()) {
      throw tokens.error(
          SqlState.INVALID_STATEMENT,
          "There are %d names for %d columns".formatted(names.size(), output.size()));
    }
    Set<String> seen = new HashSet<>();
    List<Field> columns = new ArrayList<>();
    for (Field field : output) {
      String name = columns.size() < names.size() ? names.get(columns.size()) : field.name();
      if (!seen.add(name.toLowerCase(Locale.ROOT))) {
        throw tokens.error(
            SqlState.INVALID_STATEMENT,
            "The query has two columns named " + name + "; give one an alias");
      }
      columns.add(new Field(name, field.type(), true));
    }
    return List.copyOf(columns);
  }

  Statement drop() {
    SlotStatementReader slots = new SlotStatementReader(tokens);
    if (slots.atKind()) {
      return slots.drop();
    }
    if (tokens.accept("FUNCTION")) {
      boolean lenient = tokens.accept("IF", "EXISTS");
      Statement drop = new Statement.DropFunction(phrases.name(), lenient);
      tokens.expectEnd();
      return drop;
    }
    phrases.refuse(LATER_OBJECTS, "DROP ");
    Statement.ObjectKind kind = phrases.objectKind();
    boolean ifExists = tokens.accept("IF", "EXISTS");
    Name name = phrases.name();
    boolean cascade = tokens.accept("CASCADE");
    if (!cascade) {
      tokens.accept("RESTRICT");
    }
    tokens.expectEnd();
    return new Statement.Drop(kind, name, ifExists, cascade && kind == Statement.ObjectKind.SCHEMA);
  }
}
