package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.ColumnDefault;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.parse.PartParser;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the definitions of columns and constraints, for CREATE TABLE and ALTER TABLE. */
final class ColumnReader {
  private static final Set<String> CONSTRAINTS =
      Set.of("CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE", "CHECK", "REFERENCES");
  private static final Set<String> LATER =
      Set.of("COLLATE", "GENERATED", "AS", "IDENTITY", "AUTO_INCREMENT", "AUTOINCREMENT");

  private final Tokens tokens;
  private final Phrases phrases;
  private final PartParser parts;
  private final QueryPlanner queries;

  /** The columns that constraints have named, which may be defined after them. */
  private final List<Token> keys = new ArrayList<>();

  ColumnReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.parts = new PartParser(tokens);
    this.queries = queries;
  }

  /** Reads a table's elements up to and including the closing parenthesis. */
  List<TableColumn> columns(Name table) {
    Set<String> seen = new HashSet<>();
    List<TableColumn> columns = new ArrayList<>();
    do {
      if (atConstraint()) {
        constraint();
      } else {
        columns.add(column(phrases.newName(seen)));
      }
    } while (tokens.accept(",") && !tokens.word().equals(")"));
    if (columns.isEmpty()) {
      throw tokens.expected("a column");
    }
    tokens.expect(")");
    checkKeys(table, columns);
    return List.copyOf(columns);
  }

  /** Reads what follows a column's name. */
  TableColumn column(String name) {
    TableColumn column = typed(TableColumn.of(Phrases.placeholder(name)));
    Set<String> given = new HashSet<>();
    while (true) {
      phrases.refuse(LATER, "In a column's definition, ");
      String word = tokens.word();
      if (CONSTRAINTS.contains(word)) {
        constraint();
        continue;
      }
      if (!Set.of("NOT", "NULL", "DEFAULT", "OPTIONS").contains(word)) {
        return column;
      }
      if (!given.add(word.equals("NOT") ? "NULL" : word)) {
        throw tokens.expected("\",\" or \")\"");
      }
      if (tokens.accept("NOT")) {
        tokens.expect("NULL");
        column = column.withField(new Field(name, column.type(), false));
      } else if (tokens.accept("DEFAULT")) {
        column = withDefault(column);
      } else if (!tokens.accept("NULL")) {
        column = column.withDescription(phrases.description());
      }
    }
  }

  /** Reads a type, with its length if it has one. */
  TableColumn typed(TableColumn column) {
    int length = TypeNames.lengthAhead(tokens);
    Field old = column.field();
    return column
        .withField(new Field(old.name(), TypeNames.read(tokens), old.nullable()))
        .withMaxLength(length);
  }

  /** Reads and checks the expression after DEFAULT. */
  TableColumn withDefault(TableColumn column) {
    SqlText text = expression();
    queries.checkDefault(text, column);
    return column.withDefault(
        text.sql().equalsIgnoreCase("NULL")
            ? null
            : new ColumnDefault(text.sql(), text.dialect().name()));
  }

  /** Takes an expression, and returns its text. */
  SqlText expression() {
    int start = tokens.peek().start();
    parts.expression();
    return tokens.text().slice(start, parts.end());
  }

  /** These words are not reserved, so a type after one makes it a column's name. */
  boolean atConstraint() {
    return CONSTRAINTS.contains(tokens.word()) && !TypeNames.isKnown(tokens.nextWord());
  }

  /** Reads a constraint, which must be NOT ENFORCED. It is not kept, since nothing uses it. */
  void constraint() {
    if (tokens.accept("CONSTRAINT")) {
      tokens.name();
    }
    int start = tokens.peek().start();
    String kind;
    if (tokens.accept("PRIMARY", "KEY")) {
      kind = "PRIMARY KEY";
      keys();
    } else if (tokens.accept("UNIQUE")) {
      kind = "UNIQUE";
      keys();
    } else if (tokens.accept("CHECK", "(")) {
      kind = "CHECK";
      expression();
      tokens.expect(")");
    } else if (tokens.accept("FOREIGN", "KEY") || tokens.word().equals("REFERENCES")) {
      kind = "FOREIGN KEY";
      keys();
      tokens.expect("REFERENCES");
      phrases.name();
      if (tokens.accept("(")) {
        phrases.list(tokens::name);
      }
    } else {
      throw tokens.expected("PRIMARY KEY, FOREIGN KEY, UNIQUE or CHECK");
    }
    if (!tokens.accept("NOT", "ENFORCED")) {
      throw tokens
          .text()
          .error(
              SqlState.UNSUPPORTED,
              "A %s constraint cannot be enforced. Leave it out, or write NOT ENFORCED after it"
                  .formatted(kind),
              start);
    }
  }

  /** Fails if a constraint has named a column that the table lacks. */
  void checkKeys(Name table, List<TableColumn> columns) {
    for (Token key : keys) {
      String name = new Tokens(tokens.text().slice(key.start(), key.end())).name();
      phrases.column(table, TableColumn.fields(columns), name, key.start());
    }
  }

  private void keys() {
    if (tokens.accept("(")) {
      phrases.list(
          () -> {
            keys.add(tokens.peek());
            return tokens.name();
          });
    }
  }
}
