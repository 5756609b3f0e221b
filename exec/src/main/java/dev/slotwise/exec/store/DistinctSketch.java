package dev.slotwise.exec.store;

import dev.slotwise.exec.state.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Counts distinct 64-bit hashes: exactly up to {@value #MOST_EXACT}, and beyond that as a
 * HyperLogLog with a standard error of 1.6%. One thread adds; once that is over, any may read.
 */
final class DistinctSketch {
  private static final int MOST_EXACT = 512;
  private static final int INDEX_BITS = 12;
  private static final int REGISTERS = 1 << INDEX_BITS;
  private static final int HIGHEST_RANK = 64 - INDEX_BITS + 1;

  /** An open-addressed set, in which 0 is a free slot. */
  private long[] exact = new long[4];

  private int exactCount;
  private byte @Nullable [] registers;

  void add(long hash) {
    byte[] ranks = registers;
    if (ranks == null) {
      addExact(hash == 0 ? 1 : hash);
      return;
    }
    int index = (int) hash & (REGISTERS - 1);
    int rank = Long.numberOfLeadingZeros(hash | (REGISTERS - 1)) + 1;
    if (rank > ranks[index]) {
      ranks[index] = (byte) rank;
    }
  }

  private void addExact(long hash) {
    int slot = (int) hash & (exact.length - 1);
    for (; exact[slot] != 0; slot = (slot + 1) & (exact.length - 1)) {
      if (exact[slot] == hash) {
        return;
      }
    }
    exact[slot] = hash;
    if (++exactCount > MOST_EXACT) {
      useRegisters(new byte[REGISTERS]);
    } else if (2 * exactCount > exact.length) {
      long[] hashes = exact;
      exact = new long[2 * hashes.length];
      exactCount = 0;
      addEach(hashes);
    }
  }

  private void useRegisters(byte[] ranks) {
    registers = ranks;
    addEach(exact);
    exact = new long[0];
  }

  private void addEach(long[] hashes) {
    for (long hash : hashes) {
      if (hash != 0) {
        add(hash);
      }
    }
  }

  /** A sketch of the values of both. It may be one of them, and neither is changed. */
  static @Nullable DistinctSketch union(
      @Nullable DistinctSketch left, @Nullable DistinctSketch right) {
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    DistinctSketch both = new DistinctSketch();
    both.addAll(left);
    both.addAll(right);
    return both;
  }

  private void addAll(DistinctSketch other) {
    if (other.registers == null) {
      addEach(other.exact);
    } else if (registers == null) {
      useRegisters(other.registers.clone());
    } else {
      for (int i = 0; i < REGISTERS; i++) {
        registers[i] = (byte) Math.max(registers[i], other.registers[i]);
      }
    }
  }

  long estimate() {
    if (registers == null) {
      return exactCount;
    }
    int[] histogram = new int[HIGHEST_RANK + 1];
    for (byte rank : registers) {
      histogram[rank]++;
    }
    return Sketch.estimate(histogram, REGISTERS);
  }
}
