package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.PartitionGroups;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.operator.Teamwork;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Returns a shuffle's rows in order. Unless they are few, the workers first divide them into ranges
 * together. Each then sorts a range at a time, and returns it when the earlier ones have been.
 */
public final class SortInput implements Input {
  private static final int ROWS_FOR_ONE_WORKER = 16 * Batch.CAPACITY;

  /** The first radix pass over this many rows still takes only a few milliseconds. */
  private static final int MOST_ROWS = 1 << 19;

  final List<Type> types;
  final List<SortKey> keys;
  final StageContext stage;
  final List<Piece> planned = new ArrayList<>();
  final Teamwork preparation;

  private final Range all;
  private final Pieces pieces = new Pieces(1);
  private final Map<Long, CompletableFuture<@Nullable Void>> turns = new ConcurrentHashMap<>();
  private @Nullable Splitters splitters;
  private @Nullable Shuffle divided;

  /** Rows that sort after all earlier pieces. If {@code uniform}, their keys are all equal. */
  record Piece(Range range, boolean uniform) {}

  public SortInput(Shuffle shuffle, List<SortKey> keys, StageContext stage) {
    this(shuffle.all(), keys, stage.slots(), stage);
  }

  /** Sorts part of a shuffle, for at most this many workers. */
  public SortInput(Range all, List<SortKey> keys, int workers, StageContext stage) {
    this.types = all.shuffle().types();
    this.keys = keys;
    this.stage = stage;
    this.all = all;
    turn(0).complete(null);
    if (fits(all) && (all.rows() <= ROWS_FOR_ONE_WORKER || workers == 1)) {
      planned.add(new Piece(all, false));
      this.preparation = new Teamwork(List.of());
      return;
    }
    int partitions = Splitters.partitionsFor(all, stage.budgets().operator());
    Splitters bounds = new Splitters(types, keys, partitions, stage.account());
    Shuffle target = stage.shuffles().create(types, partitions);
    this.splitters = bounds;
    this.divided = target;
    pieces.setCount(partitions);
    this.preparation =
        new Teamwork(
            List.of(
                () -> List.of(bounds.choosing(all, keys, stage)),
                () ->
                    all.split(Math.max(workers, Math.min(256, all.rows() / MOST_ROWS))).stream()
                        .map(part -> dividing(part, target, bounds))
                        .toList(),
                () -> {
                  planned.addAll(plan(target, bounds));
                  pieces.setCount(planned.size());
                  bounds.close();
                  return List.of();
                }));
  }

  /** The division is made at its first step, so that waiting tasks hold nothing. */
  private Task dividing(Range part, Shuffle target, Splitters bounds) {
    return new Task() {
      private @Nullable Division division;

      @Override
      public boolean step() {
        if (division == null) {
          division = new Division(part, target, bounds.newPartitioner(), stage);
        }
        boolean done = division.step();
        if (done) {
          part.consume();
        }
        return done;
      }

      @Override
      public void close() {
        if (division != null) {
          division.close();
        }
      }
    };
  }

  /** The memory that sorting a range at once would take. */
  public static long bytesFor(Range range) {
    return range.bytes() * 9 / 8 + range.rows() * Sorter.BYTES_PER_ROW;
  }

  /**
   * Whether a range is to be sorted as it is. A few giant rows are, as no sample could divide them.
   */
  boolean fits(Range range) {
    return range.rows() <= 8
        || (range.rows() <= MOST_ROWS && bytesFor(range) <= stage.budgets().operator());
  }

  List<Piece> plan(Shuffle shuffle, Splitters bounds) {
    List<Piece> result = new ArrayList<>();
    PartitionGroups.Fit fit =
        (from, to) ->
            fits(shuffle.range(from, to))
                && shuffle.range(from, to).rows() <= stage.pieceRows(all.rows());
    for (PartitionGroups.Group group : PartitionGroups.of(shuffle.sizes().partitions(), fit)) {
      result.add(
          new Piece(
              shuffle.range(group.from(), group.to()),
              group.to() - group.from() == 1 && bounds.isUniform(group.from())));
    }
    return result;
  }

  /** Completes when the pieces before this one have been returned. */
  CompletableFuture<@Nullable Void> turn(long piece) {
    return turns.computeIfAbsent(piece, unused -> new CompletableFuture<>());
  }

  @Override
  public Pieces pieces() {
    return pieces;
  }

  @Override
  public long rows() {
    return all.rows();
  }

  @Override
  public long workerBytes() {
    Budgets budgets = stage.budgets();
    return divided == null
        ? 2 * bytesFor(all)
        : Math.min(bytesFor(all), budgets.operator()) + ShuffleReader.workingBytes(budgets);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new SortCursor(this, context);
  }

  @Override
  public void close() {
    if (splitters != null && divided != null) {
      splitters.close();
      divided.close();
    }
  }
}
