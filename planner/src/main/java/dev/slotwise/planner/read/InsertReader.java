package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Tokens;
import java.util.List;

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
    if (tokens.accept("OR")) {
      throw tokens.error(
          SqlState.UNSUPPORTED, "INSERT OR " + tokens.word() + " is not supported; use MERGE");
    }
    tokens.accept("INTO");
    int start = tokens.peek().start();
    Name name = phrases.name();
    StoredTable table = tokens.text().at(start, () -> queries.table(name));
    if (tokens.word().equals("BY")) {
      throw tokens.error(
          SqlState.UNSUPPORTED,
          "INSERT BY " + tokens.nextWord() + " is not supported; list the columns");
    }
    if (tokens.accept("DEFAULT", "VALUES")) {
      tokens.expectEnd();
      return new Statement.Insert(name, queries.insert(null, List.of(), table.columns()));
    }
    List<Integer> targets = phrases.columns(name, table.fields());
    return new Statement.Insert(name, queries.insert(phrases.query(), targets, table.columns()));
  }
}
