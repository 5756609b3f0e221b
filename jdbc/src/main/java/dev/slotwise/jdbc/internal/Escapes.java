package dev.slotwise.jdbc.internal;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Rewrites JDBC's escapes, such as <code>{d '2024-01-31'}</code>, as the engine's own SQL. */
final class Escapes {
  private static final int MOST_DEPTH = 200;

  private final Tokens tokens;
  private final String sql;

  /** Where the text that has not been copied starts. */
  private int copied;

  private int depth;
  private int parameters;

  private Escapes(SqlText text) {
    this.tokens = new Tokens(text);
    this.sql = text.script();
  }

  static String translate(String sql, Dialect dialect) throws SQLException {
    try {
      Escapes escapes = new Escapes(SqlText.of(sql, dialect));
      return escapes.copyUntil(Set.of());
    } catch (QueryException e) {
      throw Errors.of(e.state().code(), e.getMessage());
    }
  }

  /** Translates up to one of some symbols outside brackets, which it leaves, or to the end. */
  private String copyUntil(Set<String> stops) {
    StringBuilder out = new StringBuilder();
    int brackets = 0;
    while (tokens.peek().category() != Token.Category.END
        && (brackets > 0 || !stops.contains(tokens.word()))) {
      switch (tokens.word()) {
        case "(", "[" -> brackets++;
        case ")", "]" -> brackets--;
        case "?" -> parameters++;
        default -> {}
      }
      if (tokens.word().equals("{")) {
        out.append(sql, copied, tokens.peek().start()).append(' ').append(escape()).append(' ');
      } else {
        tokens.take();
      }
    }
    return out.append(sql, copied, tokens.peek().start()).toString();
  }

  private String escape() {
    if (++depth > MOST_DEPTH) {
      throw tokens.error(SqlState.LIMIT_EXCEEDED, "The statement is nested too deeply");
    }
    skip("{");
    String keyword = tokens.word();
    String start =
        switch (keyword) {
          case "D" -> "DATE";
          case "T" -> "TIME";
          case "TS" -> "DATETIME";
          case "ESCAPE", "LIMIT", "CALL" -> keyword;
          case "OJ", "FN" -> "";
          case "?" -> throw tokens.error(SqlState.UNSUPPORTED, "No procedure returns a value");
          default -> throw tokens.expected("d, t, ts, fn, oj, escape, limit or call");
        };
    skip(keyword);
    String body = keyword.equals("FN") ? function() : copyUntil(Set.of("}"));
    skip("}");
    depth--;
    return start + body;
  }

  private String function() {
    if (tokens.peek().category() != Token.Category.WORD) {
      throw tokens.expected("the name of a function");
    }
    String name = tokens.word();
    int start = tokens.peek().start();
    skip(name);
    List<String> arguments = new ArrayList<>();
    BitSet withParameters = new BitSet();
    if (tokens.word().equals("(")) {
      skip("(");
      while (!tokens.word().equals(")")) {
        if (!arguments.isEmpty()) {
          skip(",");
        }
        int before = parameters;
        arguments.add(copyUntil(Set.of(",", ")", "}")));
        withParameters.set(arguments.size() - 1, parameters > before);
      }
      skip(")");
    }
    return tokens.text().at(start, () -> EscapeFunctions.call(name, arguments, withParameters));
  }

  private void skip(String word) {
    copied = tokens.peek().end();
    tokens.expect(word);
  }
}
