package dev.slotwise.planner.text;

import dev.slotwise.planner.text.Token.Category;
import java.util.List;
import java.util.Locale;

/** Divides text into tokens, skipping blanks and comments. It never fails. */
public final class Lexer {
  private final String script;
  private final int end;
  private final boolean google;
  private int at;

  public Lexer(SqlText text) {
    script = text.script();
    at = text.start();
    end = text.end();
    google = text.dialect() == Dialect.GOOGLESQL;
  }

  /** The next token; at the end, always one of category END. */
  public Token next() {
    while (at < end) {
      char c = script.charAt(at);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF') {
        at++;
      } else if (c == '#' || (c == '-' && peek(1) == '-')) {
        while (at < end && peek(0) != '\n' && peek(0) != '\r') {
          at++;
        }
      } else if (c == '/' && peek(1) == '*') {
        int close = script.indexOf("*/", at + 2);
        if (close < 0 || close + 2 > end) {
          int start = at;
          at = end;
          return new Token(Category.UNCLOSED, start, end);
        }
        at = close + 2;
      } else {
        int start = at;
        Category category = scan(c);
        return new Token(category, start, at);
      }
    }
    return new Token(Category.END, end, end);
  }

  private Category scan(char first) {
    if (first == '`' || (first == '"' && !google)) {
      return quoted(Category.QUOTED_NAME);
    }
    if (isStringQuote(first)) {
      return quoted(Category.STRING);
    }
    if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
      return number();
    }
    if (first == '@' && (Character.isLetter(peek(1)) || peek(1) == '_')) {
      at++;
      skipWord();
      return Category.SYMBOL;
    }
    int start = at;
    skipWord();
    if (at == start) {
      at += Character.charCount(script.codePointAt(at));
      return Category.SYMBOL;
    }
    if (isStringQuote(peek(0)) && at - start <= 2) {
      String prefix = script.substring(start, at).toLowerCase(Locale.ROOT);
      if (prefix.equals("x") || (google && List.of("r", "b", "rb", "br").contains(prefix))) {
        return quoted(Category.STRING);
      }
    }
    return Category.WORD;
  }

  private void skipWord() {
    while (at < end) {
      int c = script.codePointAt(at);
      if (!Character.isLetterOrDigit(c) && c != '_') {
        return;
      }
      at += Character.charCount(c);
    }
  }

  /** Takes letters that follow too, so that {@code 1x} is one bad number and not an alias. */
  private Category number() {
    skipDigits();
    if (peek(0) == '.') {
      at++;
      skipDigits();
    }
    if ((peek(0) == 'e' || peek(0) == 'E') && (peek(1) == '+' || peek(1) == '-')) {
      at += 2;
    }
    skipWord();
    return Category.NUMBER;
  }

  private void skipDigits() {
    while (isDigit(peek(0))) {
      at++;
    }
  }

  private Category quoted(Category category) {
    char quote = peek(0);
    boolean triple = google && quote != '`' && peek(1) == quote && peek(2) == quote;
    int width = triple ? 3 : 1;
    at += width;
    while (at < end) {
      char c = peek(0);
      if (google ? c == '\\' : (c == quote && peek(1) == quote)) {
        at += 2;
      } else if (c == quote && (!triple || (peek(1) == quote && peek(2) == quote))) {
        at += width;
        return category;
      } else {
        at++;
      }
    }
    at = end;
    return Category.UNCLOSED;
  }

  private boolean isStringQuote(char c) {
    return c == '\'' || (c == '"' && google);
  }

  private char peek(int ahead) {
    return at + ahead < end ? script.charAt(at + ahead) : '\0';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
