package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;

/** A segment that has a file, as it is described to another machine. */
record FiledSegment(
    SegmentFolder.Address address, int rows, List<Integer> columnIds, List<ColumnSummary> summaries)
    implements Serializable {
  static FiledSegment of(Segment segment) {
    return new FiledSegment(
        requireNonNull(segment.file()).address(),
        segment.rows(),
        segment.columnIds(),
        segment.summaries());
  }

  /** The segment, with no reference. */
  Segment in(SegmentFolder.File file) {
    return Segment.inFile(file, rows, columnIds, summaries);
  }
}
