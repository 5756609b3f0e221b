package dev.slotwise.planner;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.PlannedQuery;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.OnConflict;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/** Reads what kind of statement a text is, and all of it that is not a query. */
final class StatementReader {
  private static final List<String> SUPPORTED =
      List.of(
          "SELECT", "WITH", "VALUES", "INSERT", "CREATE", "ALTER", "DROP", "SET", "CALL",
          "EXPLAIN");
  private static final Set<String> LATER =
      Set.of(
          "UPDATE",
          "DELETE",
          "MERGE",
          "TRUNCATE",
          "COPY",
          "BEGIN",
          "START",
          "COMMIT",
          "ROLLBACK",
          "SHOW",
          "DESCRIBE",
          "DESC",
          "GRANT",
          "REVOKE",
          "DECLARE",
          "USE",
          "ANALYZE",
          "EXPORT",
          "LOAD");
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
  private final QueryPlanner queries;
  private final SlotStatementReader slots;

  StatementReader(SqlText text, QueryPlanner queries) {
    this.tokens = new Tokens(text);
    this.queries = queries;
    this.slots = new SlotStatementReader(tokens);
  }

  Statement read() {
    if (!tokens.accept("EXPLAIN")) {
      return statement();
    }
    boolean analyze = tokens.accept("ANALYZE");
    Statement.Format format =
        tokens.accept("FORMAT")
            ? oneOf(Statement.Format.values(), "TEXT, JSON or HTML")
            : Statement.Format.TEXT;
    return new Statement.Explain(statement(), analyze, format);
  }

  private Statement statement() {
    if (atQuery()) {
      return new Statement.Query(queries.query(tokens.rest()));
    }
    if (tokens.accept("INSERT")) {
      return insert();
    }
    if (tokens.accept("CREATE")) {
      return create();
    }
    if (tokens.accept("DROP")) {
      return drop();
    }
    if (tokens.accept("ALTER")) {
      return slots.alter();
    }
    if (tokens.accept("CALL")) {
      return slots.call();
    }
    if (tokens.accept("SET")) {
      return set();
    }
    refuse(LATER, "");
    String advice =
        SUPPORTED.contains(tokens.word()) ? "" : Spelling.suggest(tokens.word(), SUPPORTED);
    throw advice.isEmpty()
        ? tokens.expected("a statement")
        : Tokens.syntaxError(tokens.text(), tokens.peek(), advice);
  }

  private boolean atQuery() {
    return startsQuery(tokens.word());
  }

  private static boolean startsQuery(String word) {
    return Set.of("SELECT", "WITH", "VALUES", "(").contains(word);
  }

  private SqlText query() {
    if (!atQuery()) {
      throw tokens.expected("a query");
    }
    return tokens.rest();
  }

  private Statement insert() {
    tokens.accept("INTO");
    int start = tokens.peek().start();
    Name name = name();
    List<Field> fields = tokens.text().at(start, () -> queries.table(name)).fields();
    List<Field> targets = fields;
    if (!startsQuery(tokens.nextWord()) && tokens.accept("(")) {
      Set<String> seen = new HashSet<>();
      targets = list(() -> column(fields, name, seen));
    }
    return new Statement.Insert(name, queries.insert(query(), targets, fields));
  }

  private Field column(List<Field> fields, Name table, Set<String> seen) {
    int start = tokens.peek().start();
    String name = newName(seen);
    for (Field field : fields) {
      if (field.name().equalsIgnoreCase(name)) {
        return field;
      }
    }
    String advice = Spelling.suggest(name, fields.stream().map(Field::name).toList());
    throw tokens
        .text()
        .error(
            SqlState.UNKNOWN_COLUMN, "Table " + table + " has no column " + name + advice, start);
  }

  private Statement create() {
    boolean replace = tokens.accept("OR", "REPLACE");
    if (slots.atKind()) {
      return slots.create(replace);
    }
    boolean temporary = tokens.accept("TEMP") || tokens.accept("TEMPORARY");
    refuse(LATER_OBJECTS, "CREATE ");
    if (temporary && tokens.word().equals("VIEW")) {
      throw tokens.error(SqlState.UNSUPPORTED, "A temporary view is not supported yet");
    }
    if ((temporary || replace) && tokens.word().equals("SCHEMA")) {
      throw tokens.expected("TABLE or VIEW");
    }
    if (tokens.accept("FUNCTION")) {
      return createFunction(onConflict(replace), temporary);
    }
    Statement.ObjectKind kind = oneOf(Statement.ObjectKind.values(), "TABLE, VIEW or SCHEMA");
    OnConflict onConflict = onConflict(replace);

    Name name = name();
    return switch (kind) {
      case TABLE -> createTable(name, onConflict, temporary);
      case VIEW -> createView(name, onConflict);
      case SCHEMA -> {
        refuse(LATER_CLAUSES, "");
        tokens.expectEnd();
        yield new Statement.CreateSchema(name, onConflict);
      }
    };
  }

