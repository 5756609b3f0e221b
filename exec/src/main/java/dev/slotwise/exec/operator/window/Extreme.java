package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.sort.RowOrder;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.type.Kind;
import java.util.Arrays;

/**
 * MIN or MAX. A frame is an older part, for which the best row from each place to the part's end is
 * known, and a newer part, for which only the best row is. When the older part has left the frame,
 * the newer is read backward and takes its place. The older part's best rows are kept in full for
 * one stretch, and otherwise only for each stretch's start, so a frame of any size takes little
 * memory and each row is read at most three times.
 */
final class Extreme extends Picker {
  private static final int STRETCH = Batch.CAPACITY;

  private final Spans frames;
  private final int sign;
  private final boolean floating;
  private final Tape.Head entering;
  private final Tape.Head newer;
  private final Tape.Head scanning;
  private final Tape.Head older;
  private final long[] bestInStretch = new long[STRETCH];
  private long[] bestFromStretch = new long[1];

  // The older part is from base to middle, and the newer from there to end.
  private long base;
  private long middle;
  private long end;
  private long newerBest;

  /** The backward scan has come down to this row, in whose stretch {@link #bestInStretch} is. */
  private long scanned;

  private long scanBest;

  Extreme(WindowCall call, Tape values, Spans frames, StageContext stage) {
    super(call.type(), values, stage);
    this.frames = frames;
    this.sign = call.op() == WindowCall.Op.MIN ? -1 : 1;
    this.floating = call.type().kind() == Kind.FLOAT64;
    this.entering = values.newHead();
    this.newer = values.newHead();
    this.scanning = values.newHead();
    this.older = values.newHead();
  }

  @Override
  void rewind() {
    restartAt(0);
  }

  private void restartAt(long row) {
    base = row;
    middle = row;
    end = row;
    scanned = row;
    newerBest = NONE;
  }

  @Override
  boolean step() {
    int fuel = FUEL;
    for (; done < count; done++) {
      long start = frames.start[done];
      if (start >= end) {
        restartAt(start);
      } else if (start > middle) {
        base = start;
        middle = end;
        scanned = end;
        scanBest = NONE;
        newerBest = NONE;
      } else if (start < middle && stretch(start) > stretch(scanned)) {
        scanned = Math.min(middle, base + (stretch(start) + 1L) * STRETCH);
        scanBest = scanned == middle ? NONE : bestFromStretch[stretch(scanned)];
      }
      while (scanned > start) {
        if (--fuel < 0) {
          return false;
        }
        scanBack();
      }
      for (; end < frames.end[done]; end++) {
        if (--fuel < 0) {
          return false;
        }
        newerBest = better(entering, end, newer, newerBest);
      }
      long olderBest = start < middle ? bestInStretch[(int) ((start - base) % STRETCH)] : NONE;
      picks[done] = olderBest == NONE ? newerBest : better(older, olderBest, newer, newerBest);
    }
    return true;
  }

  private int stretch(long row) {
    return (int) ((row - base) / STRETCH);
  }

  private void scanBack() {
    scanned--;
    scanBest = better(scanning, scanned, older, scanBest);
    int place = (int) ((scanned - base) % STRETCH);
    bestInStretch[place] = scanBest;
    if (place == 0) {
      if (stretch(scanned) >= bestFromStretch.length) {
        bestFromStretch = Arrays.copyOf(bestFromStretch, stretch(scanned) + 1);
      }
      bestFromStretch[stretch(scanned)] = scanBest;
    }
  }

  /** The better of a row and the best so far, which may be {@link #NONE}. NaN beats all. */
  private long better(Tape.Head head, long row, Tape.Head bestHead, long best) {
    int i = head.seek(row);
    Vector values = head.vector();
    if (values.isNull(i)) {
      return best;
    }
    if (best == NONE) {
      return row;
    }
    int j = bestHead.seek(best);
    if (floating) {
      double value = values.getDouble(i);
      return Double.isNaN(value) || sign * value > sign * bestHead.vector().getDouble(j)
          ? row
          : best;
    }
    return sign * RowOrder.compareValues(values, i, bestHead.vector(), j) > 0 ? row : best;
  }
}
