package dev.slotwise.exec.operator.sort;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Backlog;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one piece at a time and returns it in its turn. A piece that does not fit is divided again.
 */
final class SortCursor implements Cursor {
  private enum Phase {
    PREPARING,
    BETWEEN,
    LOADING,
    SORTING,
    RETURNING,
    SAMPLING,
    DIVIDING
  }

  private final SortInput input;
  private final WorkerContext context;
  private final StageContext stage;
  private final Cursor preparation;
  private final Backlog<SortInput.Piece> backlog;
  private final ShuffleReader reader;
  private final SortedRows sorted;
  private Phase phase = Phase.PREPARING;
  private SortInput.@Nullable Piece piece;
  private Task task = () -> true;
  private @Nullable Splitters splitters;
  private @Nullable Shuffle divided;
  private int partitions;
  private int returned;

  SortCursor(SortInput input, WorkerContext context) {
    this.input = input;
    this.context = context;
    this.stage = input.stage;
    this.preparation = input.preparation.newMember(context);
    this.backlog = new Backlog<>(input.pieces(), input.planned, stage);
    this.reader = new ShuffleReader(input.types, stage.shuffles());
    this.sorted = new SortedRows(input.types, input.keys, stage.account());
  }

  @Override
  public @Nullable Batch next() {
    switch (phase) {
      case PREPARING -> phase = preparation.next() == null ? Phase.BETWEEN : phase;
      case BETWEEN -> {
        boolean fromStage = backlog.atEnd();
        piece = backlog.next();
        if (piece == null) {
          return null;
        }
        context.countRead(fromStage ? piece.range().rows() : 0);
        start(piece);
      }
      case LOADING -> load();
      case SORTING -> phase = task.step() ? Phase.RETURNING : phase;
      case RETURNING -> {
        return nextInOrder(requireNonNull(piece));
      }
      case SAMPLING -> sample(requireNonNull(piece).range(), requireNonNull(splitters));
      case DIVIDING -> divide(requireNonNull(piece).range(), requireNonNull(splitters));
    }
    return Batch.EMPTY;
  }

  private void start(SortInput.Piece next) {
    Range range = next.range();
    reader.open(range);
    returned = 0;
    sorted.rows.clear();
    if (next.uniform()) {
      phase = Phase.RETURNING;
    } else if (input.fits(range)) {
      sorted.rows.expect((int) range.rows());
      phase = Phase.LOADING;
    } else {
      sorted.close();
      partitions = Splitters.partitionsFor(range, stage.budgets().operator());
      splitters = new Splitters(input.types, input.keys, partitions, stage.account());
      task = splitters.choosing(range, input.keys, stage);
      phase = Phase.SAMPLING;
    }
  }

  private void load() {
    if (reader.hasNext()) {
      reader.readInto(sorted.rows);
    } else {
      task = sorted.sort();
      phase = Phase.SORTING;
    }
  }

  private Batch nextInOrder(SortInput.Piece current) {
    CompletableFuture<?> turn = input.turn(backlog.current());
    if (!turn.isDone()) {
      return context.waitFor(turn);
    }
    if (reader.hasNext()) {
      return reader.next();
    }
    int count = Math.min(Batch.CAPACITY, sorted.rows.count() - returned);
    if (count > 0) {
      returned += count;
      return sorted.read(returned - count, count);
    }
    // The later steps have taken the last batch by now, so the next piece may follow it.
    current.range().consume();
    if (backlog.atEnd()) {
      input.turn(backlog.current() + 1).complete(null);
    }
    phase = Phase.BETWEEN;
    return Batch.EMPTY;
  }

  private void sample(Range range, Splitters bounds) {
    if (task.step()) {
      task.close();
      divided = backlog.newShuffle(input.types, partitions);
      task = new Division(range, divided, bounds.newPartitioner(), stage);
      phase = Phase.DIVIDING;
    }
  }

  private void divide(Range range, Splitters bounds) {
    if (task.step()) {
      task.close();
      range.consume();
      backlog.push(input.plan(requireNonNull(divided), bounds));
      bounds.close();
      phase = Phase.BETWEEN;
    }
  }

  @Override
  public void close() {
    preparation.close();
    task.close();
    if (splitters != null) {
      splitters.close();
    }
    sorted.close();
    reader.close();
    backlog.close();
  }
}
