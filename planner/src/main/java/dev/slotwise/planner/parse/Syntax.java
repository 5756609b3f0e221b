package dev.slotwise.planner.parse;

import com.google.common.primitives.Bytes;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.planner.parse.grammar.Grammar;
import dev.slotwise.planner.parse.grammar.GrammarConstants;
import dev.slotwise.planner.parse.grammar.ParseException;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlConformance;
import org.apache.calcite.sql.validate.SqlConformanceEnum;
import org.apache.calcite.sql.validate.SqlDelegatingConformance;

/** Parses a query, and leads from the nodes of its tree back to its text. */
public record Syntax(SqlText text) {
  /** A rule of the grammar. */
  interface Production {
    SqlNode parse(Grammar grammar) throws ParseException;
  }

  /** A call with no operands that stands for the string or number at its position. */
  public static final String CONSTANT = "$CONSTANT";

  /** A call of a type's name and a constant, as in {@code DATE '2024-01-31'}. */
  public static final String TYPED = "$TYPED";

  /** A call of an amount and, unless the amount is a string that holds it, one unit or two. */
  public static final String INTERVAL = "$INTERVAL";

  /** A call of a part, a value and perhaps a time zone. */
  public static final String EXTRACT = "$EXTRACT";

  /** A call of the word MAX or MIN and a key, as the last argument of an aggregate. */
  public static final String HAVING = "$HAVING";

  /** A call of names and values in turn, and then of the expression that reads them. */
  public static final String WITH = "$WITH";

  private static final int MOST_ALTERNATIVES = 4;
  private static final SqlConformance CONFORMANCE =
      new SqlDelegatingConformance(SqlConformanceEnum.DEFAULT) {
        @Override
        public boolean isBangEqualAllowed() {
          return true;
        }

        @Override
        public boolean isPercentRemainderAllowed() {
          return true;
        }

        @Override
        public boolean isOffsetLimitAllowed() {
          return true;
        }

        @Override
        public boolean splitQuotedTableName() {
          return true;
        }
      };

  /** Parses the whole text as a query. */
  public SqlNode parse() {
    return parse(Grammar::SqlQueryEof);
  }

  /** Parses the whole text as an expression. */
  public SqlNode parseExpression() {
    return parse(Grammar::SqlExpressionEof);
  }

  private SqlNode parse(Production production) {
    TokenFeed feed = new TokenFeed(text);
    return parse(grammar(feed), feed, production);
  }

  static Grammar grammar(TokenFeed feed) {
    Grammar grammar = new Grammar(feed);
    grammar.setConformance(CONFORMANCE);
    grammar.setQuotedCasing(Casing.UNCHANGED);
    grammar.setUnquotedCasing(Casing.UNCHANGED);
    grammar.setIdentifierMaxLength(Integer.MAX_VALUE);
    return grammar;
  }

  SqlNode parse(Grammar grammar, TokenFeed feed, Production production) {
    try {
      return production.parse(grammar);
    } catch (ParseException e) {
      throw explain(e, feed);
    } catch (CalciteContextException e) {
      throw Tokens.syntaxError(text, feed.at(e.getPosColumn() - 1), "");
    }
  }

  /** Where a node starts in the script. */
  public int offset(SqlNode node) {
    return Math.max(text.start(), node.getParserPosition().getColumnNum() - 1);
  }

  /** The text of a node. */
  public SqlText source(SqlNode node) {
    int end = Math.min(text.end(), node.getParserPosition().getEndColumnNum());
    return text.slice(offset(node), Math.max(offset(node), end));
  }

  public QueryException error(SqlState state, String message, SqlNode node) {
    return text.error(state, message, offset(node));
  }

  public QueryException unsupported(String feature, SqlNode node) {
    return error(SqlState.UNSUPPORTED, feature + " is not supported yet", node);
  }

  /** Runs {@code action}, and places its failure at a node. */
  public <T> T at(SqlNode node, Supplier<T> action) {
    return text.at(offset(node), action);
  }

