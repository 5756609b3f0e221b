package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;

/**
 * A run of bytes made ready to be searched for. Up to 16 bytes past the searched text may be read.
 *
 * <p>A search tests 16 places at a time for three of the needle's bytes, those likely to be rarest,
 * and compares the whole needle only where those are present.
 */
public final class Needle {
  public static final long NOT_FOUND = -1;

  /** Bytes of ordinary text, the most frequent first. All others are taken to be rarer. */
  private static final String FREQUENT = " etaoinsr01lhdc2u/.m-pfg,wyb";

  private final int length;
  private final long[] words;
  private final long firstWord;
  private final long firstMask;
  private final int offsetA;
  private final int offsetB;
  private final int offsetC;
  private final long repeatedA;
  private final long repeatedB;
  private final long repeatedC;

  public Needle(byte[] bytes) {
    length = bytes.length;
    words = new long[length / 8 + 1];
    for (int i = 0; i < length; i++) {
      words[i / 8] |= (bytes[i] & 0xFFL) << (8 * (i % 8));
    }
    firstWord = words[0];
    firstMask = length == 0 ? 0 : Views.lowBytes(Math.min(8, length));
    offsetA = rarest(bytes, -1, -1);
    offsetB = rarest(bytes, offsetA, -1);
    offsetC = rarest(bytes, offsetA, offsetB);
    repeatedA = repeated(bytes, offsetA);
    repeatedB = repeated(bytes, offsetB);
    repeatedC = repeated(bytes, offsetC);
  }

  public static Needle prepare(long view) {
    return new Needle(Views.toBytes(view));
  }

  public int length() {
    return length;
  }

  /** Whether the needle is at an address, from which the text has at least its length. */
  public boolean isAt(long at) {
    return (OffHeap.getLong(at) & firstMask) == firstWord && (length <= 8 || restIsAt(at));
  }

  /** The address of the first occurrence between two addresses, or {@link #NOT_FOUND}. */
  public long find(long start, long end) {
    if (length == 0) {
      return start;
    }
    long last = end - length;
    for (long at = start; at <= last; at += 16) {
      long near = candidates(at);
      long far = candidates(at + 8);
      if ((near | far) != 0) {
        long found = verify(at, near, last);
        if (found != NOT_FOUND || (found = verify(at + 8, far, last)) != NOT_FOUND) {
          return found;
        }
      }
    }
    return NOT_FOUND;
  }

  /** Sets the top bit of each byte of a word where the needle may start. */
  private long candidates(long at) {
    long differences =
        (OffHeap.getLong(at + offsetA) ^ repeatedA)
            | (OffHeap.getLong(at + offsetB) ^ repeatedB)
            | (OffHeap.getLong(at + offsetC) ^ repeatedC);
    return (differences - Utf8.LOW_BITS) & ~differences & Utf8.HIGH_BITS;
  }

  private long verify(long base, long candidates, long last) {
    for (long left = candidates; left != 0; left &= left - 1) {
      long at = base + (Long.numberOfTrailingZeros(left) >>> 3);
      if (at <= last && isAt(at)) {
        return at;
      }
    }
    return NOT_FOUND;
  }

  private boolean restIsAt(long at) {
    int whole = length / 8;
    for (int i = 1; i < whole; i++) {
      if (OffHeap.getLong(at + 8L * i) != words[i]) {
        return false;
      }
    }
    return (OffHeap.getLong(at + 8L * whole) & ~(-1L << (8 * (length % 8)))) == words[whole];
  }

  private static long repeated(byte[] bytes, int offset) {
    return bytes.length == 0 ? 0 : (bytes[offset] & 0xFFL) * Utf8.LOW_BITS;
  }

  /** The position of the rarest byte apart from two already taken, or 0 if there is no other. */
  private static int rarest(byte[] bytes, int taken, int alsoTaken) {
    int best = 0;
    int bestScore = 0;
    for (int i = 0; i < bytes.length; i++) {
      int rank = FREQUENT.indexOf(bytes[i] & 0xFF);
      // The first byte of a longer UTF-8 sequence is shared by a whole alphabet.
      int score = (bytes[i] & 0xC0) == 0xC0 ? 0 : rank < 0 ? FREQUENT.length() : rank;
      if (i != taken && i != alsoTaken && score >= bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }
}
