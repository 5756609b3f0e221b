package dev.slotwise.planner.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.text.Token.Category;
import java.util.Locale;
import java.util.Set;

/** A cursor over tokens, for the parts of statements that are read by hand. */
public final class Tokens {
  private static final int LONGEST_SHOWN = 30;

  private final SqlText text;
  private final Lexer lexer;
  private Token current;
  private Token following;

  public Tokens(SqlText text) {
    this.text = text;
    lexer = new Lexer(text);
    current = lexer.next();
    following = lexer.next();
  }

  /** Whether a text has an upper-case word, outside quotes and comments. */
  public static boolean hasWord(SqlText text, String word) {
    Lexer lexer = new Lexer(text);
    for (Token token = lexer.next(); token.category() != Category.END; token = lexer.next()) {
      if (token.end() - token.start() == word.length()
          && text.script().regionMatches(true, token.start(), word, 0, word.length())) {
        return true;
      }
    }
    return false;
  }

  public SqlText text() {
    return text;
  }

  public Token peek() {
    return current;
  }

  public Token take() {
    Token taken = current;
    current = following;
    following = lexer.next();
    return taken;
  }

  /** The current token's text in upper case, if it is a word or a symbol, and otherwise "". */
  public String word() {
    return word(current);
  }

  /** As {@link #word()}, for the token after the current one. */
  public String nextWord() {
    return word(following);
  }

  /** Takes the current token if it is this word or symbol. */
  public boolean accept(String word) {
    boolean found = word().equals(word);
    if (found) {
      take();
    }
    return found;
  }

  /** Takes two words if both are there. */
  public boolean accept(String first, String second) {
    return nextWord().equals(second) && accept(first) && accept(second);
  }

  public void expect(String word) {
    if (!accept(word)) {
      throw expected(word.length() == 1 ? '"' + word + '"' : word);
    }
  }

  public void expectEnd() {
    if (current.category() != Category.END) {
      throw expected("the end of the statement");
    }
  }

  /** Takes a name, quoted or not. */
  public String name() {
    return switch (current.category()) {
      case WORD -> source(take());
      case QUOTED_NAME -> Literals.name(text, take());
      default -> throw expected("a name");
    };
  }

  /**
   * Takes a value as text, without its quotes. Adjoining tokens are one value, as in 512MB,
   * tenant-a and Europe/Paris, up to any of the symbols in {@code stops}.
   */
  public String value(Set<String> stops) {
    if (current.category() == Category.STRING) {
      return String.valueOf(Literals.value(text, take()).value());
    }
    if (current.category() == Category.QUOTED_NAME) {
      return name();
    }
    if (current.category() == Category.END
        || current.category() == Category.UNCLOSED
        || stops.contains(word())) {
      throw expected("a value");
    }
    int start = current.start();
    int end = take().end();
    while (current.start() == end
        && current.category() != Category.END
        && !stops.contains(word())) {
      end = take().end();
    }
    return text.script().substring(start, end);
  }

  public String source(Token token) {
    return text.script().substring(token.start(), token.end());
  }

  /** The text from the current token on. */
  public SqlText rest() {
    return text.slice(current.start(), text.end());
  }

  /** An error at the current token. */
  public QueryException error(SqlState state, String message) {
    return text.error(state, message, current.start());
  }

  public QueryException expected(String wanted) {
    return syntaxError(text, current, "; expected " + wanted);
  }

  /** Says that a token does not belong where it is; {@code advice} continues the sentence. */
  public static QueryException syntaxError(SqlText text, Token token, String advice) {
    String source =
        text.script().substring(token.start(), token.end()).lines().findFirst().orElse("");
    String shown =
        source.codePointCount(0, source.length()) > LONGEST_SHOWN
            ? source.substring(0, source.offsetByCodePoints(0, LONGEST_SHOWN)) + "..."
            : source;
    String message =
        switch (token.category()) {
          case END -> "Syntax error at the end of the statement" + advice;
          case UNCLOSED ->
              "Syntax error: this %s is never closed"
                  .formatted(source.startsWith("/*") ? "comment" : "quote");
          case STRING, QUOTED_NAME -> "Syntax error at " + shown + advice;
          default -> "Syntax error at \"" + shown + '"' + advice;
        };
    return text.error(SqlState.SYNTAX, message, token.start());
  }

  private String word(Token token) {
    return token.category() == Category.WORD || token.category() == Category.SYMBOL
        ? source(token).toUpperCase(Locale.ROOT)
        : "";
  }
}
