package dev.slotwise.cli.run;

import dev.slotwise.Session;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Lexer;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Divides text into tokens as a session will. */
public final class Syntax {
  private Syntax() {}

  public static Dialect dialect(Session session) {
    return Dialect.valueOf(session.setting("dialect").toUpperCase(Locale.ROOT));
  }

  public static List<Token> tokens(String text, Session session) {
    Lexer lexer = new Lexer(SqlText.of(text, dialect(session)));
    List<Token> tokens = new ArrayList<>();
    for (Token token = lexer.next(); token.category() != Token.Category.END; token = lexer.next()) {
      tokens.add(token);
    }
    return tokens;
  }

  public static boolean isSemicolon(String text, Token token) {
    return token.category() == Token.Category.SYMBOL && text.charAt(token.start()) == ';';
  }
}
