package dev.slotwise.planner.parse;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.parse.grammar.GrammarConstants;
import dev.slotwise.planner.parse.grammar.GrammarTokenManager;
import dev.slotwise.planner.text.Lexer;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Token.Category;
import dev.slotwise.planner.text.Tokens;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Gives the grammar the tokens of our lexer in place of its own, so that quotes and comments have
 * one definition. Every position is on line 1, and its column is the offset in the script plus one.
 */
final class TokenFeed extends GrammarTokenManager {
  private static final int MAX_NESTING = 200;
  private static final int MAX_TOKENS = 1_000_000;
  private static final Map<String, Integer> KINDS = kinds();

  private final SqlText text;
  private final List<Token> tokens = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private final Map<String, Integer> named = new HashMap<>();
  private final QuerySyntax clauses = new QuerySyntax(words);

  /** The nesting depth of each INTERVAL that still waits for its unit. */
  private final Deque<Integer> intervals = new ArrayDeque<>();

  private int next;
  private int depth;
  private int openCases;

  @SuppressWarnings("NullAway") // The generated lexer, which would read the stream, never runs.
  TokenFeed(SqlText text) {
    super(null);
    this.text = text;
    Lexer lexer = new Lexer(text);
    Token token;
    do {
      token = lexer.next();
      if (tokens.size() > MAX_TOKENS) {
        throw text.error(
            SqlState.LIMIT_EXCEEDED,
            "The query is longer than 1,000,000 words, values and symbols; put its data in a table",
            text.start());
      }
      tokens.add(token);
      words.add(
          switch (token.category()) {
            case WORD -> source(token).toUpperCase(Locale.ROOT);
            case SYMBOL ->
                source(token).equals("?") || Parameters.name(text, token) != null
                    ? "0"
                    : source(token);
            case NUMBER -> "0";
            case STRING -> "'";
            case QUOTED_NAME, UNCLOSED -> "`";
            case END -> ";";
          });
    } while (token.category() != Category.END);
    Phrasing.simplify(words, tokens, text.dialect());
    WindowWords.moveNullTreatment(words, tokens);
  }

  /** The token that starts at an offset, or else the end. */
  Token at(int offset) {
    return tokens.stream()
        .filter(t -> t.start() == offset)
        .findFirst()
        .orElse(tokens.get(tokens.size() - 1));
  }

  /** Goes on from the token that starts at an offset, outside all brackets. */
  void seek(int offset) {
    next = Math.min(next, tokens.size() - 1);
    while (next > 0 && tokens.get(next).start() > offset) {
      next--;
    }
    while (tokens.get(next).start() < offset) {
      next++;
    }
    intervals.clear();
    depth = 0;
    openCases = 0;
  }

  @Override
  public dev.slotwise.planner.parse.grammar.Token getNextToken() {
    if (clauses.isTrailingComma(next)) {
      next++;
    }
    Token token = tokens.get(Math.min(next, tokens.size() - 1));
    LibraryWords.Joined library = LibraryWords.at(this::word);
    library = library != null || word(-1).equals(".") ? library : Phrasing.at(this::word);
    if (library != null) {
      var joined = new dev.slotwise.planner.parse.grammar.Token();
      joined.kind = library.kind();
      joined.image = String.join("", words.subList(next, next + library.length()));
      next += library.length() - 1;
      return placed(joined, new Token(token.category(), token.start(), tokens.get(next).end()));
    }
    String feature = Keywords.unsupported(word(-1), word(0), word(1), word(2));

    if (feature != null) {
      throw text.error(SqlState.UNSUPPORTED, feature + " is not supported yet", token.start());
    }
    var result = new dev.slotwise.planner.parse.grammar.Token();
    result.image = source(token);
    switch (token.category()) {
      case END -> result.kind = EOF;
      case UNCLOSED -> throw Tokens.syntaxError(text, token, "");
      case STRING -> result.kind = CONSTANT;
      case NUMBER ->
          result.kind =
              result.image.chars().allMatch(c -> c >= '0' && c <= '9')
                      && result.image.length() <= Type.MAX_PRECISION
                  ? UNSIGNED_INTEGER_LITERAL
                  : CONSTANT;
      case QUOTED_NAME -> {
        result.kind = BACK_QUOTED_IDENTIFIER;
        result.image = '`' + Literals.name(text, token).replace("`", "``") + '`';
      }
      case WORD -> {
        int joined = joinedTokens();
        if (joined == 0) {
          // The name of an argument may be any word.
          result.kind = word(1).equals("=") && word(2).equals(">") ? IDENTIFIER : wordKind();
          if (result.kind == IDENTIFIER && Phrasing.hasModifiers(this::word)) {
            // The grammar looks for this mark.
            result.specialToken = result;
          }
        } else {
          result.kind =
              word(0).equals("ARRAY")
                  ? ARRAY_TYPE
                  : word(0).equals("STRUCT") ? STRUCT_TYPE : WITH_OFFSET;
          next += joined - 1;
          token = new Token(Category.WORD, token.start(), tokens.get(next).end());
          result.image = source(token);
        }
      }
      case SYMBOL -> {
        if (Parameters.name(text, token) != null) {
          // The grammar reads the parameter's position from the image.
          result.kind = HOOK;
          result.image =
              "@"
                  + named.computeIfAbsent(
                      result.image.toLowerCase(Locale.ROOT), unused -> named.size());
          break;
        }
        if (KINDS.containsKey(result.image + word(1))
            && tokens.get(next + 1).start() == token.end()) {
          result.image += word(1);
          next++;
        }
        result.kind = symbolKind(token, result.image);
      }
    }
    return placed(result, token);
  }

