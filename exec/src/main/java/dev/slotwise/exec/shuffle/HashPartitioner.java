package dev.slotwise.exec.shuffle;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Hasher;

/**
 * Partitions by the top bits of the keys' hash; hash tables use the low ones. Each level of
 * division takes the next byte, and beyond those the hash is mixed again.
 */
public final class HashPartitioner implements Partitioner {
  private static final int PLAIN_LEVELS = 4;

  private final Hasher hasher;
  private final int level;
  private final int mask;
  private final long[] hashes = new long[Batch.CAPACITY];

  public HashPartitioner(int[] keys, int level, int partitions, Environment environment) {
    this.hasher = new Hasher(keys, environment);
    this.level = level;
    this.mask = partitions - 1;
  }

  @Override
  public void assign(Batch batch, byte[] partitions, int offset) {
    hasher.hash(batch, hashes);
    int count = batch.count();
    if (level >= PLAIN_LEVELS) {
      for (int i = 0; i < count; i++) {
        hashes[i] = Hashing.mix(hashes[i], level);
      }
    }
    int shift = 56 - 8 * (level % PLAIN_LEVELS);
    for (int i = 0; i < count; i++) {
      partitions[offset + i] = (byte) ((hashes[i] >>> shift) & mask);
    }
  }
}
