package dev.slotwise.exec.format.parquet.write;

import dev.slotwise.exec.batch.Batch;
import java.util.List;

/**
 * How a file is written.
 *
 * @param groupRows a row group ends with the batch that brings it to this many rows
 * @param partBytes about the most memory that a part holds; pages and row groups shrink to fit it
 * @param fieldIds an id for each column, or none
 */
public record WriteOptions(Codec codec, long groupRows, long partBytes, List<Integer> fieldIds) {
  public static final long USUAL_GROUP_ROWS = 32L * Batch.CAPACITY;

  /** Snappy, in row groups of the usual size, with no ids. */
  public static WriteOptions within(long partBytes) {
    return new WriteOptions(Codec.SNAPPY, USUAL_GROUP_ROWS, partBytes, List.of());
  }
}
