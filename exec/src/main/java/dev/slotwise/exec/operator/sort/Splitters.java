package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.operator.Division;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.shuffle.Partitioner;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.type.Type;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The rows that bound the partitions of a sort, chosen from a sample. Partition {@code p} takes
 * what is above splitter {@code p - 1} and at most splitter {@code p}. When a splitter repeats, the
 * partition between its copies takes exactly the rows equal to it, and needs no sorting.
 */
final class Splitters implements AutoCloseable {
  private static final int SAMPLES_PER_PARTITION = 12;

  private final int partitions;
  private final RowOrder order;
  private final RowBuffer rows;
  private final long[] prefixes;

  /** Whether a partition lies between two equal splitters. */
  private final boolean[] uniform;

  // For the first of some splitters with one prefix: where they end, and how many keys they share.
  private final int[] runEnds;
  private final int[] sharedKeys;

  /** For each splitter, the prefix of the first key that its run does not share. */
  private final long[] laterPrefixes;

  private final List<SortKey> keys;

  private Vector[] columns = new Vector[0];

  Splitters(List<Type> types, List<SortKey> keys, int partitions, MemoryAccount account) {
    this.partitions = partitions;
    this.order = new RowOrder(keys);
    this.rows = new RowBuffer(types, account);
    this.prefixes = new long[partitions];
    this.keys = keys;
    this.runEnds = new int[partitions];
    this.sharedKeys = new int[partitions];
    this.laterPrefixes = new long[partitions];
    this.uniform = new boolean[partitions + 1];
  }

  /** The number of partitions for a range, as far as a sample of its rows fits the budget. */
  static int partitionsFor(Range range, long budget) {
    long byRows = range.rows() / (8 * Batch.CAPACITY);
    long wanted = Math.max(byRows, Division.fanOut(SortInput.bytesFor(range), budget));
    long affordable =
        budget / 2 / (SAMPLES_PER_PARTITION * (SortInput.bytesFor(range) / range.rows()));
    return Integer.highestOneBit(
        (int) Math.max(4, Math.min(Shuffle.PARTITIONS, Math.min(wanted * 2 - 1, affordable))));
  }

  /** The task that samples {@code range} and picks the splitters. */
  Task choosing(Range range, List<SortKey> keys, StageContext stage) {
    long affordable = stage.budgets().operator() / 2 / (SortInput.bytesFor(range) / range.rows());
    Iterator<Range> strata =
        range
            .split(
                Math.max(
                    partitions, Math.min(affordable, (long) partitions * SAMPLES_PER_PARTITION)))
            .iterator();
    return new Task() {
      private final SortedRows sample = new SortedRows(rows.types(), keys, stage.account());
      private final ShuffleReader reader = new ShuffleReader(rows.types(), stage.shuffles());
      private final SplittableRandom random = new SplittableRandom(range.rows());
      private @Nullable Task sorting;

      @Override
      public boolean step() {
        if (strata.hasNext()) {
          Range stratum = strata.next();
          long row = random.nextLong(stratum.from(), stratum.to());
          reader.open(new Range(range.shuffle(), row, row + 1, 0));
          reader.readInto(sample.rows);
          return false;
        }
        if (sorting == null) {
          sorting = sample.sort();
        }
        if (!sorting.step()) {
          return false;
        }
        pick(sample);
        return true;
      }

      @Override
      public void close() {
        sample.close();
        reader.close();
      }
    };
  }

  private void pick(SortedRows sample) {
    for (int splitter = 1; splitter < partitions; splitter++) {
      rows.append(sample.read((sample.rows.count() - 1) * splitter / partitions, 1));
    }
    columns = rows.vectors();
    order.prefixes(columns, Batch.EMPTY.positions(), partitions - 1, prefixes);
    for (int splitter = 1; splitter < partitions - 1; splitter++) {
      uniform[splitter] = order.compare(columns, splitter - 1, columns, splitter) == 0;
    }
    for (int first = 0, end = 0; first < partitions - 1; first = end) {
      while (end < partitions - 1 && prefixes[end] == prefixes[first]) {
        end++;
      }
      runEnds[first] = end;
      sharedKeys[first] = order.tiedKeys(columns, first, columns, end - 1, keys.size() - 1);
      for (int splitter = first; splitter < end; splitter++) {
        laterPrefixes[splitter] = RowOrder.prefix(keys.get(sharedKeys[first]), columns, splitter);
      }
    }
  }

  boolean isUniform(int partition) {
    return uniform[partition];
  }

  Partitioner newPartitioner() {
    long[] rowPrefixes = new long[Batch.CAPACITY];
    return (batch, out, offset) -> {
      int[] positions = batch.positions();
      order.prefixes(batch.columns(), positions, batch.count(), rowPrefixes);
      for (int i = 0; i < batch.count(); i++) {
        int partition = prefixesBelow(rowPrefixes[i]);
        if (partition < partitions - 1 && prefixes[partition] == rowPrefixes[i]) {
          partition = amongEqualPrefixes(batch.columns(), positions[i], partition);
        }
        out[offset + i] = (byte) partition;
      }
    };
  }

  private int prefixesBelow(long prefix) {
    int below = 0;
    for (int step = partitions >> 1; step > 0; step >>= 1) {
      below += step & belowMask(prefixes[below + step - 1], prefix);
    }
    return below;
  }

  private int firstAtLeast(long prefix, int from, int to) {
    int low = from;
    for (int left = to - from; left > 1; left -= left >> 1) {
      low += (left >> 1) & belowMask(laterPrefixes[low + (left >> 1) - 1], prefix);
    }
    return low - belowMask(laterPrefixes[low], prefix);
  }

  /** -1 if {@code a < b}, and else 0. A branch here would be a coin toss. */
  private static int belowMask(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >> 63);
  }

  private int amongEqualPrefixes(Vector[] row, int position, int first) {
    int low = first;
    int high = runEnds[first];
    int shared = sharedKeys[first];
    if (shared > 0 && order.tiedKeys(columns, first, row, position, shared) == shared) {
      long prefix = RowOrder.prefix(keys.get(shared), row, position);
      low = firstAtLeast(prefix, low, high);
      if (low == high || laterPrefixes[low] != prefix) {
        return low;
      }
    }
    boolean equal = false;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison = order.compare(columns, middle, row, position);
      if (comparison < 0) {
        low = middle + 1;
      } else {
        high = middle;
        equal = comparison == 0;
      }
    }
    return equal && uniform[low + 1] ? low + 1 : low;
  }

  @Override
  public void close() {
    rows.close();
  }
}