  private OnConflict onConflict(boolean replace) {
    if (!tokens.accept("IF", "NOT")) {
      return replace ? OnConflict.REPLACE : OnConflict.FAIL;
    }
    if (replace) {
      throw tokens.error(SqlState.SYNTAX, "OR REPLACE and IF NOT EXISTS cannot be used together");
    }
    tokens.expect("EXISTS");
    return OnConflict.IGNORE;
  }

  private Statement createFunction(OnConflict onConflict, boolean temporary) {
    Name name = name();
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
    List<Field> columns = tokens.accept("(") ? list(() -> definition(seen)) : List.of();
    refuse(LATER_CLAUSES, "");
    if (!tokens.accept("AS")) {
      if (columns.isEmpty()) {
        throw tokens.expected("columns in parentheses, or AS");
      }
      tokens.expectEnd();
      return new Statement.CreateTable(name, onConflict, temporary, columns, null);
    }
    PlannedQuery query =
        columns.isEmpty() ? queries.query(query()) : queries.insert(query(), columns, columns);
    return new Statement.CreateTable(
        name,
        onConflict,
        temporary,
        columns.isEmpty() ? stored(query.output(), List.of()) : columns,
        query);
  }

  private Field definition(Set<String> seen) {
    if (!TypeNames.isKnown(tokens.nextWord())) {
      refuse(LATER_CLAUSES, "");
    }
    String name = newName(seen);
    Type type = TypeNames.read(tokens);
    boolean required = tokens.accept("NOT", "NULL");
    if (!required) {
      tokens.accept("NULL");
    }
    refuse(LATER_CLAUSES, "");
    return new Field(name, type, !required);
  }

  private Statement createView(Name name, OnConflict onConflict) {
    Set<String> seen = new HashSet<>();
    List<String> names = tokens.accept("(") ? list(() -> newName(seen)) : List.of();
    refuse(LATER_CLAUSES, "");
    tokens.expect("AS");
    PlannedQuery query = queries.query(query());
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

  private Statement drop() {
    if (slots.atKind()) {
      return slots.drop();
    }
    if (tokens.accept("FUNCTION")) {
      boolean lenient = tokens.accept("IF", "EXISTS");
      Statement drop = new Statement.DropFunction(name(), lenient);
      tokens.expectEnd();
      return drop;
    }
    refuse(LATER_OBJECTS, "DROP ");
    Statement.ObjectKind kind = oneOf(Statement.ObjectKind.values(), "TABLE, VIEW or SCHEMA");
    boolean ifExists = tokens.accept("IF", "EXISTS");
    Name name = name();
    boolean cascade = tokens.accept("CASCADE");
    if (!cascade) {
      tokens.accept("RESTRICT");
    }
    tokens.expectEnd();
    return new Statement.Drop(kind, name, ifExists, cascade && kind == Statement.ObjectKind.SCHEMA);
  }

  private Statement set() {
    String name = name().toString().toLowerCase(Locale.ROOT);
    if (!tokens.accept("=") && !tokens.accept("TO")) {
      throw tokens.expected("\"=\"");
    }
    String value = tokens.value(Set.of());
    tokens.expectEnd();
    return new Statement.SetOption(name, value);
  }

  /** A dotted name, whose dots may be inside its quotes. */
  private Name name() {
    List<String> parts = new ArrayList<>();
    int start = tokens.peek().start();
    do {
      parts.addAll(List.of(tokens.name().split("\\.", -1)));
    } while (tokens.accept("."));
    if (parts.contains("")) {
      throw tokens.text().error(SqlState.SYNTAX, "A name cannot be empty", start);
    }
    return new Name(List.copyOf(parts));
  }

  private String newName(Set<String> seen) {
    int start = tokens.peek().start();
    String name = tokens.name();
    if (!seen.add(name.toLowerCase(Locale.ROOT))) {
      throw tokens
          .text()
          .error(SqlState.INVALID_STATEMENT, "Column " + name + " is named twice", start);
    }
    return name;
  }

  /** Reads items up to and including a closing parenthesis. */
  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.accept(",") && !tokens.word().equals(")"));
    tokens.expect(")");
    return List.copyOf(items);
  }

  private <T extends Enum<T>> T oneOf(T[] choices, String expected) {
    for (T choice : choices) {
      if (tokens.accept(choice.name())) {
        return choice;
      }
    }
    throw tokens.expected(expected);
  }

  private void refuse(Set<String> words, String prefix) {
    if (words.contains(tokens.word())) {
      throw tokens.error(SqlState.UNSUPPORTED, prefix + tokens.word() + " is not supported yet");
    }
  }
}
