package dev.slotwise.exec.operator.join;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Hasher;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.plan.JoinKey;
import java.util.ArrayList;
import java.util.List;

/**
 * The index for any keys. A bucket has its chain's first row, plus one, in its low half, and a tiny
 * Bloom filter of the chain in its high half, so that most misses end at the bucket.
 */
final class HashIndex implements JoinIndex {
  /** Every stripe hashes all the rows, so more than this gain nothing. */
  private static final int MOST_STRIPES = 8;

  private final JoinShape shape;
  private final BuildRows rows;
  private final Environment environment;
  private final int bucketCount;
  private final Block buckets;
  private final Block links;

  HashIndex(JoinShape shape, BuildRows rows, Environment environment) {
    this.shape = shape;
    this.rows = rows;
    this.environment = environment;
    this.bucketCount = Integer.highestOneBit(Math.max(8, rows.count() + rows.count() / 4)) * 2;
    this.buckets = environment.account().allocate(8L * bucketCount);
    this.links = environment.account().allocate(4L * rows.count());
  }

  /** Two bits of 32, from parts of the hash that neither buckets nor the first partitions use. */
  private static long tag(long hash) {
    return (1L << (hash >>> 32 & 31) | 1L << (hash >>> 37 & 31)) << 32;
  }

  @Override
  public List<Task> tasks(int phase, int workers) {
    int stripes = Integer.highestOneBit(Math.min(workers, MOST_STRIPES));
    long bytes = 8L * bucketCount / stripes;
    List<Task> tasks = new ArrayList<>();
    for (int stripe = 0; phase == 0 && stripe < stripes; stripe++) {
      long first = buckets.address() + stripe * bytes;
      tasks.add(
          Task.inOrder(Task.fill(first, first + bytes, (byte) 0), insertion(stripe, stripes)));
    }
    return tasks;
  }

  /** Inserts the rows whose buckets are in one stripe, so that no two workers share a bucket. */
  private Task insertion(int stripe, int stripes) {
    Hasher hasher = new Hasher(shape.buildKeys(), environment);
    long[] hashes = new long[Math.min(Batch.CAPACITY, rows.count())];
    int[] chosen = new int[hashes.length];
    int shift = Integer.numberOfTrailingZeros(bucketCount / stripes);
    return Task.sweep(
        0,
        rows.count(),
        Batch.CAPACITY,
        (first, end) -> {
          Batch batch = rows.batch((int) first);
          hasher.hash(batch, hashes);
          int count = 0;
          for (int i = 0; i < batch.count(); i++) {
            chosen[count] = i;
            count += (((((int) hashes[i] & (bucketCount - 1)) >>> shift) ^ stripe) - 1) >>> 31;
          }
          insert((int) first, hashes, chosen, withoutNulls(batch, chosen, count));
        });
  }

  private int withoutNulls(Batch batch, int[] chosen, int count) {
    int kept = count;
    for (JoinKey key : shape.spec().keys()) {
      Vector column = batch.column(key.build());
      if (column.mayHaveNulls() && !key.nullsMatch()) {
        int before = kept;
        kept = 0;
        for (int i = 0; i < before; i++) {
          chosen[kept] = chosen[i];
          kept += column.isNull(chosen[i]) ? 0 : 1;
        }
      }
    }
    return kept;
  }

  private void insert(int first, long[] hashes, int[] chosen, int count) {
    long bucketBase = buckets.address();
    long linkBase = links.address();
    int mask = bucketCount - 1;
    for (int i = 0; i < count; i++) {
      long hash = hashes[chosen[i]];
      int row = first + chosen[i];
      long bucket = bucketBase + 8L * ((int) hash & mask);
      long old = OffHeap.getLong(bucket);
      OffHeap.putInt(linkBase + 4L * row, (int) old - 1);
      OffHeap.putLong(bucket, (old & 0xFFFFFFFF00000000L) | tag(hash) | (row + 1));
    }
  }

  @Override
  public Lookup newLookup(Environment worker) {
    Hasher hasher = new Hasher(shape.probeKeys(), worker);
    long[] hashes = new long[Batch.CAPACITY];
    return (probe, positions, firstRows) -> {
      hasher.hash(probe, hashes);
      return find(hashes, probe.positions(), probe.count(), positions, requireNonNull(firstRows));
    };
  }

  /** Has no branch, so that the cache misses of many rows overlap. */
  private int find(long[] hashes, int[] selected, int count, int[] positions, int[] firstRows) {
    long base = buckets.address();
    int mask = bucketCount - 1;
    int found = 0;
    for (int i = 0; i < count; i++) {
      long bucket = OffHeap.getLong(base + 8L * ((int) hashes[i] & mask));
      positions[found] = selected[i];
      firstRows[found] = (int) bucket - 1;
      found += (int) ((((tag(hashes[i]) & ~bucket) >>> 32) - 1) >>> 63);
    }
    return found;
  }

  @Override
  public int next(int row) {
    return OffHeap.getInt(links.address() + 4L * row);
  }

  @Override
  public long scatteredLinks() {
    return links.address();
  }

  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  @Override
  public long heldBytes() {
    return buckets.size() + links.size();
  }

  @Override
  public void close() {
    buckets.close();
    links.close();
  }
}
