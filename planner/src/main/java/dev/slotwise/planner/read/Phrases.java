package dev.slotwise.planner.read;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.statement.Statement.OnConflict;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/** Reads the phrases that statements of several kinds share, such as names and lists. */
final class Phrases {
  private final Tokens tokens;

  Phrases(Tokens tokens) {
    this.tokens = tokens;
  }

  boolean atQuery() {
    return startsQuery(tokens.word());
  }

  static boolean startsQuery(String word) {
    return Set.of("SELECT", "WITH", "VALUES", "(").contains(word);
  }

  SqlText query() {
    if (!atQuery()) {
      throw tokens.expected("a query");
    }
    return tokens.rest();
  }

  OnConflict onConflict(boolean replace) {
    if (!tokens.accept("IF", "NOT")) {
      return replace ? OnConflict.REPLACE : OnConflict.FAIL;
    }
    if (replace) {
      throw tokens.error(SqlState.SYNTAX, "OR REPLACE and IF NOT EXISTS cannot be used together");
    }
    tokens.expect("EXISTS");
    return OnConflict.IGNORE;
  }

  /** A dotted name, whose dots may be inside its quotes. */
  Name name() {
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

  String newName(Set<String> seen) {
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
  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (tokens.accept(",") && !tokens.word().equals(")"));
    tokens.expect(")");
    return List.copyOf(items);
  }

  <T extends Enum<T>> T oneOf(T[] choices, String expected) {
    for (T choice : choices) {
      if (tokens.accept(choice.name())) {
        return choice;
      }
    }
    throw tokens.expected(expected);
  }

  void refuse(Set<String> words, String prefix) {
    if (words.contains(tokens.word())) {
      throw tokens.error(SqlState.UNSUPPORTED, prefix + tokens.word() + " is not supported yet");
    }
  }
}
