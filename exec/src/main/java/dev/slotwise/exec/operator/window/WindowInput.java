package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.PartitionGroups;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.ShuffleInput;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.operator.sort.SortInput;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Returns a shuffle's rows with the values of a window's functions. The shuffle is hashed by the
 * partition keys, so a worker sorts and evaluates a piece by itself. With no such keys the workers
 * sort together, each adding its rows in its turn, and the one that adds the last evaluates them.
 */
public final class WindowInput implements Input {
  /** A function's blocks, results and scratch, per row of a batch. */
  private static final long BYTES_PER_CALL = 64;

  private final Shuffle shuffle;
  private final Window window;
  private final StageContext stage;
  private final List<Range> ranges = new ArrayList<>();
  private final Pieces pieces;
  private final @Nullable Shared shared;

  private record Shared(SortInput sort, Evaluation evaluation) {}

  public WindowInput(Shuffle shuffle, Window window, StageContext stage) {
    this.shuffle = shuffle;
    this.window = window;
    this.stage = stage;
    if (window.partition().isEmpty() && !window.sortKeys().isEmpty()) {
      this.shared = new Shared(new SortInput(shuffle, window.sortKeys(), stage), newEvaluation());
      this.pieces = shared.sort.pieces();
      return;
    }
    long pieceRows = stage.pieceRows(shuffle.sizes().rows());
    PartitionGroups.Fit fit =
        (from, to) ->
            shuffle.range(from, to).rows() <= pieceRows
                && SortInput.bytesFor(shuffle.range(from, to)) <= stage.budgets().operator() / 4;
    for (PartitionGroups.Group group : PartitionGroups.of(shuffle.sizes().partitions(), fit)) {
      ranges.add(shuffle.range(group.from(), group.to()));
    }
    this.shared = null;
    this.pieces = new Pieces(ranges.size());
  }

  private Evaluation newEvaluation() {
    return new Evaluation(shuffle.types(), window, stage);
  }

  @Override
  public Pieces pieces() {
    return pieces;
  }

  @Override
  public long rows() {
    return shuffle.sizes().rows();
  }

  @Override
  public long workerBytes() {
    long largest =
        ranges.stream()
            .mapToLong(SortInput::bytesFor)
            .max()
            .orElse(SortInput.bytesFor(shuffle.all()));
    return Math.min(3 * largest, 2 * stage.budgets().operator())
        + Math.min(largest, ShuffleReader.workingBytes(stage.budgets()))
        + window.calls().size() * BYTES_PER_CALL * Math.min(rows(), Batch.CAPACITY);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new WindowCursor(context);
  }

  @Override
  public void close() {
    if (shared != null) {
      shared.sort.close();
      shared.evaluation.close();
    }
  }

  private final class WindowCursor implements Cursor {
    private final WorkerContext context;
    private final Evaluation evaluation;
    private @Nullable Input piece;
    private @Nullable Cursor sorted;

    /** Whether this worker has appended the last of the run's rows. */
    private boolean evaluates;

    WindowCursor(WorkerContext context) {
      this.context = context;
      this.evaluation = shared == null ? newEvaluation() : shared.evaluation;
      this.sorted = shared == null ? null : shared.sort.newCursor(context);
    }

    @Override
    public @Nullable Batch next() {
      if (sorted != null) {
        take(sorted.next());
        return Batch.EMPTY;
      }
      if (evaluates) {
        Batch batch = evaluation.next();
        if (batch != null) {
          return batch;
        }
        evaluates = false;
      }
      long number = shared == null ? pieces.take() : -1;
      if (number < 0) {
        return null;
      }
      Range range = ranges.get((int) number);
      piece =
          window.partition().isEmpty()
              ? new ShuffleInput(shuffle.types(), List.of(range), stage)
              : new SortInput(range, window.sortKeys(), 1, stage);
      sorted = piece.newCursor(context);
      return Batch.EMPTY;
    }

    private void take(@Nullable Batch batch) {
      if (batch == null) {
        if (piece != null) {
          pieces.complete();
        }
        endSort();
      } else if (batch.count() > 0) {
        evaluation.run.append(batch);
        if (evaluation.run.rows.count() == (piece == null ? rows() : piece.rows())) {
          evaluation.run.seal();
          evaluates = true;
        }
      }
    }

    private void endSort() {
      if (sorted != null) {
        sorted.close();
        sorted = null;
      }
      if (piece != null) {
        piece.close();
        piece = null;
      }
    }

    @Override
    public void close() {
      endSort();
      if (shared == null) {
        evaluation.close();
      }
    }
  }
}
