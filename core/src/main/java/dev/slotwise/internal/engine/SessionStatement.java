package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.explain.StatementFacts;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.load.StagedRows;
import dev.slotwise.internal.plan.Arguments;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.plan.PlanKey;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.planner.text.Parameters;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.SqlText;
import dev.slotwise.planner.typing.Coercion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text of one statement, which finds or makes its plan each time it is used. */
public final class SessionStatement {
  private final EngineSession session;
  private final Engine engine;
  private final SqlText text;
  private final String sql;

  /** Kept here as well, so that a prepared statement does not depend on the shared cache. */
  private volatile @Nullable Plan lastPlan;

  /** The time that {@link #check} took to plan, which the first run counts as its own. */
  private final AtomicLong checkNanos = new AtomicLong();

  SessionStatement(EngineSession session, SqlText text) {
    this.session = session;
    this.engine = session.engine();
    this.text = text;
    this.sql = text.sql();
  }

  /** Throws the errors that no values of the parameters could mend. */
  public SessionStatement check() {
    long startNanos = System.nanoTime();
    try {
      describe(List.of());
      checkNanos.set(System.nanoTime() - startNanos);
    } catch (QueryException e) {
      boolean dependsOnValues =
          switch (e.state()) {
            case SYNTAX, UNKNOWN_TABLE, UNKNOWN_COLUMN, CLOSED -> false;
            default -> parameterCount() > 0;
          };
      if (!dependsOnValues) {
        throw failed(null, startNanos, e);
      }
    }
    return this;
  }

  public int parameterCount() {
    return written().count();
  }

  private Parameters written() {
    return sql.indexOf('?') < 0 && sql.indexOf('@') < 0
        ? new Parameters(0, List.of())
        : Parameters.of(text);
  }

  /** The values in the order of the parameters, which a lone map gives by name. */
  private List<@Nullable Object> inOrder(List<@Nullable Object> values) {
    if (values.size() != 1 || !(values.get(0) instanceof Map<?, ?> given)) {
      return values;
    }
    Parameters parameters = written();
    if (parameters.count() > parameters.names().size()) {
      return values;
    }
    Map<String, @Nullable Object> byName = new HashMap<>();
    given.forEach(
        (name, value) -> byName.put(String.valueOf(name).toLowerCase(Locale.ROOT), value));
    if (byName.size() < given.size()) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT, "Two names of parameters differ only in letter case");
    }
    List<@Nullable Object> ordered = new ArrayList<>();
    for (String name : parameters.names()) {
      if (!byName.containsKey(name)) {
        throw new QueryException(
            SqlState.INVALID_STATEMENT,
            "No value is given for @" + name + Spelling.suggest(name, byName.keySet()));
      }
      ordered.add(byName.get(name));
    }
    return ordered;
  }

  public List<Field> parameters() {
    List<Type> types = describe(List.of()).parameters();
    List<String> names = written().names();
    return IntStream.range(0, types.size())
        .mapToObj(
            i ->
                new Field(names.isEmpty() ? "?" + (i + 1) : "@" + names.get(i), types.get(i), true))
        .toList();
  }

  public List<Field> columns(List<@Nullable Object> someValues) {
    long startNanos = System.nanoTime();
    try {
      return describe(someValues).columns();
    } catch (QueryException e) {
      throw failed(null, startNanos, e);
    }
  }

  /** Plans and starts the statement. */
  public EngineJob submit(List<@Nullable Object> values, RunOptions options) {
    long startNanos = System.nanoTime() - checkNanos.getAndSet(0);
    StagedRows staged = options.rows();
    return session.whileOpen(
        () -> {
          StatementFacts facts = newFacts();
          try (StatementCatalog catalog = engine.openCatalog(session, true, staged)) {
            if (staged != null) {
              staged.take();
            }
            Arguments arguments = new Arguments(inOrder(values));
            Plan plan = planToRun(arguments.hints(), catalog, staged).reading(catalog);
            facts = StatementDescription.of(facts, plan);
            return new StatementRun(session, plan, catalog, arguments, facts, startNanos, options)
                .start();
          } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            options.release();
            throw failed(facts, startNanos, QueryException.of(e));
          }
        });
  }

  @Override
  public String toString() {
    return sql;
  }

  EngineSession session() {
    return session;
  }

  SqlText text() {
    return text;
  }

  private StatementFacts newFacts() {
    return StatementFacts.submitted(
        engine.jobs().nextId(), session.settings().get(Definition.PROJECT), sql);
  }

  /** Makes a job of a statement that failed before it had one. */
  private QueryException failed(
      @Nullable StatementFacts facts, long startNanos, QueryException failure) {
    if (failure.state() != SqlState.CLOSED) {
      engine.jobs().failed(session, facts == null ? newFacts() : facts, startNanos, failure);
    }
    return failure;
  }

  private Plan describe(List<@Nullable Object> someValues) {
    List<@Nullable Type> hints = new Arguments(inOrder(someValues)).hints();
    hints.addAll(
        Collections.<@Nullable Type>nCopies(Math.max(0, parameterCount() - hints.size()), null));
    return planFor(hints, null);
  }

  Plan planFor(List<@Nullable Type> hints, @Nullable StagedRows staged) {
    return session.whileOpen(
        () -> {
          try (StatementCatalog catalog = engine.openCatalog(session, false, staged)) {
            return plan(hints, catalog, staged);
          }
        });
  }

  /**
   * A parameter that no context gives a type is a STRING. Where that does not fit, as in the source
   * of a MERGE, one whose value is NULL is planned as that word.
   */
  private Plan planToRun(
      List<@Nullable Type> hints, StatementCatalog catalog, @Nullable StagedRows staged) {
    List<@Nullable Type> asWords = new ArrayList<>(hints);
    asWords.replaceAll(hint -> hint == null ? Coercion.UNTYPED : hint);
    try {
      return plan(hints, catalog, staged);
    } catch (QueryException e) {
      if (e.state() != SqlState.TYPE_MISMATCH || asWords.equals(hints)) {
        throw e;
      }
      return plan(asWords, catalog, staged);
    }
  }

  private Plan plan(
      List<@Nullable Type> hints, StatementCatalog catalog, @Nullable StagedRows staged) {
    PlanKey key = new PlanKey(sql, text.dialect(), hints);
    Plan own = lastPlan;
    if (own != null && own.key().equals(key) && own.holds(catalog)) {
      return own;
    }
    boolean shared = staged == null && engine.settings().get(Definition.PLAN_CACHE);
    Plan plan = shared ? engine.plans().get(key) : null;
    if (plan == null || !plan.holds(catalog)) {
      checkCount(hints.size());
      plan = Plan.of(key, engine.planner().plan(text, catalog, hints));
      if (shared) {
        engine.plans().put(plan);
      }
    }
    lastPlan = plan;
    return plan;
  }

  private void checkCount(int given) {
    int wanted = parameterCount();
    if (given != wanted) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "The statement has %d parameter%s, and %d %s given"
              .formatted(
                  wanted, wanted == 1 ? "" : "s", given, given == 1 ? "value was" : "values were"));
    }
  }
}
