package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.FileAccess;
import dev.slotwise.exec.slot.policy.Affinity;
import dev.slotwise.exec.type.Field;
import dev.slotwise.internal.catalog.Listing;
import dev.slotwise.internal.catalog.SessionCatalog;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.job.JobOwner;
import dev.slotwise.internal.job.JobRecord;
import dev.slotwise.internal.load.LoadOwner;
import dev.slotwise.internal.load.RowLoader;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A session's settings and the way into its engine. Safe across threads. */
public final class EngineSession implements JobOwner, LoadOwner {
  private final Engine engine;
  private final Affinity affinity = new Affinity();
  private final SessionCatalog catalog;
  private volatile Settings settings;

  /** The settings that it had when it became restricted; null if it is not. */
  private volatile @Nullable Settings granted;

  private volatile @Nullable JobRecord lastJob;
  private volatile boolean closed;

  EngineSession(Engine engine, Settings settings) {
    this.engine = engine;
    this.catalog = new SessionCatalog(engine.database());
    this.settings = settings;
    this.granted = settings.get(Definition.RESTRICTED) ? settings : null;
  }

  /** One statement, in the session's present dialect. Nothing is parsed yet. */
  public SessionStatement statement(String sql) {
    checkOpen();
    return new SessionStatement(this, SqlText.of(sql, dialect()));
  }

  public Iterator<SessionStatement> script(String text) {
    checkOpen();
    return new ScriptStatements(this, text);
  }

  public synchronized void set(String name, String value) {
    checkOpen();
    Definition<?> definition = Definition.named(name);
    Settings limits = granted;
    if (limits != null) {
      Restrictions.checkSet(limits, definition, value);
    }
    if (definition.scope() == Definition.Scope.SESSION) {
      settings = settings.with(name, value);
      if (limits == null && settings.get(Definition.RESTRICTED)) {
        granted = settings;
      }
    } else {
      engine.set(definition, value);
    }
  }

  public String setting(String name) {
    checkOpen();
    Definition<?> definition = Definition.named(name);
    boolean own = definition.scope() == Definition.Scope.SESSION;
    return (own ? settings : engine.settings()).text(definition);
  }

  public List<Listing> datasets() {
    return whileOpen(catalog::list);
  }

  @Override
  public boolean isClosed() {
    return closed || engine.isClosed();
  }

  @Override
  public void submitted(JobRecord job) {
    lastJob = job;
  }

  public Optional<Measurements> lastMeasurements() {
    return Optional.ofNullable(lastJob).map(JobRecord::measurements);
  }

  public void close() {
    closed = true;
    engine.jobs().closeOrphans();
    engine.unlessClosed(engine.staging()::closeOrphans);
    engine.unlessClosed(catalog::close);
  }

  RowLoader newLoader(List<Field> fields) {
    return new RowLoader(engine.staging(), this, fields, settings.get(Definition.TIME_ZONE));
  }

  Engine engine() {
    return engine;
  }

  Settings settings() {
    return settings;
  }

  /** The project whose jobs alone the session sees; null unless it is restricted. */
  @Nullable String tenant() {
    Settings limits = granted;
    return limits == null ? null : limits.get(Definition.PROJECT);
  }

  /** The files that the session's statements may read and write. */
  FileAccess fileAccess() {
    return granted == null ? FileAccess.ANY : engine.restrictedFiles();
  }

  /** The session's transaction and temporary objects. Change them only {@link #whileOpen}. */
  public SessionCatalog catalog() {
    return catalog;
  }

  /** What a job is told of dormant definitions. A session's first job hears of them all. */
  List<String> slotWarnings() {
    boolean all = lastJob == null && tenant() == null;
    return engine.sharing().warnings(settings.get(Definition.PROJECT), all);
  }

  Affinity affinity() {
    return affinity;
  }

  Dialect dialect() {
    return settings.get(Definition.DIALECT);
  }

  @Override
  public <T> T whileOpen(Supplier<T> action) {
    checkOpen();
    return engine.whileOpen(action);
  }

  private void checkOpen() {
    if (isClosed()) {
      throw new QueryException(
          SqlState.CLOSED, closed ? "The session is closed" : "The engine is closed");
    }
  }
}
