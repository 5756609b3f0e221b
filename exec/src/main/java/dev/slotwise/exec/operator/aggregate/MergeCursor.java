package dev.slotwise.exec.operator.aggregate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Backlog;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.shuffle.HashPartitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges the states of one piece at a time. If a piece's groups outgrow the budget, they and the
 * rest of its rows go into a shuffle by the next byte of the hash, whose partitions come next.
 */
final class MergeCursor implements Cursor {
  private enum Phase {
    BETWEEN,
    MERGING,
    RETURNING,
    DIVIDING
  }

  private final MergeAggregateInput input;
  private final WorkerContext context;
  private final long budget;
  private final GroupTable table;
  private final ShuffleReader reader;
  private final Backlog<MergeAggregateInput.Piece> backlog;
  private Phase phase = Phase.BETWEEN;
  private MergeAggregateInput.@Nullable Piece piece;
  private @Nullable Division division;
  private @Nullable Shuffle divided;

  /** The share of its rows that the last piece to overflow had as groups; 0 if none did. */
  private double overflowDensity;

  MergeCursor(MergeAggregateInput input, WorkerContext context) {
    this.input = input;
    this.context = context;
    this.budget = input.stage.budgets().operator();
    this.table = new GroupTable(input.layout, input.keys, 0, context.environment());
    this.reader = new ShuffleReader(input.layout.types(), input.stage.shuffles());
    this.backlog = new Backlog<>(input.pieces(), input.planned, input.stage);
  }

  @Override
  public @Nullable Batch next() {
    switch (phase) {
      case BETWEEN -> {
        boolean fromStage = backlog.atEnd();
        piece = backlog.next();
        if (piece == null) {
          return null;
        }
        context.countRead(fromStage ? piece.range().rows() : 0);
        start(piece);
      }
      case MERGING -> merge(requireNonNull(piece));
      case RETURNING -> {
        Batch groups = table.drain();
        if (groups != null) {
          return groups;
        }
        phase = Phase.BETWEEN;
      }
      case DIVIDING -> divide(requireNonNull(piece), requireNonNull(division));
    }
    return Batch.EMPTY;
  }

  private void start(MergeAggregateInput.Piece next) {
    Range range = next.range();
    reader.open(range);
    phase = Phase.MERGING;
    if (input.keys.length == 0) {
      table.startSingleGroup();
    } else if (next.level() == 0 && input.worstBytes(range) * overflowDensity > 1.5 * budget) {
      // Hashing spreads groups evenly, so this piece would overflow as the last one did.
      startDivision(next);
    } else {
      long fitting = budget / GroupTable.bytesFor(input.layout, 1) + Batch.CAPACITY;
      table.expect((int) Math.min(range.rows(), fitting));
    }
  }

  private void merge(MergeAggregateInput.Piece current) {
    if (!reader.hasNext()) {
      current.range().consume();
      phase = Phase.RETURNING;
    } else if (table.bytes() > budget
        && table.groupCount() > 1
        && current.level() < Division.DEEPEST_LEVEL) {
      if (current.level() == 0) {
        overflowDensity =
            (double) table.groupCount() / (current.range().rows() - reader.remaining());
      }
      startDivision(current);
    } else {
      table.add(reader.next());
    }
  }

  private void startDivision(MergeAggregateInput.Piece current) {
    Range range = current.range();
    Range rest =
        new Range(range.shuffle(), range.to() - reader.remaining(), range.to(), range.bytes());
    int partitions = Division.fanOut(input.worstBytes(range), Math.min(budget, 4 << 20));
    divided = backlog.newShuffle(input.layout.types(), partitions);
    division =
        new Division(
            rest,
            divided,
            new HashPartitioner(input.keys, current.level() + 1, partitions, context.environment()),
            input.stage);
    reader.close();
    phase = Phase.DIVIDING;
  }

  private void divide(MergeAggregateInput.Piece current, Division running) {
    if (table.groupCount() > 0) {
      Batch groups = table.drain();
      if (groups != null) {
        running.add(groups);
      } else {
        table.close();
      }
    } else if (running.step()) {
      running.close();
      division = null;
      current.range().consume();
      backlog.push(input.plan(requireNonNull(divided), current.level() + 1, List.of()));
      phase = Phase.BETWEEN;
    }
  }

  @Override
  public void close() {
    if (division != null) {
      division.close();
    }
    table.close();
    reader.close();
    backlog.close();
  }
}
