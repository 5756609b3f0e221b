package dev.slotwise.exec.plan;

import java.io.Serializable;
import java.util.List;

/**
 * Where a stage's rows go. Several stages may have the same sink, as the branches of a union do.
 */
public sealed interface Sink extends Serializable {
  /**
   * Writes a shuffle: by the hash of {@code keys} into 256 partitions, or with no keys into one.
   */
  record ToShuffle(int shuffle, List<Integer> keys) implements Sink {}

  /** Hands the rows to the caller, or to the job's table writer if it has one. */
  record ToResult() implements Sink {}
}
