package dev.slotwise.exec.format.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file that can only be decoded from its start. Readers take turns to decode a
 * window of whole records, and parse it while the next one decodes.
 */
final class Feed implements AutoCloseable {
  /** About one turn. A reader that has waited so long goes back to its worker. */
  private static final long PATIENCE_MILLIS = 2;

  private final TextLayout layout;
  private final ReentrantLock turn = new ReentrantLock();
  private @Nullable TextStream stream;
  private boolean ended;

  Feed(TextLayout layout) {
    this.layout = layout;
  }

  /** Every piece has whatever records its reader takes, until none is left. */
  Supply share() {
    return new Supply() {
      private int stop;
      private int lastPosition = -1;

      @Override
      public void open(int piece) {}

      @Override
      public int next(TextWindow window) {
        if (window.position() >= stop) {
          stop = take(window);
          lastPosition = -1;
          return stop == END ? END : LATER;
        } else if (window.position() == lastPosition) {
          throw window.file().errorAt(SqlState.BAD_FILE, window.offset(), "the row never ends");
        }
        lastPosition = window.position();
        return stop;
      }
    };
  }

  private int take(TextWindow window) {
    try {
      if (!turn.tryLock(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
        return Supply.LATER;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QueryException(SqlState.CANCELLED, "The job was cancelled by an interrupt", e);
    }
    try {
      if (ended) {
        return Supply.END;
      }
      // After a failure the other readers stop, so that the job reports its cause.
      ended = true;
      TextLayout.Body body = layout.body();
      if (stream == null) {
        stream = new TextStream(body.file());
        stream.skip(body.start());
      }
      int stop = window.take(body.file(), stream, layout.framing());
      ended = window.isLast() || stream.offset() >= body.end();
      return Math.min(stop, window.positionOf(body.end()));
    } finally {
      turn.unlock();
    }
  }

  @Override
  public void close() {
    if (stream != null) {
      stream.close();
    }
  }
}
