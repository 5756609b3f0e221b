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
import dev.slotwise.exec.slot.policy.Demand;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.internal.cache.ResultCache;
import dev.slotwise.internal.catalog.StatementCatalog;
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
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a planned statement: what its entry in {@link Actions} needs, and how jobs start. */
final class StatementRun {
  private final EngineSession session;
  private final Jobs jobs;
  private final Plan plan;
  private final StatementCatalog catalog;
  private final Arguments arguments;
  private final Settings settings;
  private final Submission submission;
  private final Work.Delivery delivery;
  private final RunOptions options;

  StatementRun(
      EngineSession session,
      Plan plan,
      StatementCatalog catalog,
      Arguments arguments,
      StatementFacts facts,
      long startNanos,
      RunOptions options) {
    this.options = options;
    this.session = session;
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
            new Header(plan.columns(), settings.get(Definition.TIME_ZONE)),
            warnings());
    if (plan.statement() instanceof Statement.Explain) {
      delivery = Work.Delivery.ANALYSIS;
    } else {
      delivery =
          options.keepRows() && !plan.columns().isEmpty()
              ? Work.Delivery.ROWS
              : Work.Delivery.NOTHING;
    }
  }

  private Supplier<List<String>> warnings() {
    FileWarnings files = FileWarnings.of(plan);
    List<String> slots = session.slotWarnings();
    return slots.isEmpty()
        ? files
        : () -> Stream.concat(slots.stream(), files.get().stream()).toList();
  }

  EngineJob start() {
    Statement statement = plan.statement();
    if (waitsForWarehouse(statement)) {
      return defer(statement);
    }
    if (statement instanceof Statement.Explain explain) {
      if (!explain.analyze()) {
        CutPlan cut = plan.cut();
        return jobs.explained(
            submission,
            cut == null ? ExecutionStatistics.NONE : ExecutionStatistics.planned(cut.plan()),
            format());
      }
      statement = explain.statement();
    }
    EngineJob job = Actions.of(statement).start().apply(this, statement);
    return job != null ? job : finished(RowCounts.NONE);
  }

  /** The job of a statement that is done, and needed no slot. */
  EngineJob finished(RowCounts changed) {
    return jobs.finished(submission, changed, delivery == Work.Delivery.ANALYSIS ? format() : null);
  }

  EngineSession session() {
    return session;
  }

  Plan plan() {
    return plan;
  }

  StatementCatalog catalog() {
    return catalog;
  }

  Settings settings() {
    return settings;
  }

  Submission submission() {
    return submission;
  }

  Work.Delivery delivery() {
    return delivery;
  }

  /** Statements that need no slot skip the queue, unless their warehouse is STARTING. */
  private boolean waitsForWarehouse(Statement statement) {
    // Leaving the warehouse must not depend on it.
    boolean usesIt =
        !(statement instanceof Statement.Explain)
            && Actions.of(statement).deferred()
            && !(statement instanceof Statement.SetOption option
                && option.name().equals(Definition.WAREHOUSE.name()));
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
    Supplier<RowCounts> commit =
        () -> {
          EngineJob none = Actions.of(statement).start().apply(this, statement);
          assert none == null;
          return RowCounts.NONE;
        };
    return jobs.start(
        submission, new Work(request, Work.Delivery.NOTHING, format(), null, commit, () -> {}));
  }

  void checkBytesBilled() {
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

  /** Starts the job that gives the rows of the statement's query to a writer. */
  EngineJob write(TableWriter writer, Supplier<RowCounts> commit, Runnable finish) {
    return launch(() -> request(writer), null, commit, finish);
  }

  /** From here the job owns the tables that were looked up, and {@code finish}. */
  EngineJob launch(
      Supplier<JobRequest> request,
      ResultCache.@Nullable Fill fill,
      Supplier<RowCounts> commit,
      Runnable finish) {
    Runnable releaseTables = catalog.handOver();
    Runnable release =
        () -> {
          try {
            finish.run();
          } finally {
            releaseTables.run();
            options.release();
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

  JobRequest request(@Nullable TableWriter writer) {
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
              .map(
                  table ->
                      table instanceof SystemView<?> view
                          ? view.snapshot(session.tenant(), catalog::list)
                          : catalog.resolve(table))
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
    settings.get(Definition.WAREHOUSE).ifPresent(session.engine().sharing()::checkNotDormant);
    return new Demand(
        settings.get(Definition.PROJECT),
        settings.get(Definition.WAREHOUSE).orElse(null),
        session.affinity(),
        metadata,
        estimatedRows,
        options.timeoutWithin(settings.get(Definition.QUERY_TIMEOUT)),
        System.nanoTime() - submission.startNanos());
  }
}
