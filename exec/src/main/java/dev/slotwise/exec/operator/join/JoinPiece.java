package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.plan.JoinKind;
import dev.slotwise.exec.shuffle.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Probe rows and the build rows that they may match.
 *
 * @param level the byte of the hash that they were last partitioned by
 * @param divisible false if partitioning again would not help, because they have one key
 * @param marks the state shared with other pieces that have the same probe rows
 * @param done called when it has been joined or divided
 */
record JoinPiece(
    JoinShape shape,
    Range probe,
    Range build,
    int level,
    boolean divisible,
    @Nullable Marks marks,
    Runnable done) {
  /** Rows that are in no other piece, and so are consumed with it. */
  static JoinPiece of(JoinShape shape, Range probe, Range build, int level, boolean divisible) {
    return new JoinPiece(
        shape,
        probe,
        build,
        level,
        divisible,
        null,
        () -> {
          probe.consume();
          build.consume();
        });
  }

  /** The size of its table, with the smaller side as the build side if the kind allows. */
  long tableBytes() {
    return JoinTable.bytesFor(oriented().build);
  }

  JoinPiece oriented() {
    return shape.kind() != JoinKind.MARK
            && marks == null
            && JoinTable.bytesFor(probe) < JoinTable.bytesFor(build)
        ? new JoinPiece(
            shape.swapped(), /* probe= */ build, /* build= */ probe, level, divisible, null, done)
        : this;
  }

  /** Whether it gives no rows, because a side is empty. */
  boolean isVoid() {
    JoinKind kind = shape.kind();

    return (probe.rows() == 0 && (build.rows() == 0 || !kind.keepsUnmatchedBuild()))
        || (build.rows() == 0 && !kind.keepsUnmatchedProbe());
  }

  /**
   * Pieces that different workers can join, with the larger side divided by rows where that is
   * right.
   */
  List<JoinPiece> splitByRows(long parts) {
    JoinKind kind = shape.kind();
    boolean splitsProbe = !kind.tracksBuild();
    boolean splitsBuild = !kind.keepsUnmatchedProbe() && kind != JoinKind.SEMI;
    if (splitsProbe && (!splitsBuild || probe.rows() >= build.rows())) {
      return sharingDone(
          probe.split(parts).stream().map(part -> with(shape, part, build, null)).toList());
    }
    return splitsBuild
        ? sharingDone(
            build.split(parts).stream().map(part -> with(shape, probe, part, null)).toList())
        : List.of(this);
  }

  /**
   * Pieces for one worker to join in order, each with a block of the build side that fits {@code
   * budget}. Where a probe row's fate depends on all blocks, marks carry it from one to the next.
   */
  List<JoinPiece> blockwise(long budget, MemoryAccount account) {
    List<Range> blocks = build.split(JoinTable.bytesFor(build) / budget + 1);
    JoinKind kind = shape.kind();
    List<JoinPiece> pieces = new ArrayList<>();
    if (kind.keepsUnmatchedProbe() || kind == JoinKind.SEMI) {
      JoinShape probeSide = kind == JoinKind.FULL ? shape.withKind(JoinKind.LEFT) : shape;
      for (Range rows : probe.split(probe.rows() / (budget / 2) + 1)) {
        Marks carried = new Marks(rows.rows(), blocks.size(), account);
        blocks.forEach(block -> pieces.add(with(probeSide, rows, block, carried)));
      }
    }
    if (kind.tracksBuild() || kind == JoinKind.INNER) {
      JoinShape buildSide = kind == JoinKind.FULL ? shape.withKind(JoinKind.RIGHT_ANTI) : shape;
      blocks.forEach(block -> pieces.add(with(buildSide, probe, block, null)));
    }
    return sharingDone(pieces);
  }

  private JoinPiece with(
      JoinShape newShape, Range newProbe, Range newBuild, @Nullable Marks newMarks) {
    return new JoinPiece(newShape, newProbe, newBuild, level, false, newMarks, done);
  }

  private List<JoinPiece> sharingDone(List<JoinPiece> pieces) {
    AtomicInteger left = new AtomicInteger(pieces.size());
    Runnable countDown =
        () -> {
          if (left.decrementAndGet() == 0) {
            done.run();
          }
        };
    return pieces.stream()
        .map(
            piece ->
                new JoinPiece(
                    piece.shape, piece.probe, piece.build, level, false, piece.marks, countDown))
        .toList();
  }
}
