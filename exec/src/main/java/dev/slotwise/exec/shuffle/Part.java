package dev.slotwise.exec.shuffle;

/** Some of a shuffle's rows, ordered by partition. The shuffle's lock guards the mutable fields. */
abstract sealed class Part permits Chunk, Run {
  /** Where each partition's rows start, and then their end. */
  final int[] starts;

  /** Whether all of its rows have been consumed, or the shuffle is closed. */
  boolean released;

  Part(int[] starts) {
    this.starts = starts;
  }

  final int rows(int partition) {
    return starts[partition + 1] - starts[partition];
  }

  final int rows() {
    return starts[starts.length - 1];
  }
}
