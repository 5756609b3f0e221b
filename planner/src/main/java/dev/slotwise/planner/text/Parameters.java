package dev.slotwise.planner.text;

import dev.slotwise.exec.error.SqlState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a statement, which are all {@code ?} or all {@code @name}.
 *
 * @param names each name once, in lower case and in the order of first use; none for {@code ?}
 */
public record Parameters(int count, List<String> names) {
  public static Parameters of(SqlText text) {
    int marks = 0;
    Set<String> names = new LinkedHashSet<>();
    Lexer lexer = new Lexer(text);
    for (Token token = lexer.next(); token.category() != Token.Category.END; token = lexer.next()) {
      String name = name(text, token);
      if (name != null) {
        names.add(name);
      } else if (token.category() == Token.Category.SYMBOL
          && text.script().charAt(token.start()) == '?') {
        marks++;
      }
      if (marks > 0 && !names.isEmpty()) {
        throw text.error(
            SqlState.SYNTAX, "A statement cannot have both ? and named parameters", token.start());
      }
    }
    return new Parameters(marks + names.size(), List.copyOf(names));
  }

  /** The name in lower case if the token is {@code @name}, and otherwise null. */
  public static @Nullable String name(SqlText text, Token token) {
    return token.category() == Token.Category.SYMBOL
            && text.script().charAt(token.start()) == '@'
            && token.end() > token.start() + 1
        ? text.script().substring(token.start() + 1, token.end()).toLowerCase(Locale.ROOT)
        : null;
  }
}
