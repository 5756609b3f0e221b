package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.IntegerSelector;
import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.KeyFilter;
import dev.slotwise.exec.operator.Task;
import java.util.List;

/**
 * The exact set of some integer keys. Each long covers 32 values with its low half, and has the
 * number of smaller keys in its high half, so one load gives a key's rank.
 */
final class KeyBitmap implements Structure, KeyFilter {
  private final KeyColumn keys;
  private final long wordCount;
  private final Block words;
  private int distinct;

  KeyBitmap(KeyColumn keys, MemoryAccount account) {
    this.keys = keys;
    this.wordCount = bytes(keys) / 8;
    this.words = account.allocate(8 * wordCount);
  }

  static long bytes(KeyColumn keys) {
    return keys.min() > keys.max() ? 8 : 8 * (((keys.max() - keys.min()) >>> 5) + 1);
  }

  @Override
  public List<Task> tasks(int phase, int workers) {
    return switch (phase) {
      case 0 -> List.of(Task.zero(words, 8 * wordCount));
      case 1 -> List.of(keys.sweep(0, keys.rows(), this::add));
      case 2 -> List.of(Task.sweep(0, wordCount, 1 << 18, this::count));
      default -> List.of();
    };
  }

  private void add(long[] values, int[] rows, int count) {
    long base = words.address();
    long min = keys.min();
    for (int i = 0; i < count; i++) {
      long offset = values[i] - min;
      long word = base + (offset >>> 5 << 3);
      OffHeap.putInt(word, OffHeap.getInt(word) | 1 << (int) offset);
    }
  }

  private void count(long from, long to) {
    long base = words.address();
    int total = distinct;
    for (int i = (int) from; i < (int) to; i++) {
      OffHeap.putInt(base + 8L * i + 4, total);
      total += Integer.bitCount(OffHeap.getInt(base + 8L * i));
    }
    distinct = total;
  }

  int distinct() {
    return distinct;
  }

  /** Sets {@code ranks[i]} to the number of keys below {@code values[i]}, which is a key itself. */
  void rank(long[] values, int count, int[] ranks) {
    long base = words.address();
    long min = keys.min();
    for (int i = 0; i < count; i++) {
      long offset = values[i] - min;
      long word = OffHeap.getLong(base + (offset >>> 5 << 3));
      ranks[i] = (int) (word >>> 32) + Integer.bitCount((int) word & ((1 << (int) offset) - 1));
    }
  }

  @Override
  public long min() {
    return keys.min();
  }

  @Override
  public long max() {
    return keys.max();
  }

  @Override
  public Selector newSelector(int column, Environment environment) {
    boolean gapless = distinct > 0 && distinct - 1 == max() - min();
    return gapless
        ? IntegerSelector.range(column, min(), max(), environment)
        : IntegerSelector.bitmap(column, min(), max(), words.address(), environment);
  }

  @Override
  public long heldBytes() {
    return words.size();
  }

  @Override
  public void close() {
    words.close();
  }
}
