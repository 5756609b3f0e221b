package dev.slotwise.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.ByteSize;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import dev.slotwise.internal.cache.ResultCache;
import dev.slotwise.internal.catalog.Database;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.catalog.TableChange;
import dev.slotwise.internal.explain.Billing;
import dev.slotwise.internal.explain.JobJson;
import dev.slotwise.internal.explain.Measurements;
import dev.slotwise.internal.explain.PlanText;
import dev.slotwise.internal.explain.StatementFacts;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.job.Jobs;
import dev.slotwise.internal.job.Submission;
import dev.slotwise.internal.job.Work;
import dev.slotwise.internal.plan.Arguments;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.report.HtmlReport;
import dev.slotwise.internal.result.Header;
import dev.slotwise.internal.result.Page;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import dev.slotwise.internal.system.SystemView;
import dev.slotwise.planner.stage.CutPlan;
import dev.slotwise.planner.statement.Statement;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Does what one planned statement says: changes the catalog or a setting, or starts a job. */
final class StatementRun {

  private final EngineSession session;
  private final Database database;
  private final Jobs jobs;
  private final Plan plan;
  private final StatementCatalog catalog;
  private final Arguments arguments;
  private final Settings settings;
  private final Submission submission;

  StatementRun(
      EngineSession session,
      Plan plan,
      StatementCatalog catalog,
      Arguments arguments,
      StatementFacts facts,
      long startNanos) {
    this.session = session;
    this.database = session.engine().database();
    this.jobs = session.engine().jobs();
    this.plan = plan;
    this.catalog = catalog;
    this.arguments = arguments;
    this.settings = session.settings();
    this.submission =
        new Submission(
            session,
            facts,
            startNanos,
            new Header(plan.columns(), settings.get(Definition.TIME_ZONE)));
  }

  EngineJob start(boolean keepRows) {
    Statement statement = plan.statement();
    if (waitsForWarehouse(statement)) {
      return defer(statement);
    }
    if (!(statement instanceof Statement.Explain explain)) {
      boolean rows = keepRows && statement instanceof Statement.Query;
      return run(statement, rows ? Work.Delivery.ROWS : Work.Delivery.NOTHING);
    }
    if (explain.analyze()) {
      return run(explain.statement(), Work.Delivery.ANALYSIS);
    }
    CutPlan cut = plan.cut();
    return jobs.explained(
        submission,
        cut == null ? ExecutionStatistics.NONE : ExecutionStatistics.planned(cut.plan()),
        format());
  }

  /** Statements that need no slot skip the queue, unless their warehouse is STARTING. */
  private boolean waitsForWarehouse(Statement statement) {
    // Leaving the warehouse, or managing it, must not depend on it.
    boolean usesIt =
        statement instanceof Statement.CreateView
            || statement instanceof Statement.CreateSchema
            || statement instanceof Statement.CreateFunction
            || statement instanceof Statement.DropFunction
            || statement instanceof Statement.Drop
            || (statement instanceof Statement.SetOption option
                && !option.name().equals(Definition.WAREHOUSE.name()));
    return usesIt
        && settings
            .get(Definition.WAREHOUSE)
            .filter(session.engine().slots()::isStarting)
            .isPresent();
  }

  /** A job of no stages, which does the statement once it is admitted. */
  private EngineJob defer(Statement statement) {
    JobRequest request =
        new JobRequest(
            demand(true, 0),
            new StagedPlan(List.of(), List.of()),
            List.of(),
            List.of(),
            submission.header().zone(),
            Instant.now(),
            null);
    LongSupplier commit =
        () -> {
          apply(statement);
          return 0;
        };
    return jobs.start(
        submission, new Work(request, Work.Delivery.NOTHING, format(), null, commit, () -> {}));
  }

  private EngineJob run(Statement statement, Work.Delivery delivery) {
    if (statement instanceof Statement.Query) {
      return query(delivery);
    }
    checkBytesBilled();
    TableChange change = null;
    if (statement instanceof Statement.Insert insert) {
      change = catalog.append(insert.table());
    } else if (statement instanceof Statement.CreateTable create) {
      change = createTable(create);
    } else {
      apply(statement);
    }
    if (change != null) {
      TableWriter writer = change.writer();
      return launch(() -> request(writer), delivery, null, change::commit, change::close);
    }
    boolean analyzed = delivery == Work.Delivery.ANALYSIS;
    return jobs.finished(submission, analyzed ? format() : null);
  }

  private EngineJob query(Work.Delivery delivery) {
    boolean rows = delivery == Work.Delivery.ROWS;
    JobRequest request = request(rows ? null : new DroppingWriter());
    ResultCache cache = session.engine().results();
    ResultCache.Key key =
        rows
                && settings.get(Definition.USE_QUERY_CACHE)
                && request.tables().stream().noneMatch(SystemView.class::isInstance)
            ? ResultCache.keyOf(plan, request)
            : null;
    List<Page> known = key == null ? null : cache.find(key);
    if (known != null) {
      return jobs.cached(submission, known);
    }
    checkBytesBilled();
    ResultCache.Fill fill = key == null ? null : cache.fill(key, Field.types(plan.columns()));
    return launch(() -> request, delivery, fill, () -> 0, () -> {});
  }