  /** Gives a token of the grammar the position of one of ours, and moves on. */
  private dev.slotwise.planner.parse.grammar.Token placed(
      dev.slotwise.planner.parse.grammar.Token result, Token token) {
    result.beginLine = 1;
    result.endLine = 1;
    result.beginColumn = token.start() + 1;
    result.endColumn = Math.max(token.end(), result.beginColumn);
    next++;
    return result;
  }

  /** How many tokens from here are one to the grammar: a nested type, or WITH OFFSET. Else 0. */
  private int joinedTokens() {
    if (word(0).equals("WITH")) {
      return word(1).equals("OFFSET")
              && !word(2).equals("(")
              && !(word(2).equals("AS") && word(3).equals("("))
          ? 2
          : 0;
    }
    if (!(word(0).equals("ARRAY") || word(0).equals("STRUCT")) || word(-1).equals(".")) {
      return 0;
    }
    int open = 0;
    for (int i = 1; word(1).equals("<") && !word(i).equals(";"); i++) {
      open += word(i).equals("<") ? 1 : word(i).equals(">") ? -1 : 0;
      if (open == 0) {
        return i + 1;
      }
    }
    return word(1).equals("(") || word(1).equals("[") ? 1 : 0;
  }

  private int wordKind() {
    String word = word(0);
    String singular = word.endsWith("S") ? word.substring(0, word.length() - 1) : word;
    if (!intervals.isEmpty()
        && intervals.peek() == depth
        && Keywords.INTERVAL_UNITS.contains(singular)
        && !Set.of("INTERVAL", ".", "+", "-", "*").contains(word(-1))) {
      intervals.pop();
      return INTERVAL_UNIT;
    }
    if (!word(-1).equals(".")) {
      openCases += word.equals("CASE") ? 1 : word.equals("END") ? -1 : 0;
    }
    if (openCases > MAX_NESTING) {
      throw text.error(
          SqlState.LIMIT_EXCEEDED,
          "CASE nests more than " + MAX_NESTING + " deep",
          tokens.get(next).start());
    }
    int clause = clauses.kind(next);
    if (clause >= 0) {
      return clause;
    }
    if (WindowWords.isKeyword(words, next)) {
      return requireNonNull(KINDS.get(word.equals("GROUPS") ? "ROWS" : word));
    }
    if (!Keywords.isKeyword(word(-1), word, word(1), word(2))
        || (word.equals("TRIM") && !hasFrom())
        || (word.equals("UNKNOWN") && !word(-1).equals("IS") && !word(-2).equals("IS"))) {
      return IDENTIFIER;
    }
    // A string such as '3 days' holds its own unit.
    if (word.equals("INTERVAL")
        && !(word(1).equals("'")
            && source(tokens.get(next + 1)).matches(".*\\d\\s+\\p{Alpha}+\\s*."))) {
      intervals.push(depth);
    }
    return requireNonNull(KINDS.get(word));
  }

  /** Whether the call that starts here has the standard's form, and not a list of arguments. */
  private boolean hasFrom() {
    int nesting = 1;
    for (int i = 2; nesting > 0 && !word(i).equals(";"); i++) {
      nesting += word(i).equals("(") ? 1 : word(i).equals(")") ? -1 : 0;
      if (nesting == 1 && word(i).equals("FROM")) {
        return true;
      }
    }
    return false;
  }

  private int symbolKind(Token token, String symbol) {
    if ((symbol.equals("(") || symbol.equals("[")) && ++depth > MAX_NESTING) {
      throw text.error(
          SqlState.LIMIT_EXCEEDED,
          "Parentheses nest more than " + MAX_NESTING + " deep",
          token.start());
    }
    if (symbol.equals(")") || symbol.equals("]")) {
      depth--;
    }
    if (symbol.equals(";")) {
      throw Tokens.syntaxError(text, token, "; only one statement can be run at a time");
    }
    Integer kind = KINDS.get(symbol);
    if (kind == null) {
      throw Tokens.syntaxError(text, token, "");
    }
    return kind;
  }

  private String word(int ahead) {
    int index = next + ahead;
    return index < 0 || index >= words.size() ? ";" : words.get(index);
  }

  private String source(Token token) {
    return text.script().substring(token.start(), token.end());
  }

  /** The grammar's fixed tokens, by their spelling. */
  private static Map<String, Integer> kinds() {
    Map<String, Integer> kinds = new HashMap<>();
    for (int kind = 0; kind < GrammarConstants.tokenImage.length; kind++) {
      String image = GrammarConstants.tokenImage[kind];
      if (image.startsWith("\"")) {
        kinds.put(image.substring(1, image.length() - 1), kind);
      }
    }
    kinds.keySet().removeAll(Set.of("..", "*/", "{", "}", "$"));
    return Map.copyOf(kinds);
  }
}
