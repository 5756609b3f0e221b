package dev.slotwise.exec.shuffle;

import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive rows of a complete shuffle, counted partition by partition.
 *
 * @param bytes their size in flat columns; an average if they are only part of a partition
 */
public record Range(Shuffle shuffle, long from, long to, long bytes) {
  public long rows() {
    return to - from;
  }

  /** This range in parts of about equal size; at least one, and none empty unless this is. */
  public List<Range> split(long wanted) {
    long parts = Math.max(1, Math.min(wanted, rows()));
    List<Range> ranges = new ArrayList<>();
    long start = from;
    for (long part = 0; part < parts; part++) {
      long end = start + (to - start) / (parts - part);
      ranges.add(new Range(shuffle, start, end, bytes / parts));
      start = end;
    }
    return ranges;
  }

  /** Says that no one will read these rows again, so that their memory and files can go. */
  public void consume() {
    shuffle.consume(from, to);
  }
}
