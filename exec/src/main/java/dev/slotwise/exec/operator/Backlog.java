package dev.slotwise.exec.operator;

import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.type.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pieces that one worker has to do: its own, which come of dividing a piece that did not fit,
 * and after those the stage's.
 */
public final class Backlog<P> implements AutoCloseable {
  private final Pieces shared;
  private final List<P> sharedPieces;
  private final StageContext stage;
  private final Deque<P> own = new ArrayDeque<>();
  private final List<Shuffle> shuffles = new ArrayList<>();
  private long current = -1;

  public Backlog(Pieces shared, List<P> sharedPieces, StageContext stage) {
    this.shared = shared;
    this.sharedPieces = sharedPieces;
    this.stage = stage;
  }

  /** Says that the last piece is done, and returns the next. */
  public @Nullable P next() {
    if (!own.isEmpty()) {
      return own.pop();
    }
    if (current >= 0) {
      shared.complete();
    }
    current = shared.take();
    return current < 0 ? null : sharedPieces.get((int) current);
  }

  /** The number of the stage's piece that the last piece is, or is part of. */
  public long current() {
    return current;
  }

  /** Whether the last piece is the end of the stage's piece that it came from. */
  public boolean atEnd() {
    return own.isEmpty();
  }

  /** Puts pieces first, in the given order. */
  public void push(List<P> pieces) {
    for (int i = pieces.size() - 1; i >= 0; i--) {
      own.push(pieces.get(i));
    }
  }

  /** A shuffle to divide a piece into. It goes when it is consumed, or with this backlog. */
  public Shuffle newShuffle(List<Type> types, int partitions) {
    stage.notes().accept("Partitions that did not fit in a worker's memory were divided again.");
    shuffles.removeIf(Shuffle::isClosed);
    Shuffle shuffle = stage.shuffles().create(types, partitions);
    shuffles.add(shuffle);
    return shuffle;
  }

  @Override
  public void close() {
    shuffles.forEach(Shuffle::close);
  }
}
