package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The index for one integer key of a modest range: a key's rank in a bitmap picks its chain. It
 * needs no hashing and no comparing, and keys that are probed in order touch memory in order.
 */
final class RankIndex implements JoinIndex {
  private final KeyBitmap bitmap;
  private final KeyColumn keys;
  private final int presentRows;
  private final int probeKey;
  private final boolean chained;
  private final Buffer heads;
  private final Buffer links;

  /** The bitmap is built and closed by its owner. Without {@code chained} there are no chains. */
  RankIndex(
      KeyBitmap bitmap,
      KeyColumn keys,
      int presentRows,
      int probeKey,
      boolean chained,
      MemoryAccount account) {
    this.bitmap = bitmap;
    this.keys = keys;
    this.presentRows = presentRows;
    this.probeKey = probeKey;
    this.chained = chained;
    this.heads = new Buffer(account);
    this.links = new Buffer(account);
  }

  @Override
  public List<Task> tasks(int phase, int workers) {
    if (phase != PHASES - 1 || !chained) {
      return List.of();
    }
    heads.reserve(4L * bitmap.distinct());
    List<Task> tasks = new ArrayList<>();
    if (isUnique()) {
      for (int part = 0; part < workers; part++) {
        tasks.add(
            keys.sweep(
                keys.zones() * part / workers, keys.zones() * (part + 1) / workers, insertion()));
      }
      return tasks;
    }
    links.reserve(4L * keys.rows());
    for (int stripe = 0; stripe < bitmap.stripes(); stripe++) {
      tasks.add(
          Task.inOrder(
              Task.fill(
                  heads.address() + 4L * bitmap.keysBefore(stripe),
                  heads.address() + 4L * bitmap.keysBefore(stripe + 1),
                  (byte) -1),
              bitmap.sweep(stripe, insertion())));
    }
    return tasks;
  }

  private KeyColumn.Visitor insertion() {
    int[] ranks = new int[Math.min(Batch.CAPACITY, keys.rows())];
    return (values, rows, count) -> {
      bitmap.rank(values, count, ranks);
      long headBase = heads.address();
      long linkBase = links.address();
      for (int i = 0; i < count; i++) {
        long head = headBase + 4L * ranks[i];
        if (linkBase != 0) {
          OffHeap.putInt(linkBase + 4L * rows[i], OffHeap.getInt(head));
        }
        OffHeap.putInt(head, rows[i]);
      }
    };
  }

  @Override
  public Lookup newLookup(Environment environment) {
    return new Lookup() {
      private final Selector members = bitmap.newSelector(probeKey, environment);
      private final long[] values = new long[chained ? Batch.CAPACITY : 0];

      @Override
      public int find(Batch probe, int[] positions, int @Nullable [] rows) {
        int count = members.select(probe, positions);
        if (rows != null) {
          Integers.read(probe.column(probeKey), positions, count, values);
          bitmap.rank(values, count, rows);
          long base = heads.address();
          for (int i = 0; i < count; i++) {
            rows[i] = OffHeap.getInt(base + 4L * rows[i]);
          }
        }
        return count;
      }

      @Override
      public void close() {
        members.close();
      }
    };
  }

  @Override
  public int next(int row) {
    long base = links.address();
    return base == 0 ? -1 : OffHeap.getInt(base + 4L * row);
  }

  @Override
  public long heldBytes() {
    return heads.size() + links.size();
  }

  @Override
  public long scatteredLinks() {
    return links.address();
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public boolean isUnique() {
    return bitmap.distinct() == presentRows;
  }

  @Override
  public void close() {
    heads.close();
    links.close();
  }
}
