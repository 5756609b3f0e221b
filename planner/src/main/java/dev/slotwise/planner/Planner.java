package dev.slotwise.planner;

import com.google.common.base.Throwables;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.read.StatementReader;
import dev.slotwise.planner.statement.Statement;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.text.Token;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.typing.Folder;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.util.BuiltInMethod;
import org.jspecify.annotations.Nullable;

/** Plans statements. It keeps nothing between calls, and is safe across threads. */
public final class Planner {
  /**
   * Parses, checks and optimizes one statement, which may end in a semicolon. Every failure is a
   * {@link QueryException}.
   *
   * @param text from {@link SqlText#of} or {@link Script#split}
   * @param parameterHints the types of the values bound to the first parameters, null where the
   *     value is NULL or not yet known. A parameter with no hint takes its type from its context.
   */
  public Statement plan(SqlText text, Catalog catalog, List<@Nullable Type> parameterHints) {
    try (Folder folder = new Folder()) {
      return new StatementReader(withoutSemicolons(text), catalog, parameterHints, folder).read();
    } catch (StackOverflowError e) {
      throw text.error(SqlState.LIMIT_EXCEEDED, "The statement is nested too deeply", text.start());
    } catch (RuntimeException | AssertionError e) {
      // Calcite wraps what is thrown inside some of its steps.
      throw Throwables.getCausalChain(e).stream()
          .filter(QueryException.class::isInstance)
          .findFirst()
          .map(QueryException::of)
          .orElseGet(() -> QueryException.of(e));
    }
  }

  /**
   * Builds the two largest tables that a first plan waits for. Neither depends on a class whose
   * initialization needs it in turn, so a thread may do this while another plans.
   */
  public static void preload() {
    Objects.requireNonNull(Functions.overloads("+"));
    Objects.requireNonNull(BuiltInMethod.values());
  }

  private static SqlText withoutSemicolons(SqlText text) {
    Tokens tokens = new Tokens(text);
    int end = text.start();
    while (tokens.peek().category() != Token.Category.END) {
      if (!tokens.accept(";")) {
        end = tokens.take().end();
      }
    }
    return text.slice(text.start(), end);
  }
}
