package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.state.Sketch;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Counts distinct 64-bit hashes: exactly up to {@value #MOST_EXACT}, and beyond that as a
 * HyperLogLog with a standard error of 1.6%. One thread adds; once that is over, any may read.
 */
public final class DistinctSketch {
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
  public static @Nullable DistinctSketch union(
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

  /** A small sketch whose union with {@code earlier} is this one; null if there is none. */
  public @Nullable DistinctSketch since(DistinctSketch earlier) {
    DistinctSketch news = new DistinctSketch();
    if (registers == null) {
      long[] old = earlier.hashes();
      Arrays.stream(hashes()).filter(hash -> Arrays.binarySearch(old, hash) < 0).forEach(news::add);
    } else if (earlier.registers == null) {
      news = this;
    } else {
      for (int i = 0; i < REGISTERS; i++) {
        if (registers[i] > earlier.registers[i]) {
          news.add(Long.MIN_VALUE >>> (registers[i] - 1) | i);
        }
      }
    }
    return Arrays.equals(requireNonNull(union(earlier, news)).toBytes(), toBytes()) ? news : null;
  }

  public boolean isEmpty() {
    return registers == null && exactCount == 0;
  }

  private long[] hashes() {
    return Arrays.stream(exact).filter(hash -> hash != 0).sorted().toArray();
  }

  /** A 0 and then the hashes, or a 1 and then the registers. */
  public byte[] toBytes() {
    if (registers != null) {
      return ByteBuffer.allocate(1 + REGISTERS).put((byte) 1).put(registers).array();
    }
    ByteBuffer bytes = ByteBuffer.allocate(1 + Long.BYTES * exactCount).put((byte) 0);
    Arrays.stream(hashes()).forEach(bytes::putLong);
    return bytes.array();
  }

  public static DistinctSketch fromBytes(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored);
    DistinctSketch sketch = new DistinctSketch();
    if (bytes.get() == 1) {
      byte[] ranks = new byte[REGISTERS];
      bytes.get(ranks);
      sketch.useRegisters(ranks);
    }
    while (bytes.hasRemaining()) {
      sketch.add(bytes.getLong());
    }
    return sketch;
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
