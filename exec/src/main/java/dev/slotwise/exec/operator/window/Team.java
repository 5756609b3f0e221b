package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.operator.sort.SortInput;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Rows too many to leave to one worker. All sort them together, each adding its part to one run in
 * its turn, and then each evaluates stretches of that run. A worker's stretches ascend, so its
 * frames still only move forward.
 */
final class Team implements AutoCloseable {
  private final Window window;
  private final StageContext stage;
  private final List<Type> types;
  private final long rows;
  private final SortInput sort;
  private final SortedRun run;
  private final Runnable onEnd;
  private final CompletableFuture<@Nullable Void> sealed = new CompletableFuture<>();
  private long nextRow;
  private int members;
  private boolean closed;

  Team(Range range, Window window, StageContext stage, Runnable onEnd) {
    this.window = window;
    this.stage = stage;
    this.types = range.shuffle().types();
    this.rows = range.rows();
    this.sort = new SortInput(range, window.sortKeys(), stage.slots(), stage);
    this.run = new SortedRun(types, window, stage);
    this.onEnd = onEnd;
  }

  /** A cursor over one worker's share of the result; null if nothing is left. */
  synchronized @Nullable Cursor join(WorkerContext context) {
    if (closed) {
      return null;
    }
    members++;
    return new Member(context);
  }

  private synchronized boolean assignStretch(Evaluation evaluation) {
    long from = nextRow;
    if (from == rows) {
      return false;
    }
    // To skip rows, COMBINE would have to do all their work.
    boolean divisible =
        window.calls().stream().noneMatch(call -> call.op() == WindowCall.Op.COMBINE);
    long stretch = stage.budgets().alwaysSpill() ? 1 : stage.pieceRows(rows);
    nextRow = divisible ? run.rows.batchStartFrom(from + stretch) : rows;
    evaluation.start(from, nextRow);
    return true;
  }

  private synchronized void leave() {
    if (--members == 0) {
      close();
      onEnd.run();
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      sort.close();
      run.close();
    }
  }

  private final class Member implements Cursor {
    private final WorkerContext context;
    private final Evaluation evaluation;
    private @Nullable Cursor sorted;

    Member(WorkerContext context) {
      this.context = context;
      this.evaluation = new Evaluation(run, window, stage);
      this.sorted = sort.newCursor(context);
    }

    @Override
    public @Nullable Batch next() {
      if (sorted != null) {
        take(sorted.next());
        return Batch.EMPTY;
      }
      if (!sealed.isDone()) {
        return context.waitFor(sealed);
      }
      Batch batch = evaluation.next();
      return batch == null && assignStretch(evaluation) ? Batch.EMPTY : batch;
    }

    private void take(@Nullable Batch batch) {
      if (batch == null) {
        endSort();
      } else if (batch.count() > 0) {
        run.append(batch);
        if (run.rows.count() == rows) {
          run.seal();
          sealed.complete(null);
        }
      }
    }

    private void endSort() {
      if (sorted != null) {
        sorted.close();
        sorted = null;
      }
    }

    @Override
    public void close() {
      endSort();
      evaluation.close();
      leave();
    }
  }
}
