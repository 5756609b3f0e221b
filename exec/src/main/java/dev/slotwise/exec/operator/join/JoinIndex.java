package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import org.jspecify.annotations.Nullable;

/** Finds the build rows that may match a probe row. They form a chain. */
interface JoinIndex extends Structure {
  /** One worker's way to search the index. */
  interface Lookup extends AutoCloseable {
    /**
     * Lists the positions of the probe rows that have a chain, ascending, and returns their number.
     * Unless {@code rows} is null, it gets the first build row of each chain.
     */
    int find(Batch probe, int[] positions, int @Nullable [] rows);

    /** By probe position, the row at which its chain ends early; null if chains never do. */
    default int @Nullable [] lastRows() {
      return null;
    }

    @Override
    default void close() {}
  }

  Lookup newLookup(Environment environment);

  /** The row after {@code row} in its chain, or -1. */
  int next(int row);

  /** The address of each row's {@link #next} if chains are short and scattered, or else 0. */
  default long scatteredLinks() {
    return 0;
  }

  /** Whether a chain's keys are known to equal the probe row's. */
  boolean isExact();

  /** Whether every chain is known to have one row. */
  boolean isUnique();
}
