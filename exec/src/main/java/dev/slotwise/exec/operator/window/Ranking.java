package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.plan.WindowCall;

/** The functions that depend only on where rows are: the rankings, and COUNT(*). */
final class Ranking extends FixedEvaluator {
  private final WindowCall.Op op;
  private final Spans frames;
  private final Groups peers;
  private final long buckets;

  // For DENSE_RANK: the first row of the latest partition, and the groups of peers before it.
  private long partition;
  private long groupsBefore;

  /** The {@code frames} of a ranking are the partitions. */
  Ranking(WindowCall call, Spans frames, Groups peers, long buckets, MemoryAccount account) {
    super(call.type(), account);
    this.op = call.op();
    this.frames = frames;
    this.peers = peers;
    this.buckets = buckets;
  }

  @Override
  void rewind() {
    partition = 0;
    groupsBefore = 0;
  }

  @Override
  boolean step() {
    switch (op) {
      case ROW_NUMBER -> {
        for (int i = 0; i < count; i++) {
          results.setLong(i, first + i - frames.start[i] + 1);
        }
      }
      case RANK -> {
        for (int i = 0; i < count; i++) {
          results.setLong(i, peers.start[i] - frames.start[i] + 1);
        }
      }
      case DENSE_RANK -> denseRanks();
      default -> bySize();
    }
    return true;
  }

  private void denseRanks() {
    if (frames.start[0] != partition) {
      partition = frames.start[0];
      groupsBefore = peers.numberOf(partition, groupsBefore);
    }
    long group = peers.beforeBatch();
    for (int i = 0; i < count; i++) {
      group += i > 0 && first + i == peers.start[i] ? 1 : 0;
      if (frames.start[i] != partition) {
        partition = frames.start[i];
        groupsBefore = group;
      }
      results.setLong(i, group - groupsBefore + 1);
    }
  }

  private void bySize() {
    for (int i = 0; i < count; i++) {
      long start = frames.start[i];
      long size = frames.end[i] - start;
      switch (op) {
        case PERCENT_RANK ->
            results.setDouble(
                i, (double) (peers.start[i] - start) / (double) Math.max(1, size - 1));
        case CUME_DIST -> results.setDouble(i, (double) (peers.end[i] - start) / (double) size);
        case NTILE -> results.setLong(i, bucket(first + i - start, size) + 1);
        default -> results.setLong(i, size);
      }
    }
  }

  /** The first buckets take one row more than the others. */
  private long bucket(long row, long size) {
    long small = size / buckets;
    long larger = size % buckets;
    return row < larger * (small + 1) ? row / (small + 1) : (row - larger) / small;
  }
}
