package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.operator.Operator;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.result.BlockPage;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes a stage's rows as pages of the job's result, as the caller makes room for them. */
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
      long bytes = context.stage().budgets().batch();
      Batch rows = slicer.next(BlockPage.rowsWithin(types, bytes), bytes);
      queue.add(BlockPage.of(rows, types, queue.account));
    }
    return null;
  }

  @Override
  public void close() {}
}
