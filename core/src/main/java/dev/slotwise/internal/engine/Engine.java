package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.FileTables;
import dev.slotwise.exec.format.file.FileAccess;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.run.Cluster;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.store.ColumnCache;
import dev.slotwise.exec.store.TableStore;
import dev.slotwise.exec.table.Table;
import dev.slotwise.internal.cache.ResultCache;
import dev.slotwise.internal.catalog.Database;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.job.JobHistory;
import dev.slotwise.internal.job.Jobs;
import dev.slotwise.internal.load.StagedRows;
import dev.slotwise.internal.load.Staging;
import dev.slotwise.internal.plan.PlanCache;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import dev.slotwise.internal.storage.Compactor;
import dev.slotwise.internal.storage.DatabaseFolder;
import dev.slotwise.internal.storage.OwnFiles;
import dev.slotwise.internal.system.InformationSchema;
import dev.slotwise.planner.Planner;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Routine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns the parts of one engine, and closes them in the right order. Safe across threads. */
public final class Engine {
  private static final Logger LOG = LoggerFactory.getLogger("dev.slotwise.Slotwise");

  /** Held for reading while a statement is planned and started, and for writing by a close. */
  private final ReadWriteLock life = new ReentrantReadWriteLock();

  /** What to close, the last opened first. */
  private final Deque<Runnable> parts = new ArrayDeque<>();

  private final Planner planner = new Planner();
  private final PlanCache plans = new PlanCache();
  private final FileTables files = new FileTables();
  private final MemoryArbiter arbiter;
  private final SpillSpace spill;
  private final MemoryAccount scratch;
  private final ColumnCache columns;
  private final ResultCache results;
  private final @Nullable Path directory;
  private final @Nullable DatabaseFolder folder;
  private final Database database;
  private final SlotSharing sharing;
  private final InformationSchema systemViews;
  private final SlotPool slots;
  private final Compactor compactor;
  private final Jobs jobs;
  private final Staging staging;
  private volatile Settings settings;
  private volatile FileAccess restrictedFiles;
  private volatile boolean closed;

  /** With no directory, the database is a temporary one. */
  public Engine(Settings given, @Nullable Path directory, @Nullable Object sparkSession) {
    this.directory = directory == null ? null : directory.toAbsolutePath();
    Settings resolved = withSpillDirectory(given, this.directory).resolved();
    settings = resolved;
    restrictedFiles = restrictedFiles(resolved);
    try {
      spill =
          new SpillSpace(
              resolved.get(Definition.SPILL_DIRECTORY), resolved.get(Definition.SPILL_LIMIT));
      parts.push(spill::close);
      arbiter = new MemoryArbiter(resolved.get(Definition.MEMORY_LIMIT));
      parts.push(arbiter::close);
      scratch = arbiter.newAccount("parameters");
      columns = new ColumnCache(arbiter);
      parts.push(columns::close);
      TableStore store = new TableStore(arbiter, spill);
      parts.push(store::close);
      ResultCache cache = new ResultCache(arbiter);
      results = cache;
      parts.push(cache::close);
      folder = this.directory == null ? null : new DatabaseFolder(this.directory, store);
      if (folder != null) {
        parts.push(folder::close);
      }
      database = new Database(store, folder, new Changes());
      parts.push(database::close);
      Cluster cluster = Clusters.open(given, sparkSession, arbiter.limit());
      if (cluster != null) {
        parts.push(cluster::close);
      }
      Executor executor = new Executor(resolved.get(Definition.SLOTS), arbiter, spill);
      parts.push(executor::close);
      slots = executor.slots();
      sharing = new SlotSharing(slots, folder, resolved);
      compactor = new Compactor(executor);
      parts.push(compactor::close);
      staging = new Staging(arbiter, spill, executor);
      parts.push(staging::closeOrphans);
      jobs =
          new Jobs(cluster == null ? executor::start : request -> executor.start(request, cluster));
      parts.push(jobs::closeOrphans);
      executor.meter().watchCache(columns::takeHits, columns::takeMisses);
      systemViews = new InformationSchema(jobs.history(), executor);
      if (resolved.get(Definition.JMX)) {
        parts.push(EngineBean.register(slots, arbiter, spill));
      }
      if (folder != null) {
        folder.state().tables().forEach(table -> compactor.consider(database, table.id()));
      }
      LOG.debug(
          "Opened an engine with {} slots and {} bytes of memory", slots.slots(), arbiter.limit());
    } catch (RuntimeException | Error e) {
      closeAll(parts);
      throw e;
    }
  }

  public EngineSession newSession() {
    return whileOpen(() -> new EngineSession(this, settings));
  }

  /** Opens a session with settings that the host gives all at once, in any order. */
  public EngineSession newSession(Map<String, String> given) {
    Settings own = settings;
    Map<Definition<?>, String> shared = new LinkedHashMap<>();
    for (Map.Entry<String, String> entry : given.entrySet()) {
      Definition<?> definition = Definition.named(entry.getKey());
      if (definition.scope() == Definition.Scope.SESSION) {
        own = own.with(entry.getKey(), entry.getValue());
      } else {
        shared.put(definition, entry.getValue());
      }
    }
    Settings opening = own;
    return whileOpen(
        () -> {
          if (opening.get(Definition.RESTRICTED)) {
            shared.forEach(
                (definition, value) -> Restrictions.checkJoin(settings, definition, value));
          } else {
            shared.forEach(this::set);
          }
          return new EngineSession(this, opening);
        });
  }

