package dev.slotwise.exec.format.csv;

import dev.slotwise.exec.format.file.DataFile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.LongStream;

/**
 * Divides files into pieces of equal size. A piece has the records that start in it.
 *
 * <p>Whether a line end is inside quotes depends on all that comes before it, so nothing is
 * guessed: a piece's first record is found by skimming from the last one known. Readers share what
 * they find, and two that race only repeat a little work.
 */
final class Pieces {
  private static final long UNKNOWN = -1;

  private record Piece(DataFile file, long end) {}

  private final List<Piece> pieces = new ArrayList<>();
  private final AtomicLongArray starts;

  Pieces(List<Layout.Body> bodies, long pieceBytes) {
    LongStream.Builder known = LongStream.builder();
    for (Layout.Body body : bodies) {
      for (long at = body.start(); at < body.file().size(); at += pieceBytes) {
        pieces.add(new Piece(body.file(), Math.min(body.file().size(), at + pieceBytes)));
        known.add(at == body.start() ? at : UNKNOWN);
      }
    }
    starts = new AtomicLongArray(known.build().toArray());
  }

  int count() {
    return pieces.size();
  }

  long end(int piece) {
    return pieces.get(piece).end();
  }

  /** Moves to a piece's first record; or skims one earlier piece, and returns false. */
  boolean seek(int piece, Records records, Delimiter delimiter) {
    int known = piece;
    while (starts.get(known) == UNKNOWN) {
      known--;
    }
    records.seek(pieces.get(known).file(), starts.get(known), delimiter);
    if (known < piece) {
      records.skipTo(end(known));
      finished(known, records.offset());
    }
    return known == piece;
  }

  /** Notes where the first record after a piece starts. */
  void finished(int piece, long offset) {
    if (piece + 1 < count()) {
      starts.compareAndSet(piece + 1, UNKNOWN, offset);
    }
  }
}
