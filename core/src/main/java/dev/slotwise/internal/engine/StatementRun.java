package dev.slotwise.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.plan.StagedPlan;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.slot.define.Definitions;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.internal.catalog.Database;
import dev.slotwise.internal.catalog.StatementCatalog;
import dev.slotwise.internal.catalog.TableChange;
import dev.slotwise.internal.explain.PlanText;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.job.Jobs;
import dev.slotwise.internal.job.Submission;
import dev.slotwise.internal.job.Work;
import dev.slotwise.internal.plan.Arguments;
import dev.slotwise.internal.plan.Plan;
import dev.slotwise.internal.result.Header;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.setting.Settings;
import dev.slotwise.planner.stage.CutPlan;
import dev.slotwise.planner.statement.Statement;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Does what one planned statement says: changes the catalog or a setting, or starts a job. */
final class StatementRun {
  private static final String CALLER = "the result";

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
            session, startNanos, new Header(plan.columns(), settings.get(Definition.TIME_ZONE)));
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
    if (explain.format() != Statement.Format.TEXT) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "EXPLAIN FORMAT " + explain.format() + " is not supported yet. FORMAT TEXT is.");
    }
    if (explain.analyze()) {
      return run(explain.statement(), Work.Delivery.ANALYSIS);
    }
    CutPlan cut = plan.cut();
    return jobs.finished(
        submission,
        cut == null
            ? "The statement has no stages. Nothing was run."
            : PlanText.planned(
                cut.plan(),
                cut.tables().stream().map(table -> table.statistics().rows()).toList(),
                destination(explain.statement())));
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
        submission, new Work(request, CALLER, Work.Delivery.NOTHING, commit, () -> {}));
  }

  private EngineJob run(Statement statement, Work.Delivery delivery) {
    if (statement instanceof Statement.Query) {
      TableWriter writer = delivery == Work.Delivery.ROWS ? null : new DroppingWriter();
      return launch(statement, delivery, writer, () -> 0, () -> {});
    }
    TableChange change = null;
    if (statement instanceof Statement.Insert insert) {
      change = catalog.append(insert.table());
    } else if (statement instanceof Statement.CreateTable create) {
      change = createTable(create);
    } else {
      apply(statement);
    }
    if (change != null) {
      return launch(statement, delivery, change.writer(), change::commit, change::close);
    }
    boolean analyzed = delivery == Work.Delivery.ANALYSIS;
    return jobs.finished(submission, analyzed ? "The statement ran, and needed no stages." : null);
  }

  /** Returns the change that a job has yet to fill, if there is one. */
  private @Nullable TableChange createTable(Statement.CreateTable create) {
    if (create.temporary()) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "Tables of a single session are not supported yet. Leave TEMP out: every table lasts only until the engine closes.");
    }
    TableChange change = database.create(create.name(), create.columns(), create.onConflict());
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
      database.drop(drop);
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
      Statement statement,
      Work.Delivery delivery,
      @Nullable TableWriter writer,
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
      Work work = new Work(request(writer), destination(statement), delivery, commit, release);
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
          demand(false, cut.plan().estimatedRows()),
          cut.plan(),
          cut.tables(),
          values,
          zone,
          now,
          writer);
    }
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

  private static String destination(Statement statement) {
    if (statement instanceof Statement.Insert insert) {
      return insert.table().toString();
    }
    return statement instanceof Statement.CreateTable create ? create.name().toString() : CALLER;
  }
}
