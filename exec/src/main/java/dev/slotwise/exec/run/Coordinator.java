package dev.slotwise.exec.run;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.Teamwork;
import dev.slotwise.exec.stats.ExecutionStatistics;
import dev.slotwise.exec.stats.StageStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes a job from stage to stage. It has no thread: it acts on the slot of the worker that has
 * just ended, and does nothing heavy.
 */
final class Coordinator implements Conductor {
  private final Job job;
  private final StageGraph graph;
  private final JoinPlanning joins;
  private final SkewPlanning skew;
  private final Rounds rounds;
  private final Pipelines pipelines;

  /** The stages whose workers are building a table, or waiting for room for one. */
  private final Map<StageRun, JoinPlanning.Due> building = new HashMap<>();

  /** The stage that is being started, and so is at fault if that fails. */
  private @Nullable StageRun starting;

  private boolean ended;

  Coordinator(Job job) {
    this.job = job;
    this.graph = new StageGraph(job);
    this.joins = new JoinPlanning(job, graph);
    this.skew = new SkewPlanning(graph);
    this.rounds = new Rounds(job.request.plan(), graph, joins);
    this.pipelines = new Pipelines(job, graph::shuffle, joins::table);
  }

  @Override
  public void start() {
    react(
        () -> {
          if (job.failure() == null) {
            job.timeline.start();
            job.followPause();
            joins.partitionLargeBuilds();
            startReadyStages();
          }
        });
  }

  /** Handles an event under the lock, and ends the job if that leaves it with no worker. */
  private void react(Runnable event) {
    synchronized (this) {
      try {
        event.run();
      } catch (RuntimeException | Error e) {
        job.fail(e);
      }
      if (ended || !job.workers.isEmpty()) {
        return;
      }
      ended = true;
      QueryException failure = job.failure();
      boolean cancelled = failure != null && failure.state() == SqlState.CANCELLED;
      StageRun culprit = failure == null ? null : culprit(failure);
      for (StageRun run : graph.runs()) {
        job.close(run.input);
        run.input = null;
        if (run.state == StageStatistics.State.RUNNING) {
          boolean failed = !cancelled && (culprit == null || culprit == run);
          run.end(failed ? StageStatistics.State.FAILED : StageStatistics.State.CANCELLED);
        }
        assert failure != null || run.isComplete();
      }
      joins.close();
    }
    job.end();
  }

  /** The stage in which the job failed; null if the failure came from outside its stages. */
  private @Nullable StageRun culprit(QueryException failure) {
    return graph.runs().stream().filter(run -> run.raised(failure)).findAny().orElse(starting);
  }

  private void startReadyStages() {
    List<StageRun> runs = graph.runs();
    for (int index = 0; index < runs.size() && job.failure() == null; index++) {
      StageRun run = runs.get(index);
      if (graph.isReady(run)) {
        if (job.metered) {
          run.measurePartitions(graph::shuffle);
        }
        if (rounds.repeatFor(run)) {
          index = -1;
        } else if (skew.divideSkew(run)) {
          index--;
        } else {
          start(run);
        }
      }
    }
  }

  private void start(StageRun run) {
    starting = run;
    run.begin();
    Input input = pipelines.input(run.stage(), run.context);
    run.read(input);
    launch(
        run,
        pipelines.pipeline(run.stage(), input, run.context),
        pipelines.workerCount(run.stage(), input));
    starting = null;
  }

  private void launch(StageRun run, Pipeline pipeline, int count) {
    for (int i = 0; i < count; i++) {
      Worker worker =
          new Worker(job, pipeline, i, run.context, done -> react(() -> workerEnded(run, done)));
      run.workers.add(worker);
      run.meters.add(worker.meter);
      job.workers.add(worker);
      worker.wake();
    }
  }

  /**
   * A worker ends when no input is left to start on or none is wanted. So those that have not
   * started are not needed, and those that wait may have nothing to wait for.
   */
  private void workerEnded(StageRun run, Worker ended) {
    for (Worker worker : List.copyOf(run.workers)) {
      if (worker == ended || worker.dismiss()) {
        run.workers.remove(worker);
        job.workers.remove(worker);
      } else {
        worker.wake();
      }
    }
    if (run.workers.isEmpty() && job.failure() == null && !startBuilding(run)) {
      run.end(StageStatistics.State.COMPLETE);
      Set<Integer> needed = graph.neededShuffles();
      graph.closeShufflesExcept(needed);
      joins.closeTablesExcept(needed);
      startReadyStages();
    }
  }

  /** After a stage's workers are through, starts more to build a join's table if that is due. */
  private boolean startBuilding(StageRun run) {
    JoinPlanning.Due done = building.remove(run);
    if (done instanceof JoinPlanning.Construction built) {
      built.rows().consume();
      built.claim().shrinkTo(built.table().heldBytes());
      return false;
    }
    if (done instanceof JoinPlanning.Wait wait) {
      return startDue(run, wait.then().get());
    }
    job.close(run.input);
    run.input = null;
    int shuffle = run.stage().outputShuffle();
    if (shuffle < 0
        || graph.writersOf(shuffle).stream()
            .anyMatch(writer -> writer != run && !writer.isComplete())) {
      return false;
    }
    return startDue(run, joins.written(shuffle, run));
  }

  private boolean startDue(StageRun run, JoinPlanning.@Nullable Due due) {
    if (due == null) {
      return false;
    }
    building.put(run, due);
    if (due instanceof JoinPlanning.Wait wait) {
      launch(
          run, new Pipeline(worker -> Cursor.awaiting(wait.over(), worker), List.of(), 0, true), 1);
      return true;
    }
    JoinPlanning.Construction construction = (JoinPlanning.Construction) due;
    int workers = construction.table().usefulWorkers();
    Teamwork teamwork = construction.table().construction(workers);
    launch(
        run,
        new Pipeline(teamwork::newMember, List.of(), 2 * job.facilities.budgets().block(), true),
        workers);
    return true;
  }

  @Override
  public synchronized long rowsProduced() {
    return graph.writersOf(-1).stream()
        .mapToLong(run -> run.rows(run.stage().steps().size()))
        .sum();
  }

  @Override
  public synchronized ExecutionStatistics statistics() {
    if (!job.metered) {
      return ExecutionStatistics.NONE;
    }
    List<StageStatistics> stages = graph.runs().stream().map(StageRun::statistics).toList();
    return new ExecutionStatistics(
        graph.plan(),
        stages,
        stages.stream().mapToLong(StageStatistics::slotNanos).sum(),
        job.environment.account().peakBytes(),
        stages.stream().mapToLong(StageStatistics::shuffleOutputBytesSpilled).sum(),
        job.timeline.snapshot());
  }
}
