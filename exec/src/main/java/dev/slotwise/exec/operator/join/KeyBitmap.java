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
import java.util.stream.IntStream;

/**
 * The exact set of some integer keys. Each long covers 32 values with its low half, and has the
 * number of smaller keys in its high half, so one load gives a key's rank. Workers build it in
 * stripes of words.
 */
final class KeyBitmap implements Structure, KeyFilter {
  /** Stripes that all read every key gain nothing beyond this many. */
  private static final int MOST_OVERLAPPING = 8;

  private final KeyColumn keys;
  private final long wordCount;
  private final Block words;

  /** The keys in each stripe. */
  private int[] counts = new int[0];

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
    if (phase == 0) {
      counts = new int[stripesFor(workers)];
      return IntStream.range(0, counts.length).mapToObj(this::filling).toList();
    }
    return phase == 1
        ? IntStream.range(1, counts.length).mapToObj(this::ranking).toList()
        : List.of();
  }

  /** Where keys come roughly in order each stripe reads only its own, so many can even the load. */
  private int stripesFor(int workers) {
    if (workers == 1 || wordCount < 4L * workers) {
      return 1;
    }
    int many = 4 * workers;
    long read = 0;
    for (int stripe = 0; stripe < many; stripe++) {
      read += keys.zonesMeeting(low(stripe, many), high(stripe, many));
    }
    return read <= 3L * keys.zones() / 2 ? many : Math.min(workers, MOST_OVERLAPPING);
  }

  private long firstWord(int stripe, int stripes) {
    return wordCount * stripe / stripes;
  }

  private long low(int stripe, int stripes) {
    return min() + 32 * firstWord(stripe, stripes);
  }

  private long high(int stripe, int stripes) {
    return stripe == stripes - 1 ? max() : low(stripe + 1, stripes) - 1;
  }

  int stripes() {
    return counts.length;
  }

  /** A task that goes through the keys of a stripe. */
  Task sweep(int stripe, KeyColumn.Visitor visitor) {
    return keys.sweepValues(low(stripe, stripes()), high(stripe, stripes()), visitor);
  }

  private Task sweepWords(int stripe, Task.Span span) {
    return Task.sweep(
        firstWord(stripe, stripes()), firstWord(stripe + 1, stripes()), 1 << 17, span);
  }

  /** Sets a stripe's bits, and ranks its keys among themselves. */
  private Task filling(int stripe) {
    return Task.inOrder(
        sweepWords(
            stripe,
            (from, to) -> OffHeap.fill(words.address() + 8 * from, 8 * (to - from), (byte) 0)),
        sweep(stripe, this::add),
        sweepWords(
            stripe, (from, to) -> counts[stripe] = count((int) from, (int) to, counts[stripe])));
  }

  private Task ranking(int stripe) {
    int before = keysBefore(stripe);
    return sweepWords(stripe, (from, to) -> raiseRanks((int) from, (int) to, (long) before << 32));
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

  private int count(int from, int to, int before) {
    long base = words.address();
    int total = before;
    for (int i = from; i < to; i++) {
      OffHeap.putInt(base + 8L * i + 4, total);
      total += Integer.bitCount(OffHeap.getInt(base + 8L * i));
    }
    return total;
  }

  private void raiseRanks(int from, int to, long amount) {
    long base = words.address();
    for (int i = from; i < to; i++) {
      OffHeap.putLong(base + 8L * i, OffHeap.getLong(base + 8L * i) + amount);
    }
  }

  /** The rank of a stripe's first key. */
  int keysBefore(int stripe) {
    int total = 0;
    for (int i = 0; i < stripe; i++) {
      total += counts[i];
    }
    return total;
  }

  int distinct() {
    return keysBefore(stripes());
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
    boolean gapless = distinct() > 0 && distinct() - 1 == max() - min();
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
