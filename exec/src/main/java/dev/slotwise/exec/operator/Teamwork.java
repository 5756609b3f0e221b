package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Phases of independent tasks, done by however many workers turn up. A phase's tasks are made when
 * the phase before it is complete, and a worker that finds none left waits for that without a slot.
 */
public final class Teamwork {
  private final Iterator<Supplier<List<Task>>> phases;
  private final Deque<Task> unclaimed = new ArrayDeque<>();
  private CompletableFuture<@Nullable Void> phaseEnd = new CompletableFuture<>();

  /** Claimed tasks that are not complete. Making a phase's tasks counts as one. */
  private int running;

  public Teamwork(List<Supplier<List<Task>>> phases) {
    this.phases = phases.iterator();
  }

  /** A cursor that helps, gives no rows, and ends when all phases are complete. */
  public Cursor newMember(WorkerContext context) {
    return new Cursor() {
      private @Nullable Task task;

      @Override
      public @Nullable Batch next() {
        if (task == null) {
          synchronized (Teamwork.this) {
            if (unclaimed.isEmpty() && running > 0) {
              return context.waitFor(phaseEnd);
            }
            if (unclaimed.isEmpty() && !phases.hasNext()) {
              return null;
            }
            running++;
            task = unclaimed.isEmpty() ? planning(phases.next()) : unclaimed.remove();
          }
        }
        if (task.step()) {
          close();
          completeTask();
        }
        return Batch.EMPTY;
      }

      @Override
      public void close() {
        if (task != null) {
          task.close();
          task = null;
        }
      }
    };
  }

  private Task planning(Supplier<List<Task>> phase) {
    return () -> {
      List<Task> tasks = phase.get();
      synchronized (this) {
        unclaimed.addAll(tasks);
      }
      return true;
    };
  }

  private synchronized void completeTask() {
    if (--running == 0) {
      phaseEnd.complete(null);
      phaseEnd = new CompletableFuture<>();
    }
  }
}
