package dev.slotwise.exec.operator;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** {@code generate_series}, made a batch at a time. */
public final class SeriesInput implements Input {
  private static final int PIECE_ROWS = 16 * Batch.CAPACITY;

  private final long start;
  private final long step;
  private final long rows;
  private final int width;
  private final Pieces pieces;

  public SeriesInput(Source.Series series, Environment environment) {
    if (environment.evaluate(series.start()) instanceof Long first
        && environment.evaluate(series.stop()) instanceof Long last
        && environment.evaluate(series.step()) instanceof Long stride) {
      this.start = first;
      this.step = stride;
      this.rows = count(first, last, stride);
      this.width = first == first.intValue() && last == last.intValue() ? 4 : 8;
    } else {
      this.start = 0;
      this.step = 1;
      this.rows = 0;
      this.width = 8;
    }
    this.pieces = new Pieces(rows == 0 ? 0 : (rows - 1) / PIECE_ROWS + 1);
  }

  /** The number of values, or the largest long if there are more than anyone could wait for. */
  private static long count(long first, long last, long step) {
    if (step == 0) {
      throw new QueryException(SqlState.BAD_ARGUMENT, "The step of generate_series must not be 0");
    }
    if (step > 0 ? first > last : first < last) {
      return 0;
    }
    long steps =
        step > 0
            ? Long.divideUnsigned(last - first, step)
            : Long.divideUnsigned(first - last, -step);
    return steps < 0 || steps == Long.MAX_VALUE ? Long.MAX_VALUE : steps + 1;
  }

  @Override
  public Pieces pieces() {
    return pieces;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public long workerBytes() {
    return (long) width * Batch.CAPACITY;
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new Cursor() {
      private final Buffer buffer = new Buffer(context.stage().account());
      private long next;
      private long end;

      @Override
      public @Nullable Batch next() {
        if (next == end) {
          long piece = pieces.take();
          if (piece < 0) {
            return null;
          }
          next = piece * PIECE_ROWS;
          end = next + Math.min(PIECE_ROWS, rows - next);
        }
        int count = (int) Math.min(Batch.CAPACITY, end - next);
        long values = buffer.reserve((long) width * count);
        fill(values, start + next * step, count);
        next += count;
        if (next == end) {
          pieces.complete();
        }
        context.countRead(count);
        return new Batch(new Vector[] {Vector.flat(Type.INT64, width, values, 0)}, count);
      }

      @Override
      public void close() {
        buffer.close();
      }
    };
  }

  private void fill(long values, long first, int count) {
    long stride = step;
    if (width == 4) {
      for (int i = 0; i < count; i++) {
        OffHeap.putInt(values + 4L * i, (int) (first + i * stride));
      }
    } else {
      for (int i = 0; i < count; i++) {
        OffHeap.putLong(values + 8L * i, first + i * stride);
      }
    }
  }
}
