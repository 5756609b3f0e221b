package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.plan.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a VALUES list, in order. */
public final class RowsInput implements Input {
  private final Source.Rows source;
  private final Pieces pieces = new Pieces(1);

  public RowsInput(Source.Rows source) {
    this.source = source;
  }

  @Override
  public Pieces pieces() {
    return pieces;
  }

  @Override
  public long rows() {
    return source.rows().size();
  }

  @Override
  public long workerBytes() {
    return 32L * source.types().size() * Math.min(rows(), Batch.CAPACITY);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new Cursor() {
      private final RowBuffer buffer = new RowBuffer(source.types(), context.stage().account());
      private final Arena arena = new Arena(context.stage().account());
      private final boolean owner = pieces.take() == 0;
      private int next;

      @Override
      public @Nullable Batch next() {
        if (!owner) {
          return null;
        }
        if (next == rows()) {
          pieces.complete();
          return null;
        }
        buffer.clear();
        while (next < rows()
            && buffer.count() < Batch.CAPACITY
            && buffer.stringBytes() < context.stage().budgets().batch()) {
          List<Expr> row = source.rows().get(next++);
          Vector[] values = new Vector[row.size()];
          for (int i = 0; i < values.length; i++) {
            values[i] =
                Values.constant(
                    source.types().get(i), context.environment().evaluate(row.get(i)), arena);
          }
          buffer.append(new Batch(values, 1));
          arena.reset();
        }
        context.countRead(buffer.count());
        return buffer.batch(0);
      }

      @Override
      public void close() {
        buffer.close();
        arena.close();
      }
    };
  }
}
