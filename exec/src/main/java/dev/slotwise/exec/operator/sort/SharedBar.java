package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.operator.Threshold;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.type.Type;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The best Nth row that any worker of a top-N has, as the {@linkplain RowOrder#prefixes prefix} of
 * its first key. A row with a greater prefix has N rows before it.
 */
public final class SharedBar implements Threshold {
  private final SortKey key;
  private final Type type;
  private final AtomicLong prefix = new AtomicLong(Long.MAX_VALUE);

  public SharedBar(SortKey key, Type type) {
    this.key = key;
    this.type = type;
  }

  void lower(long to) {
    prefix.accumulateAndGet(to, Math::min);
  }

  @Override
  public boolean excludes(long rank) {
    return rank > prefix.get();
  }

  @Override
  public long rank(@Nullable ColumnStatistics rows) {
    Object best =
        rows == null || (key.nullsFirst() && rows.nulls() != 0)
            ? null
            : key.descending() ? rows.max() : rows.min();
    if (best != null && type.kind().isInteger() && type.maxWidth() <= 8) {
      return key.descending() ? ~Values.unbox(type, best) : Values.unbox(type, best);
    }
    // Statistics say nothing of NaN, which is the least FLOAT64.
    return best instanceof Double number && key.descending()
        ? ~Values.orderedBits(number)
        : Long.MIN_VALUE;
  }

  @Override
  public Selector newSelector(int column) {
    RowOrder order = new RowOrder(List.of(new SortKey(column, key.descending(), key.nullsFirst())));
    long[] prefixes = new long[Batch.CAPACITY];
    return new Selector() {
      @Override
      public int[] columns() {
        return new int[] {column};
      }

      @Override
      public int select(Batch batch, int[] passed) {
        int[] positions = batch.positions();
        order.prefixes(batch.columns(), positions, batch.count(), prefixes);
        long bar = prefix.get();
        int count = 0;
        for (int i = 0; i < batch.count(); i++) {
          if (prefixes[i] <= bar) {
            passed[count++] = positions[i];
          }
        }
        return count;
      }

      @Override
      public double cost() {
        return type.kind().isView() ? 6 : 1.5;
      }

      @Override
      public void close() {}
    };
  }
}
