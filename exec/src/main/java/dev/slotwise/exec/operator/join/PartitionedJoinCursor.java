package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Backlog;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.shuffle.HashPartitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins one piece at a time, building on its smaller side. A piece that does not fit is divided by
 * the next byte of the hash; if it is one key, or has no keys, it is joined a block at a time.
 */
final class PartitionedJoinCursor implements Cursor {
  private final PartitionedJoinInput input;
  private final WorkerContext context;
  private final StageContext stage;
  private final Backlog<JoinPiece> backlog;
  private @Nullable Cursor current;
  private @Nullable Marks marks;

  PartitionedJoinCursor(PartitionedJoinInput input, WorkerContext context) {
    this.input = input;
    this.context = context;
    this.stage = input.stage;
    this.backlog = new Backlog<>(input.pieces(), input.planned, stage);
  }

  @Override
  public @Nullable Batch next() {
    if (current != null) {
      Batch batch = current.next();
      if (batch != null) {
        return batch;
      }
      current.close();
      current = null;
    }
    boolean fromStage = backlog.atEnd();
    JoinPiece next = backlog.next();
    if (next == null) {
      return null;
    }
    context.countRead(fromStage ? next.probe().rows() + next.build().rows() : 0);
    start(next.oriented());
    return Batch.EMPTY;
  }

  private void start(JoinPiece piece) {
    long budget = stage.budgets().operator();
    if (piece.marks() == null && piece.isVoid()) {
      piece.done().run();
    } else if (piece.marks() != null || piece.tableBytes() <= budget || piece.build().rows() <= 1) {
      current = new Joining(piece);
    } else if (piece.divisible()) {
      current = new Dividing(piece);
    } else {
      stage
          .notes()
          .accept(
              "Rows that no hash divides did not fit in a worker's memory, so they were joined a block at a time.");
      backlog.push(piece.blockwise(budget, stage.account()));
    }
  }

  /** Builds a piece's table and streams its probe rows past it. */
  private final class Joining implements Cursor {
    private final JoinPiece piece;
    private final JoinTable table;
    private final Cursor construction;
    private final ShuffleReader reader;
    private @Nullable JoinOperator operator;
    private boolean finished;

    Joining(JoinPiece piece) {
      this.piece = piece;
      this.table =
          new JoinTable(
              piece.shape(), piece.build(), input.facts, Set.of(), piece.probe().rows(), stage);
      this.construction = table.construction(1).newMember(context);
      this.reader = new ShuffleReader(piece.shape().spec().probeTypes(), stage.shuffles());
      reader.open(piece.probe());
      marks = piece.marks();
      if (marks != null) {
        marks.startPass();
      }
    }

    @Override
    public @Nullable Batch next() {
      if (operator == null) {
        if (construction.next() == null) {
          operator = new JoinOperator(new Probing(table), marks, context);
        }
        return Batch.EMPTY;
      }
      Batch batch = operator.pull();
      if (batch != null) {
        return batch;
      }
      if (reader.hasNext()) {
        operator.push(reader.next());
      } else if (!finished) {
        finished = true;
        operator.finish();
      } else {
        if (marks != null && marks.isLastPass()) {
          marks.close();
        }
        piece.done().run();
        return null;
      }
      return Batch.EMPTY;
    }

    @Override
    public void close() {
      if (operator != null) {
        operator.close();
      }
      construction.close();
      reader.close();
      table.close();
    }
  }

  /** Partitions both sides of a piece again, and queues the parts. */
  private final class Dividing implements Cursor {
    private final JoinPiece piece;
    private final PartitionedJoinInput.Sides sides;
    private final Deque<Division> divisions = new ArrayDeque<>();

    Dividing(JoinPiece piece) {
      this.piece = piece;
      int partitions =
          Division.fanOut(piece.tableBytes(), Math.min(stage.budgets().operator(), 4 << 20));
      this.sides =
          new PartitionedJoinInput.Sides(
              divide(piece.probe(), piece.shape().probeKeys(), partitions),
              divide(piece.build(), piece.shape().buildKeys(), partitions));
    }

    private Shuffle divide(Range range, int[] keys, int partitions) {
      Shuffle target = backlog.newShuffle(range.shuffle().types(), partitions);
      divisions.add(
          new Division(
              range,
              target,
              new HashPartitioner(keys, piece.level() + 1, partitions, stage.environment()),
              stage));
      return target;
    }

    @Override
    public @Nullable Batch next() {
      if (divisions.isEmpty()) {
        piece.done().run();
        backlog.push(input.plan(piece.shape(), sides, piece.level() + 1, List.of()));
        return null;
      }
      if (divisions.element().step()) {
        divisions.remove().close();
      }
      return Batch.EMPTY;
    }

    @Override
    public void close() {
      divisions.forEach(Division::close);
    }
  }

  @Override
  public void close() {
    if (current != null) {
      current.close();
    }
    if (marks != null) {
      marks.close();
    }
    backlog.close();
  }
}
