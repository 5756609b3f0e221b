package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.plan.Frame;
import dev.slotwise.exec.plan.Window;
import org.jspecify.annotations.Nullable;

/** Finds each row's frame. Neither end ever moves back, and no frame ends before it starts. */
final class Frames extends Pass {
  final Spans spans = new Spans();

  private final End start;
  private final End end;
  private final Spans partitions;
  private final Spans peers;
  private final boolean rows;
  private final Frame.Part part;

  Frames(
      Frame frame,
      Window window,
      SortedRun run,
      Spans partitions,
      Spans peers,
      Environment environment) {
    this.partitions = partitions;
    this.peers = peers;
    this.rows = frame.rows();
    this.part = frame.part();
    this.start = new End(frame.start(), false, window, run, environment);
    this.end = new End(frame.end(), true, window, run, environment);
  }

  @Override
  void begin(long firstRow, int batchRows) {
    super.begin(firstRow, batchRows);
    start.begin(firstRow, batchRows);
    end.begin(firstRow, batchRows);
  }

  @Override
  boolean step() {
    if (!start.step() || !end.step()) {
      return false;
    }
    for (int i = 0; part != Frame.Part.ALL && i < count; i++) {
      cut(i);
    }
    for (int i = 0; i < count; i++) {
      spans.end[i] = Math.max(spans.start[i], spans.end[i]);
    }
    return true;
  }

  private void cut(int i) {
    long row = first + i;
    long from =
        switch (part) {
          case ROW -> row;
          case AFTER_ROW -> row + 1;
          case AFTER_PEERS -> peers.end[i];
          default -> 0;
        };
    long to =
        switch (part) {
          case ROW -> row + 1;
          case BEFORE_ROW -> row;
          case BEFORE_PEERS -> peers.start[i];
          default -> Long.MAX_VALUE;
        };
    spans.start[i] = Math.max(spans.start[i], from);
    spans.end[i] = Math.min(spans.end[i], to);
  }

  private final class End extends Pass {
    private final Frame.Edge edge;
    private final boolean last;
    private final long[] out;
    private final @Nullable KeyDistance distance;
    private final long shift;
    private long next;

    End(Frame.Bound bound, boolean last, Window window, SortedRun run, Environment environment) {
      this.edge = bound.edge();
      this.last = last;
      this.out = last ? spans.end : spans.start;
      Number offset = (Number) environment.evaluate(bound.offset());
      if (offset == null || !(offset.doubleValue() >= 0)) {
        throw new QueryException(
            SqlState.BAD_ARGUMENT,
            "The offset of a window frame must not be negative, NULL or NaN");
      }
      boolean back = edge == Frame.Edge.PRECEDING;
      this.distance =
          !rows && bound.hasOffset()
              ? new KeyDistance(window.order().get(0), run, offset, back)
              : null;
      this.shift =
          Math.min(offset.longValue(), Long.MAX_VALUE / 2) * (back ? -1 : 1) + (last ? 1 : 0);
    }

    @Override
    void rewind() {
      next = 0;
    }

    @Override
    boolean step() {
      if (distance != null) {
        return search(distance);
      }
      if (edge == Frame.Edge.UNBOUNDED_PRECEDING || edge == Frame.Edge.UNBOUNDED_FOLLOWING) {
        System.arraycopy(last ? partitions.end : partitions.start, 0, out, 0, count);
      } else if (rows) {
        for (int i = 0; i < count; i++) {
          out[i] = Math.max(partitions.start[i], Math.min(partitions.end[i], first + i + shift));
        }
      } else {
        System.arraycopy(last ? peers.end : peers.start, 0, out, 0, count);
      }
      return true;
    }

    private boolean search(KeyDistance keys) {
      int fuel = FUEL;
      int passed = last ? 0 : -1;
      for (; done < count; done++) {
        next = Math.max(next, partitions.start[done]);
        if (done == 0 || first + done == peers.start[done]) {
          keys.aimFrom(first + done);
          for (; next < partitions.end[done] && keys.compare(next) <= passed; next++) {
            if (--fuel < 0) {
              return false;
            }
          }
        }
        out[done] = next;
      }
      return true;
    }
  }
}
