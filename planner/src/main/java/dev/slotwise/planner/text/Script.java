package dev.slotwise.planner.text;

import dev.slotwise.planner.text.Token.Category;
import java.util.ArrayList;
import java.util.List;

/** Finds the statements of a text, minding strings, quoted names and comments. */
public final class Script {
  private Script() {}

  /**
   * The statements, without their semicolons, leading comments or empty ones. It never fails: an
   * unclosed string is part of the last statement, and planning that one reports it.
   */
  public static List<SqlText> split(String script, Dialect dialect) {
    SqlText whole = SqlText.of(script, dialect);
    List<SqlText> statements = new ArrayList<>();
    Lexer lexer = new Lexer(whole);
    int start = -1;
    int end = -1;
    while (true) {
      Token token = lexer.next();
      if (token.category() == Category.END || isSemicolon(script, token)) {
        if (start >= 0) {
          statements.add(whole.slice(start, end));
        }
        if (token.category() == Category.END) {
          return statements;
        }
        start = -1;
      } else {
        start = start < 0 ? token.start() : start;
        end = token.end();
      }
    }
  }

  /** Whether the last thing in the text, comments aside, is a semicolon that ends a statement. */
  public static boolean isComplete(String script, Dialect dialect) {
    Lexer lexer = new Lexer(SqlText.of(script, dialect));
    boolean complete = false;
    for (Token token = lexer.next(); token.category() != Category.END; token = lexer.next()) {
      complete = isSemicolon(script, token);
    }
    return complete;
  }

  private static boolean isSemicolon(String script, Token token) {
    return token.category() == Category.SYMBOL && script.charAt(token.start()) == ';';
  }
}
