package dev.slotwise.planner.parse;

import static java.util.Objects.requireNonNull;

import dev.slotwise.planner.parse.grammar.Grammar;
import dev.slotwise.planner.text.Tokens;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * Parses the expressions and tables of a statement that is otherwise read by hand. Each method
 * starts at the cursor, and moves it past as much as the grammar takes. Parameters are numbered
 * across the parts, so those must be parsed in order.
 */
public final class PartParser {
  private record Started(TokenFeed feed, Grammar grammar) {}

  private final Tokens tokens;
  private final Syntax syntax;
  private @Nullable Started started;

  public PartParser(Tokens tokens) {
    this.tokens = tokens;
    this.syntax = new Syntax(tokens.text());
  }

  public Syntax syntax() {
    return syntax;
  }

  public SqlNode expression() {
    return parse(Grammar::SelectExpression);
  }

  /** One FROM item with its alias. */
  public SqlNode table() {
    return parse(Grammar::TableRef);
  }

  /** All that may follow FROM. */
  public SqlNode tables() {
    return parse(Grammar::FromClause);
  }

  /** Where the last part ended. */
  public int end() {
    return requireNonNull(started).grammar.token.endColumn;
  }

  private SqlNode parse(Syntax.Production production) {
    if (started == null) {
      TokenFeed feed = new TokenFeed(tokens.rest());
      started = new Started(feed, Syntax.grammar(feed));
    } else {
      started.feed.seek(tokens.peek().start());
      started.grammar.ReInit(started.feed);
    }
    SqlNode part = syntax.parse(started.grammar, started.feed, production);
    while (tokens.peek().start() < end()) {
      tokens.take();
    }
    return part;
  }
}
