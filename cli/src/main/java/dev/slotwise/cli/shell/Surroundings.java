package dev.slotwise.cli.shell;

import dev.slotwise.Session;
import dev.slotwise.cli.run.Syntax;
import dev.slotwise.planner.text.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What an unfinished statement says about the word that is being completed. */
final class Surroundings {
  /**
   * A table or file that the statement names.
   *
   * @param path the parts of a table's name, without quotes; empty for a file
   * @param written as it can follow FROM
   * @param alias the name that qualifies its columns
   */
  record Source(List<String> path, String written, String alias) {}

  private static final Set<String> BEFORE_TABLE =
      Set.of(
          "FROM",
          "JOIN",
          "INTO",
          "INSERT",
          "UPDATE",
          "MERGE",
          "USING",
          "TABLE",
          "VIEW",
          "DESCRIBE",
          "TRUNCATE",
          "COPY");
  private static final Set<String> AFTER_FROM_CLAUSE =
      Set.of("SELECT", "WHERE", "GROUP", "HAVING", "QUALIFY", "WINDOW", "ORDER", "LIMIT", "SET");

  private final String text;
  private final List<Token> tokens = new ArrayList<>();

  /** The number of tokens before the word and its qualifiers. */
  private int position;

  private final List<String> qualifiers = new ArrayList<>();

  /** The word runs from {@code start} to {@code end} of the line. */
  Surroundings(String line, int start, int end, Session session) {
    // Without the word, a quote that it opens does not swallow the rest.
    text = line.substring(0, start) + " " + line.substring(end);
    for (Token token : Syntax.tokens(text, session)) {
      if (!Syntax.isSemicolon(text, token)) {
        tokens.add(token);
        position = token.start() < start ? tokens.size() : position;
      } else if (token.start() < start) {
        tokens.clear();
        position = 0;
      } else {
        break;
      }
    }
    for (; word(position - 1).equals(".") && isName(position - 2); position -= 2) {
      qualifiers.add(0, name(position - 2));
    }
  }

  /** The names before the word, as in {@code a.b.word}. */
  List<String> qualifiers() {
    return qualifiers;
  }

  boolean startsStatement() {
    return position == 0;
  }

  boolean namesSetting() {
    return position == 1 && word(0).equals("SET");
  }

  boolean namesTable() {
    return tablePlaces()[position];
  }

  /** Whether a value can start here, as it cannot right after another. */
  boolean expectsValue() {
    if (position == 0 || isName(position - 1)) {
      return Set.of("SET", "COLUMN").contains(previous());
    }
    return switch (tokens.get(position - 1).category()) {
      case STRING, NUMBER -> false;
      case SYMBOL ->
          !previous().equals(")")
              && !(previous().equals("*") && Set.of("SELECT", ".").contains(word(position - 2)));
      default -> true;
    };
  }

  /** The token before the word, in upper case; empty if there is none. */
  String previous() {
    return word(position - 1);
  }

  /** Whether a string that starts here is the path of a file. */
  boolean namesFile() {
    return namesTable()
        || previous().equals("TO")
        || (previous().equals("(") && word(position - 2).startsWith("READ_"));
  }

  List<Source> sources() {
    List<Source> sources = new ArrayList<>();
    boolean[] places = tablePlaces();
    for (int i = 0; i < tokens.size(); i++) {
      if (places[i] && !(i == position && namesTable())) {
        addSource(i, sources);
      }
    }
    return sources;
  }

  /** The names that follow AS, and those of WITH queries, which come before it. */
  List<String> definedNames(boolean ofQueries) {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < tokens.size(); i++) {
      int named = ofQueries ? i - 1 : i + 1;
      if (word(i).equals("AS") && word(i + 1).equals("(") == ofQueries && isName(named)) {
        names.add(name(named));
      }
    }
    return names;
  }

  private void addSource(int first, List<Source> sources) {
    List<String> path = new ArrayList<>();
    int last = first;
    if (word(first).startsWith("READ_") && word(first + 1).equals("(")) {
      while (last < tokens.size() - 1 && !word(last).equals(")")) {
        last++;
      }
    } else if (isName(first)) {
      for (path.add(name(last)); word(last + 1).equals(".") && isName(last + 2); last += 2) {
        path.add(name(last + 2));
      }
    } else if (tokens.get(first).category() != Token.Category.STRING) {
      return;
    }
    int alias = word(last + 1).equals("AS") ? last + 2 : last + 1;
    sources.add(
        new Source(
            path,
            text.substring(tokens.get(first).start(), tokens.get(last).end()),
            isName(alias) ? name(alias) : path.isEmpty() ? "" : path.get(path.size() - 1)));
  }

  /** For each token, and for the end, whether a table's name would stand there. */
  private boolean[] tablePlaces() {
    boolean[] places = new boolean[tokens.size() + 1];
    Deque<Boolean> outer = new ArrayDeque<>();
    boolean inFrom = false;
    for (int i = 0; i < tokens.size(); i++) {
      String word = word(i);
      // EXTRACT(DAY FROM x) and IS DISTINCT FROM x name no table.
      boolean operator =
          word.equals("FROM") && (word(i - 3).equals("EXTRACT") || word(i - 1).equals("DISTINCT"));
      if (word.equals("(")) {
        outer.push(inFrom);
        inFrom = false;
      } else if (word.equals(")")) {
        inFrom = !outer.isEmpty() && outer.pop();
      } else if (!operator) {
        inFrom = word.equals("FROM") || (inFrom && !AFTER_FROM_CLAUSE.contains(word));
        places[i + 1] =
            BEFORE_TABLE.contains(word)
                || (inFrom && word.equals(","))
                || (word.equals("EXISTS") && word(i - 1).equals("IF"));
      }
    }
    return places;
  }

  private boolean isName(int index) {
    return index >= 0
        && index < tokens.size()
        && switch (tokens.get(index).category()) {
          case WORD -> !Words.isReserved(word(index)) && !word(index).equals("INTO");
          case QUOTED_NAME -> true;
          default -> false;
        };
  }

  private String name(int index) {
    Token token = tokens.get(index);
    int quotes = token.category() == Token.Category.QUOTED_NAME ? 1 : 0;
    return text.substring(token.start() + quotes, token.end() - quotes);
  }

  private String word(int index) {
    return index < 0 || index >= tokens.size()
        ? ""
        : text.substring(tokens.get(index).start(), tokens.get(index).end())
            .toUpperCase(Locale.ROOT);
  }
}
