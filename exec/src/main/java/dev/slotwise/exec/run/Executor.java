package dev.slotwise.exec.run;

import dev.slotwise.exec.compile.KernelCache;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Admission;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.slot.SlotPool;
import dev.slotwise.exec.spill.SpillSpace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** An engine's slots, and the jobs that run on them. Safe across threads. */
public final class Executor implements AutoCloseable {
  /** For tests: makes every query take the paths that spill, however little data it has. */
  public static final String FORCE_SPILL = "slotwise.internal.forceSpill";

  private final Facilities facilities;
  private final Set<Execution> open = new HashSet<>();
  private boolean closed;

  public Executor(int slots, MemoryArbiter memory, SpillSpace spill) {
    this(
        slots,
        memory,
        spill,
        Boolean.getBoolean(FORCE_SPILL)
            ? Budgets.forcingSpills()
            : Budgets.of(memory.limit(), slots));
  }

  Executor(int slots, MemoryArbiter memory, SpillSpace spill, Budgets budgets) {
    SlotPool pool = new SlotPool(slots);
    this.facilities =
        new Facilities(
            pool,
            memory,
            new Admission(memory.limit(), slots),
            spill,
            new KernelCache(),
            budgets,
            new EngineMeter(pool, memory, spill));
  }

  public Budgets budgets() {
    return facilities.budgets();
  }

  public MemoryArbiter memory() {
    return facilities.memory();
  }

  public SpillSpace spill() {
    return facilities.disk();
  }

  public KernelCache kernels() {
    return facilities.kernels();
  }

  public EngineMeter meter() {
    return facilities.meter();
  }

  /** For defining how the slots are shared, and seeing how they are used. */
  public SlotPool slots() {
    return facilities.slots();
  }

  /** Queues the job, or its first stages, and returns at once. */
  public Execution start(JobRequest request) {
    return start(request, slots().slots(), Coordinator::new);
  }

  /** As {@link #start(JobRequest)}, but a cluster runs the stages if it wants them. */
  public Execution start(JobRequest request, Cluster cluster) {
    return start(
        request,
        slots().slots(),
        job -> {
          Conductor remote = cluster.conduct(new ClusterJob(job, this));
          return remote == null ? new Coordinator(job) : remote;
        });
  }

  /** Gives each stage one worker, so that the same input gives its rows in the same order. */
  public Execution startNarrow(JobRequest request) {
    return start(request, 1, Coordinator::new);
  }

  private Execution start(JobRequest request, int width, Function<Job, Conductor> conductor) {
    Execution execution;
    synchronized (this) {
      if (closed) {
        throw closedError();
      }
      execution = new Execution(request, width, facilities, conductor, this::forget);
      open.add(execution);
    }
    execution.start();
    return execution;
  }

  private synchronized void forget(Execution execution) {
    open.remove(execution);
  }

  private static QueryException closedError() {
    return new QueryException(SqlState.CLOSED, "The engine is closed");
  }

  /** Cancels all jobs, waits for them and ends the threads. */
  @Override
  public void close() {
    List<Execution> executions;
    synchronized (this) {
      closed = true;
      executions = List.copyOf(open);
    }
    executions.forEach(execution -> execution.cancel(closedError()));
    executions.forEach(Execution::close);
    facilities.slots().close();
  }
}
