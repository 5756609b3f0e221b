package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.plan.WindowCall;

/** The functions that depend only on where rows are: the rankings, and COUNT(*). */
final class Ranking extends FixedEvaluator {
  private final WindowCall.Op op;
  private final Spans frames;
  private final Spans peers;
  private final long buckets;
  private long denseRank;

  /** The {@code frames} of a ranking are the partitions. */
  Ranking(WindowCall call, Spans frames, Spans peers, long buckets, MemoryAccount account) {
    super(call.type(), account);
    this.op = call.op();
    this.frames = frames;
    this.peers = peers;
    this.buckets = buckets;
  }

  @Override
  boolean step() {
    for (int i = 0; i < count; i++) {
      long start = frames.start[i];
      long size = frames.end[i] - start;
      long row = first + i;
      switch (op) {
        case ROW_NUMBER -> results.setLong(i, row - start + 1);
        case RANK -> results.setLong(i, peers.start[i] - start + 1);
        case DENSE_RANK -> {
          denseRank = row == start ? 1 : row == peers.start[i] ? denseRank + 1 : denseRank;
          results.setLong(i, denseRank);
        }
        case PERCENT_RANK ->
            results.setDouble(
                i, (double) (peers.start[i] - start) / (double) Math.max(1, size - 1));
        case CUME_DIST -> results.setDouble(i, (double) (peers.end[i] - start) / (double) size);
        case NTILE -> results.setLong(i, bucket(row - start, size) + 1);
        default -> results.setLong(i, size);
      }
    }
    return true;
  }

  /** The first buckets take one row more than the others. */
  private long bucket(long row, long size) {
    long small = size / buckets;
    long larger = size % buckets;
    return row < larger * (small + 1) ? row / (small + 1) : (row - larger) / small;
  }
}
