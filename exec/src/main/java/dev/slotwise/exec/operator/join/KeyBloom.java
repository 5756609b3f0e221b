package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.IntegerSelector;
import dev.slotwise.exec.compile.Selector;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.KeyFilter;
import dev.slotwise.exec.operator.Task;
import java.util.List;

/** A Bloom filter of integer keys that are too sparse for a bitmap, with each key in one long. */
final class KeyBloom implements Structure, KeyFilter {
  private static final int KEYS_PER_WORD = 4;

  private final KeyColumn keys;
  private final long wordCount;
  private final Block words;

  KeyBloom(KeyColumn keys, MemoryAccount account) {
    this.keys = keys;
    this.wordCount = 2L * Integer.highestOneBit(Math.max(8, keys.rows() / KEYS_PER_WORD));
    this.words = account.allocate(8 * wordCount);
  }

  @Override
  public List<Task> tasks(int phase, int workers) {
    return phase == 0
        ? List.of(
            Task.inOrder(
                Task.fill(words.address(), words.address() + 8 * wordCount, (byte) 0),
                keys.sweep(0, keys.zones(), this::add)))
        : List.of();
  }

  private void add(long[] values, int[] rows, int count) {
    for (int i = 0; i < count; i++) {
      long hash = Hashing.mix(0, values[i]);
      long word = words.address() + IntegerSelector.bloomOffset(hash, wordCount - 1);
      OffHeap.putLong(word, OffHeap.getLong(word) | IntegerSelector.bloomBits(hash));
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
    return IntegerSelector.bloom(column, min(), max(), words.address(), wordCount - 1, environment);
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
