package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.operator.Cursor;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.Input;
import dev.slotwise.exec.operator.PartitionGroups;
import dev.slotwise.exec.operator.Pieces;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.WorkerContext;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins two shuffles that are partitioned alike, a few partitions to a piece. */
public final class PartitionedJoinInput implements Input {
  final JoinTable.BuildFacts facts;
  final StageContext stage;
  final List<JoinPiece> planned = new ArrayList<>();

  private final Pieces pieces;
  private final long rows;

  /** A join's two shuffles. */
  public record Sides(Shuffle probe, Shuffle build) {}

  /**
   * @param replaced the partitions that were skewed, if {@code divided} holds their rows by the
   *     next byte of the hash
   */
  public PartitionedJoinInput(
      JoinSpec spec,
      Sides sides,
      List<Integer> replaced,
      @Nullable Sides divided,
      StageContext stage) {
    JoinShape shape = JoinShape.of(spec);
    this.facts = JoinTable.BuildFacts.of(shape, sides.build);
    this.stage = stage;
    this.rows = sides.probe.sizes().rows() + sides.build.sizes().rows();
    // The hot keys come first, so that the stage does not end on one worker's long piece.
    if (divided != null) {
      plan(shape, divided, 1, List.of()).forEach(this::addSplitting);
    }
    plan(shape, sides, 0, replaced).forEach(this::addSplitting);
    this.pieces = new Pieces(planned.size());
  }

  /**
   * Shares a piece among the slots if it is a hot key, or has no keys, and is much of the whole.
   */
  private void addSplitting(JoinPiece piece) {
    long pieceRows = piece.probe().rows() + piece.build().rows();
    long parts =
        Math.min(
            pieceRows / stage.pieceRows(rows), 2L * stage.slots() * pieceRows / Math.max(1, rows));
    if (!piece.divisible() && parts > 1 && stage.slots() > 1) {
      planned.addAll(piece.splitByRows(parts));
    } else {
      planned.add(piece);
    }
  }

  List<JoinPiece> plan(JoinShape shape, Sides sides, int level, List<Integer> skipped) {
    int partitions = sides.build.sizes().partitions();
    long total = sides.probe.sizes().rows() + sides.build.sizes().rows();
    long mostRows = Math.max(stage.pieceRows(total), total / (8L * stage.slots()));
    long mostBytes = Math.min(stage.budgets().operator(), 2 << 20);
    PartitionGroups.Fit fit =
        (from, to) -> {
          JoinPiece piece =
              JoinPiece.of(
                  shape, sides.probe.range(from, to), sides.build.range(from, to), level, true);
          return piece.probe().rows() + piece.build().rows() <= mostRows
              && piece.tableBytes() <= mostBytes
              && skipped.stream().noneMatch(partition -> partition >= from && partition < to);
        };
    List<JoinPiece> result = new ArrayList<>();
    for (PartitionGroups.Group group : PartitionGroups.of(partitions, fit)) {
      Range probe = sides.probe.range(group.from(), group.to());
      Range build = sides.build.range(group.from(), group.to());
      // Where a division left nearly everything together, the rest of the way is one key.
      boolean together =
          probe.rows() + build.rows()
              > (level == 1 && partitions == Shuffle.PARTITIONS ? 0.2 : 0.95) * total;
      boolean divisible =
          partitions > 1 && level < Division.DEEPEST_LEVEL && !(level > 0 && together);
      if (!skipped.contains(group.from())) {
        result.add(JoinPiece.of(shape, probe, build, level, divisible));
      }
    }
    return result;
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
    long largest = planned.stream().mapToLong(JoinPiece::tableBytes).max().orElse(0);
    Budgets budgets = stage.budgets();
    return Math.min(largest, budgets.operator() * 3 / 2) + ShuffleReader.workingBytes(budgets);
  }

  @Override
  public Cursor newCursor(WorkerContext context) {
    return new PartitionedJoinCursor(this, context);
  }
}
