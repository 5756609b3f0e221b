package dev.slotwise.exec.format.text;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Divides a plain file into pieces of equal size, each with the records that start in it. Any other
 * file is one piece.
 *
 * <p>Whether a line end is inside quotes depends on all that comes before it, so nothing is
 * guessed: a piece's first record is found by skimming from the last one known. Readers share what
 * they find, and two that race only repeat a little work.
 */
final class Pieces {
  private static final long UNKNOWN = -1;

  private final TextLayout.Body body;
  private final long pieceBytes;
  private final AtomicLongArray starts;

  Pieces(TextLayout.Body body, long pieceBytes) {
    this.body = body;
    this.pieceBytes = pieceBytes;
    long bytes = Math.min(body.end(), body.file().data.size()) - body.start();
    long count = body.file().isPlain() ? (bytes + pieceBytes - 1) / pieceBytes : 1;
    long[] known = new long[body.start() < body.end() ? Math.toIntExact(Math.max(0, count)) : 0];
    Arrays.setAll(known, piece -> piece == 0 ? body.start() : UNKNOWN);
    this.starts = new AtomicLongArray(known);
  }

  int count() {
    return starts.length();
  }

  private long end(int piece) {
    return piece + 1 < count() ? body.start() + (piece + 1) * pieceBytes : body.end();
  }

  private void finished(int piece, long nextStart) {
    if (piece + 1 < count()) {
      starts.compareAndSet(piece + 1, UNKNOWN, nextStart);
    }
  }

  Supply on(TextLayout layout) {
    return new Supply() {
      private int piece;
      private boolean started;

      @Override
      public void open(int index) {
        piece = index;
        started = false;
      }

      @Override
      public int next(TextWindow window) {
        if (!started) {
          int known = piece;
          while (starts.get(known) == UNKNOWN) {
            known--;
          }
          window.seek(body.file(), starts.get(known));
          if (known < piece) {
            window.skipTo(end(known), layout.framing());
            finished(known, window.offset());
            return LATER;
          }
          started = true;
        }
        if (window.fill(end(piece))) {
          return window.positionOf(end(piece));
        }
        finished(piece, window.offset());
        return END;
      }
    };
  }
}
