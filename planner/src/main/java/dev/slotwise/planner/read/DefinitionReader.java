package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.OnConflict;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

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
      Set.of(
          "PRIMARY",
          "FOREIGN",
          "UNIQUE",
          "CHECK",
          "CONSTRAINT",
          "REFERENCES",
          "DEFAULT",
          "OPTIONS",
          "COLLATE",
          "GENERATED",
          "PARTITION",
          "CLUSTER",
          "LIKE");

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
    if ((temporary || replace) && tokens.word().equals("SCHEMA")) {
      throw tokens.expected("TABLE or VIEW");
    }
    if (tokens.accept("FUNCTION")) {
      return createFunction(phrases.onConflict(replace), temporary);
    }
    Statement.ObjectKind kind =
        phrases.oneOf(Statement.ObjectKind.values(), "TABLE, VIEW or SCHEMA");
    OnConflict onConflict = phrases.onConflict(replace);

    Name name = phrases.name();
    return switch (kind) {
      case TABLE -> createTable(name, onConflict, temporary);
      case VIEW -> createView(name, onConflict);
      case SCHEMA -> {
        phrases.refuse(LATER_CLAUSES, "");
        tokens.expectEnd();
        yield new Statement.CreateSchema(name, onConflict);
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
    Set<String> seen = new HashSet<>();
    List<Field> columns = tokens.accept("(") ? phrases.list(() -> definition(seen)) : List.of();
    phrases.refuse(LATER_CLAUSES, "");
    if (!tokens.accept("AS")) {
      if (columns.isEmpty()) {
        throw tokens.expected("columns in parentheses, or AS");
      }
      tokens.expectEnd();
      return new Statement.CreateTable(name, onConflict, temporary, columns, null);
    }
    PlannedQuery query =
        columns.isEmpty()
            ? queries.query(phrases.query())
            : queries.insert(phrases.query(), columns, columns);
    return new Statement.CreateTable(
        name,
        onConflict,
        temporary,
        columns.isEmpty() ? stored(query.output(), List.of()) : columns,
        query);
  }

  private Field definition(Set<String> seen) {
    if (!TypeNames.isKnown(tokens.nextWord())) {
      phrases.refuse(LATER_CLAUSES, "");
    }
    String name = phrases.newName(seen);
    Type type = TypeNames.read(tokens);
    boolean required = tokens.accept("NOT", "NULL");
    if (!required) {
      tokens.accept("NULL");
    }
    phrases.refuse(LATER_CLAUSES, "");
    return new Field(name, type, !required);
  }

  private Statement createView(Name name, OnConflict onConflict) {
    Set<String> seen = new HashSet<>();
    List<String> names = tokens.accept("(") ? phrases.list(() -> phrases.newName(seen)) : List.of();
    phrases.refuse(LATER_CLAUSES, "");
    tokens.expect("AS");
    PlannedQuery query = queries.query(phrases.query());
    if (!query.parameters().isEmpty()) {
      throw tokens.error(SqlState.INVALID_STATEMENT, "A view cannot have parameters");
    }
    if (names.size() > query.output().size()) {
      throw tokens.error(
          SqlState.INVALID_STATEMENT,
          "There are %d names for %d columns".formatted(names.size(), query.output().size()));
    }
    List<Field> columns = stored(query.output(), names);
    Catalog.ViewEntry view =
        new Catalog.ViewEntry(
            tokens.rest().sql(),
            tokens.text().dialect(),
            columns.stream().map(Field::name).toList());
    return new Statement.CreateView(name, onConflict, view, columns);
  }

  /** The columns of a table or view that holds a query's rows; the first may have other names. */
  private List<Field> stored(List<Field> output, List<String> names) {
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
    Statement.ObjectKind kind =
        phrases.oneOf(Statement.ObjectKind.values(), "TABLE, VIEW or SCHEMA");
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
