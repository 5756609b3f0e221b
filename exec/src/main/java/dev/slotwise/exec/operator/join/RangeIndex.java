package dev.slotwise.exec.operator.join;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.Task;
import dev.slotwise.exec.operator.sort.Sorter;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index for a join on inequalities alone. All rows form one chain in the order of their lower
 * ends. A probe row takes the stretch from the first row whose upper end reaches it to the last
 * whose lower end does, so one very wide range makes the stretches after it long.
 */
final class RangeIndex implements JoinIndex {
  /** While it is built, which is more than other indexes take. */
  static final int BYTES_PER_ROW = 40 + Sorter.BYTES_PER_ROW;

  private final Band band;
  private final BuildRows rows;
  private final Environment environment;
  private final int count;
  private final Sorter sorter;

  /** The lower and then the upper ends, by row. */
  private final Block ends;

  /** In the chain's order: the lower ends, the greatest upper end so far, and the rows. */
  private final Block lows;

  private final Block reaches;
  private final Block order;
  private final Block links;

  RangeIndex(Band band, BuildRows rows, Environment environment) {
    MemoryAccount account = environment.account();
    this.band = band;
    this.rows = rows;
    this.environment = environment;
    this.count = rows.count();
    this.sorter = new Sorter(List.of(new SortKey(0, false, true)), account);
    this.ends = account.allocate(16L * count);
    this.lows = account.allocate(8L * count);
    this.reaches = account.allocate(8L * count);
    this.order = account.allocate(4L * count);
    this.links = account.allocate(4L * count);
  }

  @Override
  public List<Task> tasks(int phase, int workers) {
    long highs = ends.address() + 8L * count;
    return switch (phase) {
      case 0 ->
          List.of(
              computing(band.low(), true, ends.address()), computing(band.high(), false, highs));
      case 1 -> {
        sorter.start(
            new Vector[] {
              Vector.flat(Type.INT64, 8, band.low() == null ? highs : ends.address(), 0)
            },
            count);
        yield List.of(sorter::step);
      }
      default -> {
        int[] sorted = new int[Batch.CAPACITY];
        yield List.of(
            Task.inOrder(
                Task.sweep(
                    0,
                    count,
                    Batch.CAPACITY,
                    (from, to) -> chain((int) from, (int) (to - from), sorted)),
                () -> {
                  sorter.close();
                  ends.close();
                  return true;
                }));
      }
    };
  }

  private Task computing(Band.@Nullable Limit limit, boolean lower, long target) {
    long[] values = new long[Batch.CAPACITY];
    Arrays.fill(values, lower ? Long.MIN_VALUE : Long.MAX_VALUE);
    return Task.sweep(
        0,
        count,
        Batch.CAPACITY,
        (from, to) -> {
          if (limit != null) {
            try (RangeEnd end = new RangeEnd(limit.build(), lower, environment)) {
              end.compute(rows.batch((int) from), values);
            }
          }
          for (int i = 0; i < to - from; i++) {
            OffHeap.putLong(target + 8 * (from + i), values[i]);
          }
        });
  }

  private void chain(int from, int size, int[] sorted) {
    sorter.order(from, size, sorted);
    for (int i = 0; i < size; i++) {
      long place = (long) from + i;
      long high = OffHeap.getLong(ends.address() + 8L * count + 8L * sorted[i]);
      OffHeap.putLong(lows.address() + 8 * place, OffHeap.getLong(ends.address() + 8L * sorted[i]));
      OffHeap.putInt(order.address() + 4 * place, sorted[i]);
      OffHeap.putInt(links.address() + 4L * sorted[i], -1);
      if (place > 0) {
        high = Math.max(high, OffHeap.getLong(reaches.address() + 8 * (place - 1)));
        OffHeap.putInt(links.address() + 4L * rowAt((int) place - 1), sorted[i]);
      }
      OffHeap.putLong(reaches.address() + 8 * place, high);
    }
  }

  private int rowAt(int place) {
    return OffHeap.getInt(order.address() + 4L * place);
  }

  /** How many of some ascending numbers are below a value, or with {@code orEqual} not above it. */
  private int below(Block numbers, long value, boolean orEqual) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      long number = OffHeap.getLong(numbers.address() + 8L * middle);
      if (number < value || (orEqual && number == value)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public Lookup newLookup(Environment worker) {
    RangeEnd upper = band.low() == null ? null : new RangeEnd(band.low().probe(), false, worker);
    RangeEnd lower = band.high() == null ? null : new RangeEnd(band.high().probe(), true, worker);
    long[] uppers = new long[Batch.CAPACITY];
    long[] lowers = new long[Batch.CAPACITY];
    int[] lasts = new int[Batch.CAPACITY];
    return new Lookup() {
      @Override
      public int find(Batch probe, int[] positions, int @Nullable [] firsts) {
        if (upper != null) {
          upper.compute(probe, uppers);
        }
        if (lower != null) {
          lower.compute(probe, lowers);
        }
        int found = 0;
        for (int i = 0; i < probe.count(); i++) {
          int from = lower == null ? 0 : below(reaches, lowers[i], false);
          int to = upper == null ? count : below(lows, uppers[i], true);
          if (from < to) {
            lasts[probe.positions()[i]] = rowAt(to - 1);
            requireNonNull(firsts)[found] = rowAt(from);
            positions[found++] = probe.positions()[i];
          }
        }
        return found;
      }

      @Override
      public int[] lastRows() {
        return lasts;
      }

      @Override
      public void close() {
        Stream.of(upper, lower).filter(Objects::nonNull).forEach(RangeEnd::close);
      }
    };
  }

  @Override
  public int next(int row) {
    return OffHeap.getInt(links.address() + 4L * row);
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public boolean isUnique() {
    return false;
  }

  @Override
  public long heldBytes() {
    return lows.size() + reaches.size() + order.size() + links.size();
  }

  @Override
  public void close() {
    sorter.close();
    List.of(ends, lows, reaches, order, links).forEach(Block::close);
  }
}
