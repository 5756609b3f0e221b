package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Alter;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.statement.Statement.ObjectKind;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import java.util.List;
import java.util.Set;

/** Reads ALTER, from just after that word. */
final class AlterReader {
  private final Tokens tokens;
  private final Phrases phrases;
  private final ColumnReader definitions;
  private final QueryPlanner queries;

  AlterReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.definitions = new ColumnReader(tokens, queries);
    this.queries = queries;
  }

  Statement read() {
    SlotStatementReader slots = new SlotStatementReader(tokens);
    if (slots.atKind()) {
      return slots.alter();
    }
    phrases.refuse(Set.of("FUNCTION", "MATERIALIZED", "INDEX", "SEQUENCE", "DATABASE"), "ALTER ");
    ObjectKind kind = phrases.objectKind();
    boolean ifExists = tokens.accept("IF", "EXISTS");
    int start = tokens.peek().start();
    Name name = phrases.name();
    Statement statement;
    if (tokens.accept("RENAME", "TO")) {
      statement = new Alter.Rename(kind, name, ifExists, newName(name));
    } else if (tokens.accept("SET")) {
      statement = new Alter.Description(kind, name, ifExists, phrases.description());
    } else if (kind == ObjectKind.SCHEMA) {
      throw tokens.expected("RENAME TO or SET OPTIONS");
    } else if (ifExists && !queries.exists(name)) {
      return new Alter.Nothing();
    } else {
      statement = kind == ObjectKind.VIEW ? view(name, start) : table(name, start);
    }
    tokens.expectEnd();
    return statement;
  }

  /** The new name may repeat the old one's qualifier. */
  private String newName(Name old) {
    int start = tokens.peek().start();
    Name name = phrases.name();
    if (name.parts().size() > 1 && !qualifier(name).equalsIgnoreCase(qualifier(old))) {
      throw tokens
          .text()
          .error(
              SqlState.UNSUPPORTED,
              "RENAME TO changes only the last part of a name; write " + name.last(),
              start);
    }
    return name.last();
  }

  private static String qualifier(Name name) {
    return String.join(".", name.parts().subList(0, name.parts().size() - 1));
  }

  private Statement view(Name name, int start) {
    if (!(tokens.text().at(start, () -> queries.find(name)) instanceof Catalog.ViewEntry view)) {
      throw tokens
          .text()
          .error(SqlState.INVALID_STATEMENT, name + " is a table. Use ALTER TABLE.", start);
    }
    if (!tokens.accept("RENAME")) {
      throw tokens.expected("RENAME or SET OPTIONS; CREATE OR REPLACE VIEW makes other changes");
    }
    acceptColumn();
    List<Field> columns = view.columns().stream().map(Phrases::placeholder).toList();
    int place = tokens.peek().start();
    int position = phrases.column(name, columns, tokens.name(), place);
    tokens.expect("TO");
    return new Alter.ViewColumn(name, view, position, unused(name, columns, position));
  }

  private Statement table(Name name, int start) {
    StoredTable table = tokens.text().at(start, () -> queries.table(name));
    Alteration changes = queries.alter(table);
    do {
      action(name, changes);
    } while (tokens.accept(","));
    definitions.checkKeys(name, changes.columns());
    return changes.statement(name);
  }

  private void action(Name table, Alteration changes) {
    if (tokens.accept("ADD")) {
      add(table, changes);
      return;
    }
    String verb = tokens.word();
    if (!tokens.accept("DROP") && !tokens.accept("RENAME") && !tokens.accept("ALTER")) {
      throw tokens.expected("ADD, DROP, ALTER, RENAME or SET OPTIONS");
    }
    if (tokens.accept("PRIMARY", "KEY") || tokens.word().equals("CONSTRAINT")) {
      throw tokens.error(SqlState.UNSUPPORTED, "Constraints are not kept, so none can be changed");
    }
    acceptColumn();
    boolean ifExists = tokens.accept("IF", "EXISTS");
    int start = tokens.peek().start();
    String name = tokens.name();
    List<Field> fields = TableColumn.fields(changes.columns());
    if (ifExists && Phrases.position(fields, name) < 0) {
      skipAction();
      return;
    }
    int position = phrases.column(table, fields, name, start);
    TableColumn column = changes.columns().get(position);
    if (verb.equals("ALTER")) {
      alterColumn(column, position, changes);
    } else if (verb.equals("RENAME")) {
      tokens.expect("TO");
      String renamed = unused(table, fields, position);
      changes.set(
          position, column.withField(new Field(renamed, column.type(), column.field().nullable())));
    } else if (fields.size() == 1) {
      throw tokens
          .text()
          .error(
              SqlState.INVALID_STATEMENT,
              "%s is the only column of %s, and cannot be dropped".formatted(name, table),
              start);
    } else {
      if (!tokens.accept("CASCADE")) {
        tokens.accept("RESTRICT");
      }
      changes.drop(position);
    }
  }

  private void add(Name table, Alteration changes) {
    if (definitions.atConstraint()) {
      definitions.constraint();
      return;
    }
    acceptColumn();
    List<Field> fields = TableColumn.fields(changes.columns());
    boolean lenient = tokens.accept("IF", "NOT");
    if (lenient) {
      tokens.expect("EXISTS");
    }
    TableColumn column = definitions.column(lenient ? tokens.name() : unused(table, fields, -1));
    if (Phrases.position(fields, column.field().name()) < 0) {
      changes.add(column);
    }
  }

  private void alterColumn(TableColumn column, int position, Alteration changes) {
    int start = tokens.peek().start();
    if (tokens.accept("SET", "DEFAULT")) {
      changes.set(position, definitions.withDefault(column));
    } else if (tokens.accept("DROP", "DEFAULT")) {
      changes.set(position, column.withDefault(null));
    } else if (tokens.nextWord().equals("NOT") && Set.of("SET", "DROP").contains(tokens.word())) {
      boolean nullable = tokens.word().equals("DROP");
      tokens.take();
      tokens.take();
      tokens.expect("NULL");
      changes.set(
          position, column.withField(new Field(column.field().name(), column.type(), nullable)));
    } else if (tokens.accept("SET", "DATA") || tokens.word().equals("TYPE")) {
      tokens.expect("TYPE");
      TableColumn typed = definitions.typed(column);
      SqlText using = tokens.accept("USING") ? definitions.expression() : null;
      changes.retype(position, typed, using, tokens.text().slice(start, tokens.text().end()));
    } else if (tokens.accept("SET")) {
      changes.set(position, column.withDescription(phrases.description()));
    } else {
      throw tokens.expected("SET or DROP");
    }
  }

  /** COLUMN is optional, and is not reserved. */
  private void acceptColumn() {
    if (!tokens.nextWord().equals("TO")) {
      tokens.accept("COLUMN");
    }
  }

  /** Reads a name that no column has, apart from the one at {@code own}. */
  private String unused(Name table, List<Field> columns, int own) {
    int start = tokens.peek().start();
    String name = tokens.name();
    int taken = Phrases.position(columns, name);
    if (taken >= 0 && taken != own) {
      throw tokens
          .text()
          .error(
              SqlState.DUPLICATE_COLUMN,
              "%s already has a column named %s".formatted(table, name),
              start);
    }
    return name;
  }

  /** Passes over the rest of an action on a column that does not exist. */
  private void skipAction() {
    if (tokens.accept("TO")) {
      tokens.name();
    } else if (tokens.accept("SET", "DEFAULT")) {
      definitions.expression();
    } else if (tokens.accept("SET", "DATA") || tokens.word().equals("TYPE")) {
      tokens.expect("TYPE");
      TypeNames.read(tokens);
      if (tokens.accept("USING")) {
        definitions.expression();
      }
    } else if (tokens.accept("SET", "NOT") || tokens.accept("DROP", "NOT")) {
      tokens.expect("NULL");
    } else if (tokens.accept("SET")) {
      phrases.description();
    } else if (!tokens.accept("DROP", "DEFAULT") && !tokens.accept("CASCADE")) {
      tokens.accept("RESTRICT");
    }
  }
}
