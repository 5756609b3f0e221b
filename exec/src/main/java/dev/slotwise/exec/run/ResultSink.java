package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Copies a stage's rows into the job's result as the caller makes room for them. */
final class ResultSink implements Operator {
  private final ResultQueue queue;
  private final List<Type> types;
  private final WorkerContext context;
  private final Slicer slicer = new Slicer();

  ResultSink(ResultQueue queue, List<Type> types, WorkerContext context) {
    this.queue = queue;
    this.types = types;
    this.context = context;
  }

  @Override
  public void push(Batch input) {
    slicer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    while (slicer.hasNext()) {
      CompletableFuture<?> room = queue.room();
      if (!room.isDone()) {
        return context.waitFor(room);
      }
      RowBuffer rows = new RowBuffer(types, queue.account);
      rows.append(slicer.nextBytes(context.stage().budgets().batch()));
      rows.trim();
      queue.add(rows);
    }
    return null;
  }

  @Override
  public void close() {}
}
