package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** Hands a stage's rows to a table writer. */
public final class TableSink implements Operator {
  private final TableWriter.Part part;
  private final long batchBytes;
  private final Slicer slicer = new Slicer();

  public TableSink(TableWriter writer, StageContext stage) {
    this.part = writer.newPart(stage.account());
    this.batchBytes = stage.budgets().batch();
  }

  @Override
  public void push(Batch input) {
    slicer.start(input);
  }

  @Override
  public @Nullable Batch pull() {
    if (part.work()) {
      return Batch.EMPTY;
    }
    if (!slicer.hasNext()) {
      return null;
    }
    part.append(slicer.nextBytes(batchBytes));
    return Batch.EMPTY;
  }

  @Override
  public void finish() {
    part.finish();
  }

  @Override
  public void close() {
    part.close();
  }
}
