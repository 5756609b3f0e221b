package dev.slotwise.exec.format.text;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.format.file.CurrentFile;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import org.jspecify.annotations.Nullable;

/**
 * A part of a file's text in memory, and a position in it that is always the start of a record. The
 * bytes are followed by a line feed and then zeros, so that a scan stops without checking bounds.
 * One thread's.
 */
public final class TextWindow implements AutoCloseable {
  /** The memory that a window takes unless a record needs more. */
  public static final int BYTES = 512 << 10;

  static final int LONGEST_RECORD = 32 << 20;

  private static final int SLACK = 64;

  /** Read beyond what is wanted, to finish the last record. */
  private static final int OVERHANG = 4 << 10;

  private final Buffer buffer;
  private final CurrentFile plain = new CurrentFile();
  private byte[] transfer = {};
  private @Nullable TextFile file;
  private @Nullable TextStream stream;
  private long origin;
  private int limit;
  private int position;
  private boolean last;
  private boolean starved;

  public TextWindow(MemoryAccount account) {
    this.buffer = new Buffer(account);
  }

  public TextFile file() {
    return requireNonNull(file);
  }

  public long address() {
    return buffer.address();
  }

  /** The number of bytes held. */
  public int limit() {
    return limit;
  }

  /** Whether the text ends at the limit. */
  public boolean isLast() {
    return last;
  }

  public int position() {
    return position;
  }

  public void moveTo(int start) {
    position = start;
  }

  /** Says that the record at the position goes on beyond the limit. */
  public void starve() {
    starved = true;
  }

  /** Where in the text the next record starts. */
  public long offset() {
    return origin + position;
  }

  public long offsetOf(long address) {
    return origin + address - address();
  }

  /** The position of an offset, or the limit if that comes first. */
  public int positionOf(long offset) {
    return (int) Math.min(limit, offset - origin);
  }

  public void seek(TextFile target, long offset) {
    starved = false;
    if (target.equals(file) && offset >= origin && offset <= origin + limit) {
      position = (int) (offset - origin);
      return;
    }
    empty(target, offset);
    if (!target.isPlain()) {
      stream = new TextStream(target);
      stream.skip(offset);
    }
  }

  /**
   * Reads on if the next record is not held, which ends the life of all addresses, and returns
   * whether a record starts before {@code end}.
   */
  public boolean fill(long end) {
    if (offset() < end && !last && (starved || position == limit)) {
      refill(stream, end);
    }
    return offset() < end && position < limit;
  }

  /** Takes whole records from a stream that others share, and returns the position after them. */
  int take(TextFile target, TextStream shared, Framing framing) {
    empty(target, shared.offset());
    while (true) {
      refill(shared, Long.MAX_VALUE);
      int stop = last ? limit : lateStart(framing);
      if (stop >= 0) {
        shared.unread(address() + stop, limit - stop);
        return stop;
      }
    }
  }

  /** Moves to the first record at or after {@code target}, or to the end of the text. */
  void skipTo(long target, Framing framing) {
    while (fill(target)) {
      int next = target - origin < limit ? framing.nextStart(this, positionOf(target)) : -1;
      if (next < 0) {
        next = last ? limit : Math.max(position, lateStart(framing));
        starve();
      }
      position = next;
    }
  }

  /** The start of a record after the position, near the limit if there is one there; or -1. */
  private int lateStart(Framing framing) {
    for (int back = OVERHANG; ; back *= 8) {
      int target = Math.max(position + 1, limit - back);
      int start = framing.nextStart(this, target);
      if (start >= 0 || target == position + 1) {
        return start;
      }
    }
  }

  private void empty(TextFile target, long offset) {
    closeStream();
    file = target;
    origin = offset;
    position = 0;
    limit = 0;
    last = false;
  }

  private void refill(@Nullable TextStream from, long end) {
    int unfinished = limit - position;
    if (unfinished >= LONGEST_RECORD - SLACK) {
      throw file()
          .errorAt(
              SqlState.LIMIT_EXCEEDED,
              offset(),
              "the row is longer than 32 MB. A quote or a bracket in it may never be closed");
    }
    if (from != null && unfinished > 0) {
      from.unread(address() + position, unfinished);
    }
    origin += position;
    position = 0;
    starved = false;
    long usual = Math.min(BYTES - SLACK - OVERHANG, end - origin) + OVERHANG;
    int wanted = (int) Math.min(LONGEST_RECORD - SLACK, Math.max(usual, 2L * unfinished));
    try {
      if (from == null) {
        readPlain(wanted);
      } else {
        readStream(from, wanted);
      }
    } catch (QueryException e) {
      // What was read has no end mark, so it must not be found by the next seek.
      file = null;
      throw e;
    }
    OffHeap.fill(address() + limit, SLACK, (byte) 0);
    OffHeap.putByte(address() + limit, (byte) '\n');
  }

  private void readPlain(int wanted) {
    long left = Math.max(0, file().data.size() - origin);
    limit = (int) Math.min(left, wanted);
    last = limit == left;
    buffer.reserve(limit + SLACK);
    plain.moveTo(file().data).read(origin, buffer.window(0, limit));
  }

  private void readStream(TextStream from, int wanted) {
    if (transfer.length == 0) {
      transfer = new byte[32 << 10];
    }
    buffer.reserve(wanted + SLACK);
    for (limit = 0; limit < wanted && !last; ) {
      int count = from.read(transfer, Math.min(transfer.length, wanted - limit));
      last = count < 0;
      if (!last) {
        OffHeap.copy(transfer, 0, address() + limit, count);
        limit += count;
      }
    }
  }

  private void closeStream() {
    TextStream closing = stream;
    stream = null;
    if (closing != null) {
      closing.close();
    }
  }

  @Override
  public void close() {
    buffer.close();
    try (plain) {
      closeStream();
    }
  }
}
