package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.Tokens;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads INSERT, from just after that word. */
final class InsertReader {
  private final Tokens tokens;
  private final Phrases phrases;
  private final QueryPlanner queries;

  InsertReader(Tokens tokens, QueryPlanner queries) {
    this.tokens = tokens;
    this.phrases = new Phrases(tokens);
    this.queries = queries;
  }

  Statement read() {
    tokens.accept("INTO");
    int start = tokens.peek().start();
    Name name = phrases.name();
    List<Field> fields = tokens.text().at(start, () -> queries.table(name)).fields();
    List<Field> targets = fields;
    if (!Phrases.startsQuery(tokens.nextWord()) && tokens.accept("(")) {
      Set<String> seen = new HashSet<>();
      targets = phrases.list(() -> column(fields, name, seen));
    }
    return new Statement.Insert(name, queries.insert(phrases.query(), targets, fields));
  }

  private Field column(List<Field> fields, Name table, Set<String> seen) {
    int start = tokens.peek().start();
    String name = phrases.newName(seen);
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
}
