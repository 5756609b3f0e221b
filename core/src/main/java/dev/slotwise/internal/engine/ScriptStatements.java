package dev.slotwise.internal.engine;

import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.Script;
import dev.slotwise.planner.text.SqlText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The statements of a script. Where a string ends depends on the dialect, so the rest is split
 * again when a statement has changed it.
 */
final class ScriptStatements implements Iterator<SessionStatement> {
  private final EngineSession session;
  private final String script;
  private final Deque<SqlText> remaining = new ArrayDeque<>();
  private @Nullable Dialect splitAs;
  private int consumed;

  ScriptStatements(EngineSession session, String script) {
    this.session = session;
    this.script = script;
  }

  @Override
  public boolean hasNext() {
    Dialect dialect = session.dialect().forText(script);
    if (dialect != splitAs) {
      splitAs = dialect;
      remaining.clear();
      for (SqlText found : Script.split(script.substring(consumed), dialect)) {
        remaining.add(
            new SqlText(script, consumed + found.start(), consumed + found.end(), dialect));
      }
    }
    return !remaining.isEmpty();
  }

  @Override
  public SessionStatement next() {
    if (!hasNext()) {
      throw new NoSuchElementException("The script has no more statements");
    }
    SqlText text = remaining.remove();
    consumed = text.end();
    return new SessionStatement(session, text);
  }
}
