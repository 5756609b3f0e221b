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
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Returns a shuffle's rows with the values of a window's functions. The shuffle is hashed by the
 * partition keys, so a worker sorts and evaluates a piece by itself. A piece that would keep it
 * busy long after the others goes to a {@link Team} of all of them.
 */
public final class WindowInput implements Input {
  /** A function's blocks, results and scratch, per row of a batch. */
  private static final long BYTES_PER_CALL = 64;

  private static final long FEWEST_TEAM_ROWS = 16 * Batch.CAPACITY;

  private final Shuffle shuffle;
  private final Window window;
  private final StageContext stage;
  private final List<Team> teams = new ArrayList<>();
  private final List<Range> ranges = new ArrayList<>();
  private final AtomicInteger nextRange = new AtomicInteger();
  private final Pieces pieces = new Pieces(0);
  private long largest;

  public WindowInput(Shuffle shuffle, Window window, StageContext stage) {
    this.shuffle = shuffle;
    this.window = window;
    this.stage = stage;
    long total = shuffle.sizes().rows();
    long pieceRows = stage.pieceRows(total);
    long mostAlone =
        stage.slots() == 1 || window.sortKeys().isEmpty()
            ? total
            : Math.max(
                stage.budgets().alwaysSpill() ? 1 : FEWEST_TEAM_ROWS, total / (2L * stage.slots()));
    PartitionGroups.Fit fit =
        (from, to) ->
            shuffle.range(from, to).rows() <= pieceRows
                && SortInput.bytesFor(shuffle.range(from, to)) <= stage.budgets().operator() / 4;
    for (PartitionGroups.Group group : PartitionGroups.of(shuffle.sizes().partitions(), fit)) {
      Range range = shuffle.range(group.from(), group.to());
      largest = Math.max(largest, SortInput.bytesFor(range));
      if (range.rows() > mostAlone) {
        teams.add(new Team(range, window, stage, this::teamEnded));
      } else {
        ranges.add(range);
      }
    }
    pieces.setCount(ranges.size() + (long) teams.size() * stage.slots());
  }

  /** A team counts as a piece for each slot. */
  private void teamEnded() {
    for (int slot = 0; slot < stage.slots(); slot++) {
      pieces.complete();
    }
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
    return Math.min(3 * largest, 2 * stage.budgets().operator())
        + Math.min(largest, ShuffleReader.workingBytes(stage.budgets()))
        + window.calls().size() * BYTES_PER_CALL * Math.min(rows(), Batch.CAPACITY);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new Cursor() {
      private int part = -1;
      private @Nullable Cursor current;

      @Override
      public @Nullable Batch next() {
        Batch batch = current == null ? null : current.next();
        if (batch != null) {
          return batch;
        }
        close();
        if (++part > teams.size()) {
          return null;
        }
        current = part < teams.size() ? teams.get(part).join(context) : new Alone(context);
        return Batch.EMPTY;
      }

      @Override
      public void close() {
        Cursor ended = current;
        current = null;
        if (ended != null) {
          ended.close();
        }
      }
    };
  }

  @Override
  public void close() {
    teams.forEach(Team::close);
  }

  /** Takes one piece after another. */
  private final class Alone implements Cursor {
    private final WorkerContext context;
    private final SortedRun run = new SortedRun(shuffle.types(), window, stage);
    private final Evaluation evaluation = new Evaluation(run, window, stage);
    private @Nullable Input piece;
    private @Nullable Cursor sorted;

    Alone(WorkerContext context) {
      this.context = context;
    }

    @Override
    public @Nullable Batch next() {
      if (sorted != null) {
        take(sorted.next());
        return Batch.EMPTY;
      }
      Batch batch = evaluation.next();
      if (batch != null) {
        return batch;
      }
      run.clear();
      int number = nextRange.getAndIncrement();
      if (number >= ranges.size()) {
        return null;
      }
      Range range = ranges.get(number);
      piece =
          window.sortKeys().isEmpty()
              ? new ShuffleInput(shuffle.types(), List.of(range), stage)
              : new SortInput(range, window.sortKeys(), 1, stage);
      sorted = piece.newCursor(context);
      return Batch.EMPTY;
    }

    private void take(@Nullable Batch batch) {
      if (batch == null) {
        pieces.complete();
        endSort();
        run.seal();
        evaluation.start(0, run.rows.count());
      } else if (batch.count() > 0) {
        run.append(batch);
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
      evaluation.close();
      run.close();
    }
  }
}
