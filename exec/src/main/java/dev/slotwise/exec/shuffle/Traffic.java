package dev.slotwise.exec.shuffle;

import java.util.concurrent.atomic.AtomicLong;

/** Counts what one stage has written to shuffles, and how much of that went on to disk. */
public final class Traffic {
  final AtomicLong written = new AtomicLong();
  final AtomicLong spilled = new AtomicLong();

  public long writtenBytes() {
    return written.get();
  }

  /** The bytes on disk, so after compression. */
  public long spilledBytes() {
    return spilled.get();
  }
}