  /** Whether a node is one of this class's reserved calls. */
  public static boolean is(SqlNode node, String form) {
    return node instanceof SqlCall call
        && call.getOperator() instanceof SqlFunction function
        && function.getFunctionType() == SqlFunctionCategory.SYSTEM
        && function.getName().equals(form);
  }

  /** The value of a {@link #CONSTANT}, whose position includes any parentheses around it. */
  public Expr.Literal constant(SqlNode node) {
    Tokens tokens = new Tokens(source(node));
    while (tokens.word().equals("(")) {
      tokens.take();
    }
    Expr.Literal value = Literals.value(text, tokens.take());
    while (tokens.peek().category() == Token.Category.STRING) {
      Token chunk = tokens.take();
      Object next = Literals.value(text, chunk).value();
      if (value.value() instanceof String first && next instanceof String second) {
        value = new Expr.Literal(first + second, value.type());
      } else if (value.value() instanceof ByteString first && next instanceof ByteString second) {
        value =
            new Expr.Literal(
                new ByteString(Bytes.concat(first.toArray(), second.toArray())), value.type());
      } else {
        throw Tokens.syntaxError(text, chunk, "; a literal cannot mix STRING and BYTES");
      }
    }
    return value;
  }

  /**
   * The grammar looks ahead, so the token at fault is the last of the longest sequence that it
   * could have accepted.
   */
  private QueryException explain(ParseException e, TokenFeed feed) {
    if (e.currentToken == null) {
      return text.error(SqlState.SYNTAX, "Syntax error", text.start());
    }
    int longest = Arrays.stream(e.expectedTokenSequences).mapToInt(s -> s.length).max().orElse(1);
    var fault = e.currentToken;
    for (int i = 0; i < longest && fault.next != null; i++) {
      fault = fault.next;
    }
    if (fault.kind == GrammarConstants.AT_TIME_ZONE) {
      return text.error(
          SqlState.UNSUPPORTED,
          "AT TIME ZONE is supported only in EXTRACT and CAST; use DATETIME(x, zone) or TIMESTAMP(x, zone)",
          fault.beginColumn - 1);
    }
    Set<Integer> kinds = new HashSet<>();
    for (int[] sequence : e.expectedTokenSequences) {
      if (sequence.length == longest) {
        kinds.add(sequence[longest - 1]);
      }
    }
    String advice = advice(kinds);
    if (kinds.contains(GrammarConstants.IDENTIFIER)
        && !kinds.contains(GrammarConstants.CONSTANT)
        && Keywords.isReserved(fault.image.toUpperCase(Locale.ROOT))) {
      advice += "; to use a reserved word as a name, put it in backticks";
    }
    return Tokens.syntaxError(text, feed.at(fault.beginColumn - 1), advice);
  }

  private static String advice(Set<Integer> kinds) {
    if (kinds.contains(GrammarConstants.CASE)) {
      return "; expected an expression";
    }
    if (kinds.contains(GrammarConstants.LATERAL)) {
      return "; expected a table";
    }
    for (int closing :
        List.of(GrammarConstants.RPAREN, GrammarConstants.THEN, GrammarConstants.END)) {
      if (kinds.contains(closing)) {
        return "; expected " + GrammarConstants.tokenImage[closing];
      }
    }
    List<String> images =
        kinds.stream()
            .map(kind -> GrammarConstants.tokenImage[kind])
            .filter(image -> image.startsWith("\""))
            .sorted()
            .toList();
    if (kinds.contains(GrammarConstants.IDENTIFIER)) {
      return kinds.contains(GrammarConstants.COMMA) ? "" : "; expected a name";
    }
    if (kinds.contains(GrammarConstants.UNSIGNED_INTEGER_LITERAL)) {
      return "; expected a whole number";
    }
    return images.isEmpty() || images.size() > MOST_ALTERNATIVES
        ? ""
        : "; expected " + String.join(" or ", images);
  }
}
