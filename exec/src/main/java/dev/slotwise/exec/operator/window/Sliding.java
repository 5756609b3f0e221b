package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/** Moves an accumulator from frame to frame, so that each row goes in once and out at most once. */
final class Sliding extends FixedEvaluator {
  private final Accumulator state;
  private final Spans frames;
  private final Tape.Head entering;
  private final Tape.Head leaving;
  private final @Nullable Repeats repeats;
  private long start;
  private long end;
  private long values;

  Sliding(
      Type type,
      Accumulator state,
      Tape argument,
      Spans frames,
      @Nullable Repeats repeats,
      MemoryAccount account) {
    super(type, account);
    this.state = state;
    this.frames = frames;
    this.entering = argument.newHead();
    this.leaving = argument.newHead();
    this.repeats = repeats;
  }

  @Override
  void rewind() {
    restartAt(0);
  }

  private void restartAt(long row) {
    start = row;
    end = row;
    values = 0;
    state.clear();
  }

  @Override
  boolean step() {
    int fuel = FUEL;
    for (; done < count; done++) {
      if (frames.start[done] >= end) {
        restartAt(frames.start[done]);
      }
      for (; start < frames.start[done]; start++) {
        if (--fuel < 0) {
          return false;
        }
        if (repeats == null || repeats.isLastBefore(end, start, done)) {
          update(leaving, start, -1);
        }
      }
      for (; end < frames.end[done]; end++) {
        if (--fuel < 0) {
          return false;
        }
        if (repeats == null || repeats.isFirstFrom(start, end, done)) {
          update(entering, end, 1);
        }
      }
      state.write(values, results, done);
    }
    return true;
  }

  private void update(Tape.Head head, long row, int sign) {
    int position = head.seek(row);
    Vector vector = head.vector();
    if (!vector.isNull(position)) {
      values += sign;
      state.update(vector, position, sign);
    }
  }
}
