package dev.slotwise.planner.read;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.Folder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells from its first word what kind of statement a text is, and calls that kind's reader. */
public final class StatementReader {
  /** Reads a statement from just after its first word. */
  private interface Reader extends BiFunction<Tokens, QueryPlanner, Statement> {}

  private static final Map<String, Reader> READERS =
      Map.ofEntries(
          on("ALTER", (tokens, queries) -> new AlterReader(tokens, queries).read()),
          on("ABORT", (tokens, queries) -> new TransactionReader(tokens).rollback()),
          on("BEGIN", (tokens, queries) -> new TransactionReader(tokens).begin()),
          on("COMMIT", (tokens, queries) -> new TransactionReader(tokens).commit()),
          on("COPY", (tokens, queries) -> new CopyReader(tokens, queries).read()),
          on("END", (tokens, queries) -> new TransactionReader(tokens).commit()),
          on("ROLLBACK", (tokens, queries) -> new TransactionReader(tokens).rollback()),
          on("START", (tokens, queries) -> new TransactionReader(tokens).start()),
          on("CALL", (tokens, queries) -> new SlotStatementReader(tokens).call()),
          on("CREATE", (tokens, queries) -> new DefinitionReader(tokens, queries).create()),
          on("DELETE", (tokens, queries) -> new ChangeReader(tokens, queries).delete()),
          on("DESC", (tokens, queries) -> new ShowReader(tokens, queries).describe()),
          on("DESCRIBE", (tokens, queries) -> new ShowReader(tokens, queries).describe()),
          on("DROP", (tokens, queries) -> new DefinitionReader(tokens, queries).drop()),
          on("INSERT", (tokens, queries) -> new InsertReader(tokens, queries).read()),
          on("MERGE", (tokens, queries) -> new ChangeReader(tokens, queries).merge()),
          on("SHOW", (tokens, queries) -> new ShowReader(tokens, queries).show()),
          on("TRUNCATE", (tokens, queries) -> new ChangeReader(tokens, queries).truncate()),
          on("UPDATE", (tokens, queries) -> new ChangeReader(tokens, queries).update()),
          on("SET", (tokens, queries) -> set(tokens)));

  /** First words that are refused as unsupported, unless they have a reader. */
  private static final Set<String> LATER =
      Set.of(
          "GRANT",
          "REVOKE",
          "DECLARE",
          "USE",
          "ANALYZE",
          "EXPORT",
          "LOAD",
          "COMMENT",
          "SAVEPOINT",
          "RELEASE");

  private static final Set<String> CHANGES = Set.of("INSERT", "UPDATE", "DELETE", "MERGE");

  private final Tokens tokens;
  private final Phrases phrases;
  private final QueryPlanner queries;

  public StatementReader(
      SqlText text, Catalog catalog, List<@Nullable Type> parameterHints, Folder folder) {
    this.tokens = new Tokens(text);
    this.phrases = new Phrases(tokens);
    this.queries = new QueryPlanner(catalog, parameterHints, folder);
  }

  public Statement read() {
    if (!tokens.accept("EXPLAIN")) {
      return statement();
    }
    boolean analyze = tokens.accept("ANALYZE");
    Statement.Format format =
        tokens.accept("FORMAT")
            ? phrases.oneOf(Statement.Format.values(), "TEXT, JSON or HTML")
            : Statement.Format.TEXT;
    return new Statement.Explain(statement(), analyze, format);
  }

  private Statement statement() {
    SqlText text = tokens.rest();
    try {
      return byFirstWord();
    } catch (QueryException e) {
      throw e.state() == SqlState.SYNTAX ? foreignForm(text, e) : e;
    }
  }

  /** Tells other engines' forms of DML from slips of the pen. */
  private static QueryException foreignForm(SqlText text, QueryException syntaxError) {
    Tokens scan = new Tokens(text);
    String first = scan.word();
    int depth = 0;
    for (; scan.peek().category() != Token.Category.END; scan.take()) {
      depth += scan.word().equals("(") ? 1 : scan.word().equals(")") ? -1 : 0;
      if (depth != 0) {
        continue;
      }
      if (first.equals("WITH") && scan.word().equals(")") && CHANGES.contains(scan.nextWord())) {
        return scan.error(
            SqlState.UNSUPPORTED,
            "WITH before "
                + scan.nextWord()
                + " is not supported; put it in the statement's query or subquery");
      }
      if (first.equals("INSERT")
          && scan.word().equals("ON")
          && Set.of("CONFLICT", "DUPLICATE").contains(scan.nextWord())) {
        return scan.error(
            SqlState.UNSUPPORTED, "ON " + scan.nextWord() + " is not supported; use MERGE");
      }
      if (CHANGES.contains(first) && scan.word().equals("RETURNING")) {
        return scan.error(SqlState.UNSUPPORTED, "RETURNING is not supported yet");
      }
    }
    return syntaxError;
  }

  private Statement byFirstWord() {
    if (phrases.atQuery()) {
      return new Statement.Query(queries.query(tokens.rest()));
    }
    Reader reader = READERS.get(tokens.word());
    if (reader != null) {
      tokens.take();
      return reader.apply(tokens, queries);
    }
    phrases.refuse(LATER, "");
    List<String> known =
        Stream.concat(
                Stream.of("SELECT", "WITH", "VALUES", "EXPLAIN"),
                READERS.keySet().stream().sorted())
            .toList();
    String advice = known.contains(tokens.word()) ? "" : Spelling.suggest(tokens.word(), known);
    throw advice.isEmpty()
        ? tokens.expected("a statement")
        : Tokens.syntaxError(tokens.text(), tokens.peek(), advice);
  }

  private static Statement set(Tokens tokens) {
    String name = new Phrases(tokens).name().toString().toLowerCase(Locale.ROOT);
    if (!tokens.accept("=") && !tokens.accept("TO")) {
      throw tokens.expected("\"=\"");
    }
    String value = tokens.value(Set.of());
    tokens.expectEnd();
    return new Statement.SetOption(name, value);
  }

  private static Map.Entry<String, Reader> on(String word, Reader reader) {
    return Map.entry(word, reader);
  }
}