  public MemoryArbiter arbiter() {
    return arbiter;
  }

  public SpillSpace spillSpace() {
    return spill;
  }

  /** The definitions of reservations and warehouses, and their use. */
  public SlotPool slots() {
    return slots;
  }

  public WorkloadControl workloads() {
    return new WorkloadControl(this);
  }

  public JobHistory history() {
    return jobs.history();
  }

  /** Null for a temporary database. */
  public @Nullable DatabaseFolder folder() {
    return folder;
  }

  public Compactor compactor() {
    return compactor;
  }

  public PlanCache plans() {
    return plans;
  }

  public void close() {
    closed = true;
    life.writeLock().lock();
    try {
      closeAll(parts);
    } finally {
      life.writeLock().unlock();
    }
  }

  boolean isClosed() {
    return closed;
  }

  /** Frees something, unless closing the engine does. */
  void unlessClosed(Runnable release) {
    Lock lock = life.readLock();
    lock.lock();
    try {
      if (!closed) {
        release.run();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Runs an action that the engine's parts must outlast. */
  <T> T whileOpen(Supplier<T> action) {
    Lock lock = life.readLock();
    lock.lock();
    try {
      if (closed) {
        throw new QueryException(SqlState.CLOSED, "The engine is closed");
      }
      jobs.closeAbandoned();
      return action.get();
    } finally {
      lock.unlock();
    }
  }

  Settings settings() {
    return settings;
  }

  /** Changes a setting that all sessions share. */
  synchronized void set(Definition<?> definition, String value) {
    Settings changed = settings.with(definition.name(), value);
    if (definition.scope() == Definition.Scope.START
        && !changed.get(definition).equals(settings.get(definition))) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "%s is %s and cannot change while the engine runs. Give it when the engine opens."
              .formatted(definition.name(), settings.text(definition)));
    }
    if (definition.equals(Definition.ALLOWED_PATHS)) {
      restrictedFiles = restrictedFiles(changed);
    }
    sharing.apply(changed);
    settings = changed;
  }

  /** Returns {@code target} unless writing it would damage the database. */
  Path outsideDatabase(Path target) {
    if (directory != null) {
      OwnFiles.refuse(directory, target);
    }
    return target;
  }

  /** The files that restricted sessions may reach. */
  FileAccess restrictedFiles() {
    return restrictedFiles;
  }

  private FileAccess restrictedFiles(Settings given) {
    FileAccess access =
        FileAccess.under(given.get(Definition.ALLOWED_PATHS))
            .except(given.get(Definition.SPILL_DIRECTORY), SpillSpace.directoryPrefix());
    return directory == null ? access : access.except(directory, "");
  }

  private static Settings withSpillDirectory(Settings given, @Nullable Path directory) {
    // Opening the folder says more clearly what is wrong with a file.
    return directory == null
            || given.has(Definition.SPILL_DIRECTORY)
            || Files.isRegularFile(directory)
        ? given
        : given.with(Definition.SPILL_DIRECTORY.name(), directory.resolve("spill").toString());
  }

  SlotSharing sharing() {
    return sharing;
  }

  /** Defines a function of the host program for all sessions. */
  public void register(Routine routine) {
    whileOpen(
        () -> {
          database.register(routine);
          return routine;
        });
  }

  /** A catalog for one statement, which either {@code runs} or is only described. */
  StatementCatalog openCatalog(EngineSession session, boolean runs, @Nullable StagedRows staged) {
    boolean cached = settings.get(Definition.COLUMN_CACHE);
    return new StatementCatalog(
        session.catalog(),
        runs,
        session.settings().get(Definition.READ_ONLY),
        (format, paths, options) -> {
          Table table = files.open(format, paths, options, session.fileAccess());
          return cached ? columns.wrap(table) : table;
        },
        name -> staged != null && name.equals(StagedRows.NAME) ? staged : systemViews.find(name));
  }

  Staging staging() {
    return staging;
  }

  ResultCache results() {
    return results;
  }

  Planner planner() {
    return planner;
  }

  Database database() {
    return database;
  }

  Jobs jobs() {
    return jobs;
  }

  /** Memory for converting parameters. */
  MemoryAccount scratch() {
    return scratch;
  }

  private final class Changes implements Database.Listener {
    @Override
    public void superseded(Catalog.Entry gone) {
      plans.evict(gone);
      results.evict(gone);
    }

    @Override
    public void changed(Database owner, long table) {
      compactor.consider(owner, table);
    }
  }

  /** A part that fails to close, as on a leak check, does not keep the others open. */
  private static void closeAll(Deque<Runnable> parts) {
    if (!parts.isEmpty()) {
      try {
        parts.pop().run();
      } finally {
        closeAll(parts);
      }
    }
  }
}
