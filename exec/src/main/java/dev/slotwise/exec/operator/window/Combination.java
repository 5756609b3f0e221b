package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.state.States;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * COMBINE, from which a value cannot be taken out. As in {@link Extreme}, a frame is an older part,
 * with the state from each place to the part's end, and a newer part with one state. The older
 * part's states are kept for one stretch and for each stretch's start, and a stretch is as long as
 * the root of the part. With DISTINCT, a wide frame whose start has moved is left to {@link
 * DistinctStates}, and a narrow one is read again.
 */
final class Combination extends FixedEvaluator {
  static final long NONE = 0;

  /** An arena keeps a page when it is reset, so the room for results is more than that. */
  static final long LEAST_BYTES = 256 << 10;

  private static final int WIDE_FRAME = 256;

  private final long mostBytes;
  private final Spans frames;
  private final @Nullable Repeats repeats;
  private final @Nullable DistinctStates distinct;
  private final Tape.Head entering;
  private final Tape.Head scanning;
  private final Arena newerSpace;
  private final Arena stretchSpace;
  private final Arena startsSpace;
  private final Arena resultSpace;

  // The older part is from base to middle, and the newer from there to end.
  private long base;
  private long middle;
  private long end;
  private long newer;
  private long[] inStretch = new long[1];
  private long[] fromStretch = new long[1];

  /** The backward scan has come down to this row, in whose stretch {@link #inStretch} is. */
  private long scanned;

  private long scan;
  private long lastResult;

  /** Whether the batch was left unfinished, because its results so far are large. */
  private boolean paused;

  Combination(Tape values, Spans frames, @Nullable Repeats repeats, StageContext stage) {
    super(Type.BYTES, stage.account());
    MemoryAccount account = stage.account();
    this.mostBytes = Math.max(stage.budgets().batch(), LEAST_BYTES);
    this.frames = frames;
    this.repeats = repeats;
    this.distinct = repeats == null ? null : new DistinctStates(values, repeats, account);
    this.entering = values.newHead();
    this.scanning = values.newHead();
    this.newerSpace = new Arena(account);
    this.stretchSpace = new Arena(account);
    this.startsSpace = new Arena(account);
    this.resultSpace = new Arena(account);
  }

  @Override
  void begin(long firstRow, int rows) {
    super.begin(firstRow, rows);
    resultSpace.reset();
  }

  @Override
  void rewind() {
    divide(0, 0);
    if (distinct != null) {
      distinct.restartAt(0);
    }
  }

  /** Makes the rows from {@code start} to {@code stop} the older part, with no newer one. */
  private void divide(long start, long stop) {
    base = start;
    middle = stop;
    end = stop;
    scanned = stop;
    newer = NONE;
    scan = NONE;
    newerSpace.reset();
    stretchSpace.reset();
    startsSpace.reset();
    int root = (int) Math.sqrt((double) (stop - start)) + 1;
    if (root > inStretch.length) {
      inStretch = new long[root];
      fromStretch = new long[root + 1];
    }
  }

  @Override
  boolean step() {
    int fuel = FUEL;
    for (; done < count; done++) {
      long start = frames.start[done];
      if (done > 0 && start == frames.start[done - 1] && frames.end[done] == frames.end[done - 1]) {
        results.setView(done, lastResult);
        continue;
      }
      if (resultSpace.bytes() > mostBytes) {
        paused = true;
        return true;
      }
      if (distinct != null && start > middle && frames.end[done] - start > WIDE_FRAME) {
        long state = fuel < 0 ? -1 : distinct.moveTo(frames, done);
        if (state < 0) {
          return false;
        }
        fuel -= WIDE_FRAME;
        lastResult = add(NONE, state, resultSpace);
        results.setView(done, lastResult);
        continue;
      }
      moveStart(start);
      while (scanned > start && --fuel >= 0) {
        scanBack(stretch(start));
      }
      for (; end < frames.end[done] && --fuel >= 0; end++) {
        if (repeats == null || repeats.isFirstFrom(start, end, done)) {
          newer = add(newer, entering, end, newerSpace);
        }
      }
      if (fuel < 0) {
        return false;
      }
      long older = start < middle ? inStretch[(int) ((start - base) % inStretch.length)] : NONE;
      lastResult = add(add(NONE, older, resultSpace), newer, resultSpace);
      results.setView(done, lastResult);
    }
    return true;
  }

  @Override
  int load(int from, int to) {
    return Math.min(to, done);
  }

  @Override
  boolean resume(int position) {
    if (!paused || position < done) {
      return false;
    }
    paused = false;
    resultSpace.reset();
    return true;
  }

  private void moveStart(long start) {
    if (start >= end || (start > middle && repeats != null)) {
      divide(start, start);
    } else if (start > middle) {
      divide(start, end);
    } else if (start < middle && stretch(start) > stretch(scanned)) {
      stretchSpace.reset();
      scanned = Math.min(middle, base + (stretch(start) + 1L) * inStretch.length);
      scan = scanned == middle ? NONE : add(NONE, fromStretch[stretch(scanned)], stretchSpace);
    }
  }

  private int stretch(long row) {
    return (int) ((row - base) / inStretch.length);
  }

  private void scanBack(int wanted) {
    scanned--;
    scan = add(scan, scanning, scanned, stretchSpace);
    int place = (int) ((scanned - base) % inStretch.length);
    if (stretch(scanned) == wanted) {
      inStretch[place] = add(NONE, scan, stretchSpace);
      if (scan != NONE) {
        States.reverse(inStretch[place], scan);
      }
    } else if (place == 0) {
      fromStretch[stretch(scanned)] = add(NONE, scan, startsSpace);
    }
  }

  static long add(long cell, Tape.Head head, long row, Arena space) {
    int position = head.seek(row);
    return head.vector().isNull(position)
        ? cell
        : add(cell, head.vector().address(position), space);
  }

  static long add(long cell, long view, Arena space) {
    if (view == NONE) {
      return cell;
    }
    if (cell == NONE) {
      return States.newCell(view, space);
    }
    States.combine(cell, view, space);
    return cell;
  }

  @Override
  public void close() {
    List.of(newerSpace, stretchSpace, startsSpace, resultSpace).forEach(Arena::close);
    if (distinct != null) {
      distinct.close();
    }
    super.close();
  }
}