  private void checkBytesBilled() {
    long most = settings.get(Definition.MAXIMUM_BYTES_BILLED);
    CutPlan cut = plan.cut();
    if (most == Long.MAX_VALUE || cut == null) {
      return;
    }
    long estimated = Billing.estimated(cut.plan(), submission.facts().scanned());
    long billed = Billing.billed(estimated, cut.plan());
    if (billed > most) {
      throw new QueryException(
          SqlState.BILLING_LIMIT,
          "The statement was not run: it may read %s and be billed for %d bytes (%s), more than maximum_bytes_billed=%d. Read fewer columns or tables, or raise the limit."
              .formatted(ByteSize.format(estimated), billed, ByteSize.format(billed), most));
    }
  }

  private Function<Measurements, String> format() {
    return switch (plan.statement() instanceof Statement.Explain explain
        ? explain.format()
        : Statement.Format.TEXT) {
      case TEXT -> PlanText::of;
      case JSON -> JobJson::of;
      case HTML -> HtmlReport::of;
    };
  }

  /** Returns the change that a job has yet to fill, if there is one. */
  private @Nullable TableChange createTable(Statement.CreateTable create) {
    if (create.temporary() && create.name().parts().size() > 1) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "A temporary table is in no dataset, so its name cannot be " + create.name());
    }
    Database owner = create.temporary() ? session.tables() : database;
    TableChange change = owner.create(create.name(), create.columns(), create.onConflict());
    if (change == null || create.query() != null) {
      return change;
    }
    try (change) {
      change.commit();
      return null;
    }
  }

  private void apply(Statement statement) {
    if (statement instanceof Statement.CreateView view) {
      database.createView(view.name(), view.view(), view.columns(), view.onConflict());
    } else if (statement instanceof Statement.CreateSchema schema) {
      database.createDataset(schema.name(), schema.onConflict());
    } else if (statement instanceof Statement.CreateFunction create) {
      if (create.temporary()) {
        session.functions().create(create.routine(), create.onConflict());
      } else {
        database.createFunction(create.routine(), create.onConflict());
      }
    } else if (statement instanceof Statement.DropFunction drop) {
      if (!session.functions().drop(drop.name())) {
        database.dropFunction(drop);
      }
    } else if (statement instanceof Statement.Drop drop) {
      (drop.kind() == Statement.ObjectKind.TABLE ? catalog.ownerOf(drop.name()) : database)
          .drop(drop);
    } else if (statement instanceof Statement.SetOption option) {
      checkWarehouse(option);
      session.set(option.name(), option.value());
    } else if (statement instanceof Statement.DefineSlots define) {
      session.engine().workloads().define(define);
    } else if (statement instanceof Statement.CancelJob cancel) {
      session.engine().workloads().cancel(cancel.id());
    } else {
      throw new IllegalStateException("no way to run " + statement.getClass().getSimpleName());
    }
  }

  /**
   * Only SQL checks this at once: a URL or a builder may name a warehouse that is yet to be made.
   */
  private void checkWarehouse(Statement.SetOption option) {
    if (option.name().equals(Definition.WAREHOUSE.name())) {
      Definitions defined = session.engine().slots().definitions();
      settings
          .with(option.name(), option.value())
          .get(Definition.WAREHOUSE)
          .ifPresent(name -> defined.get(Resource.Kind.WAREHOUSE, name));
    }
  }

  /** From here the job owns the tables that were looked up, and {@code finish}. */
  private EngineJob launch(
      Supplier<JobRequest> request,
      Work.Delivery delivery,
      ResultCache.@Nullable Fill fill,
      LongSupplier commit,
      Runnable finish) {
    Runnable releaseTables = catalog.handOver();
    Runnable release =
        () -> {
          try {
            finish.run();
          } finally {
            releaseTables.run();
          }
        };
    try {
      Work work = new Work(request.get(), delivery, format(), fill, commit, release);
      return jobs.start(submission, work);
    } catch (RuntimeException | Error e) {
      release.run();
      throw e;
    }
  }

  private JobRequest request(@Nullable TableWriter writer) {
    CutPlan cut = requireNonNull(plan.cut());
    ZoneId zone = submission.header().zone();
    Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
    try (Arena arena = new Arena(session.engine().scratch())) {
      List<@Nullable Object> values =
          arguments.convert(plan.parameters(), new FunctionContext(arena, zone, now));
      return new JobRequest(
          demand(readsOnlySystemViews(cut), cut.plan().estimatedRows()),
          cut.plan(),
          cut.tables().stream()
              .map(table -> table instanceof SystemView<?> view ? view.snapshot() : table)
              .toList(),
          values,
          zone,
          now,
          writer);
    }
  }

  /** Such a query skips the queue, so that one can see why the others are in it. */
  private boolean readsOnlySystemViews(CutPlan cut) {
    return submission.facts().destination() == null
        && !cut.tables().isEmpty()
        && cut.tables().stream().allMatch(SystemView.class::isInstance)
        && cut.plan().stages().stream().noneMatch(stage -> stage.source() instanceof Source.Series);
  }

  private Demand demand(boolean metadata, double estimatedRows) {
    return new Demand(
        settings.get(Definition.PROJECT),
        settings.get(Definition.WAREHOUSE).orElse(null),
        session.affinity(),
        metadata,
        estimatedRows,
        settings.get(Definition.QUERY_TIMEOUT),
        System.nanoTime() - submission.startNanos());
  }
}
