package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.compile.GroupLayout;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.PartitionGroups;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.plan.Source;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finishes an aggregation: each piece is some partitions, whose groups are in no other piece. */
public final class MergeAggregateInput implements Input {
  final GroupLayout layout;
  final int[] keys;
  final StageContext stage;
  final List<Piece> planned = new ArrayList<>();

  private final Pieces pieces;
  private final long rows;

  /** Rows that were partitioned by byte {@code level} of their hash. */
  record Piece(Range range, int level) {}

  /**
   * @param replaced the partitions of {@code shuffle} that were skewed, if {@code divided} holds
   *     their rows by the next byte of the hash
   */
  public MergeAggregateInput(
      Source.MergeAggregate source,
      Shuffle shuffle,
      List<Integer> replaced,
      @Nullable Shuffle divided,
      StageContext stage) {
    this.layout = new GroupLayout(shuffle.types().subList(0, source.keyCount()), source.calls());
    this.keys = IntStream.range(0, source.keyCount()).toArray();
    this.stage = stage;
    planned.addAll(plan(shuffle, 0, replaced));
    if (divided != null) {
      planned.addAll(plan(divided, 1, List.of()));
    }
    this.rows = planned.stream().mapToLong(piece -> piece.range.rows()).sum();
    this.pieces = new Pieces(planned.size());
  }

  List<Piece> plan(Shuffle shuffle, int level, List<Integer> skipped) {
    long pieceRows = stage.pieceRows(shuffle.sizes().rows());
    List<Piece> result = new ArrayList<>();
    PartitionGroups.Fit fit =
        (from, to) -> {
          Range range = shuffle.range(from, to);
          return range.rows() <= pieceRows
              && worstBytes(range) <= stage.budgets().operator()
              && skipped.stream().noneMatch(partition -> partition >= from && partition < to);
        };
    for (PartitionGroups.Group group : PartitionGroups.of(shuffle.sizes().partitions(), fit)) {
      if (!skipped.contains(group.from())) {
        result.add(new Piece(shuffle.range(group.from(), group.to()), level));
      }
    }
    return result;
  }

  /** The size of a range's table if each of its rows is a group. */
  long worstBytes(Range range) {
    boolean strings = layout.types().stream().anyMatch(type -> type.kind().isView());
    return GroupTable.bytesFor(layout, range.rows()) + (strings ? range.bytes() : 0);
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
    long largest = planned.stream().mapToLong(piece -> worstBytes(piece.range)).max().orElse(0);
    Budgets budgets = stage.budgets();
    return largest <= budgets.operator()
        ? largest * 5 / 4 + Math.min(largest, ShuffleReader.workingBytes(budgets))
        : budgets.operator() * 5 / 4
            + ShuffleReader.workingBytes(budgets)
            + ShuffleWriter.workingBytes(budgets);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new MergeCursor(this, context);
  }
}
