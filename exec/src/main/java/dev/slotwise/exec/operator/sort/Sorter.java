package dev.slotwise.exec.operator.sort;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.SortKey;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Orders the rows of flat vectors in memory, in steps. Each key is a series of 64-bit words. Rows
 * are radix-sorted by one word, and only those that tie have their next word loaded.
 */
public final class Sorter implements AutoCloseable {
  /** A word and a row number, and the same again to scatter into. */
  public static final int BYTES_PER_ROW = 24;

  private static final int SMALL = 24;
  private static final int MOST_DIGIT_BITS = 11;
  private static final int ROWS_PER_STEP = 1 << 15;

  /** The number of the word that says whether a value is NULL. */
  private static final int NULL_WORD = -1;

  private final List<SortKey> keys;
  private final Buffer memory;
  private final int[] counts = new int[(1 << MOST_DIGIT_BITS) + 1];
  private final Deque<Span> spans = new ArrayDeque<>();
  private Vector[] columns = new Vector[0];
  private long words;
  private long rows;
  private long spareWords;
  private long spareRows;

  /** Rows that tie on everything before word {@code word} of key {@code key}. */
  private record Span(int from, int to, int key, int word, boolean loaded) {}

  public Sorter(List<SortKey> keys, MemoryAccount account) {
    this.keys = keys;
    this.memory = new Buffer(account);
  }

  public void start(Vector[] vectors, int count) {
    columns = vectors;
    words = memory.reserve((long) BYTES_PER_ROW * count);
    spareWords = words + 8L * count;
    rows = spareWords + 8L * count;
    spareRows = rows + 4L * count;
    for (int row = 0; row < count; row++) {
      OffHeap.putInt(rows + 4L * row, row);
    }
    spans.clear();
    pushKey(0, count, 0);
  }

  /** Copies part of the finished order: the numbers of the rows at {@code from} and after. */
  public void order(int from, int count, int[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = row(from + i);
    }
  }

  /** Does one step, and returns whether the rows are in order. */
  public boolean step() {
    for (int work = 0; work < ROWS_PER_STEP && !spans.isEmpty(); ) {
      Span span = spans.pop();
      work += span.to - span.from;
      if (!span.loaded) {
        load(span);
      }
      if (span.to - span.from <= SMALL) {
        insertionSort(span.from, span.to);
        pushTies(span, span.from, span.to);
      } else {
        distribute(span);
      }
    }
    return spans.isEmpty();
  }

  private long word(int index) {
    return OffHeap.getLong(words + 8L * index);
  }

  private int row(int index) {
    return OffHeap.getInt(rows + 4L * index);
  }

  private void pushKey(int from, int to, int key) {
    if (to - from > 1 && key < keys.size()) {
      spans.push(
          new Span(
              from,
              to,
              key,
              columns[keys.get(key).column()].mayHaveNulls() ? NULL_WORD : 0,
              false));
    }
  }

  private void load(Span span) {
    SortKey key = keys.get(span.key);
    Vector vector = columns[key.column()];
    long flip = (span.word == NULL_WORD ? key.nullsFirst() : key.descending()) ? -1 : 0;
    long values = vector.values();
    int width = vector.width();
    boolean plain = span.word == 0 && width <= 8 && vector.type().kind().isInteger();
    for (int i = span.from; i < span.to; i++) {
      long word =
          plain
              ? OffHeap.getInteger(values + (long) row(i) * width, width)
              : wordOf(vector, row(i), span.word);
      OffHeap.putLong(words + 8L * i, word ^ flip);
    }
  }

  private static long wordOf(Vector vector, int row, int word) {
    if (word == NULL_WORD) {
      return vector.isNull(row) ? 1 : 0;
    }
    long address = vector.address(row);
    return switch (vector.type().kind()) {
      case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT -> RowOrder.stringWord(address, 7 * word);
      case FLOAT64 -> Values.orderedBits(OffHeap.getDouble(address));
      default ->
          word == 0 ? OffHeap.getLong(address + 8) : OffHeap.getLong(address) ^ Long.MIN_VALUE;
    };
  }

  /** Queues each run of equal words for the next word, of the same key or of the next. */
  private void pushTies(Span span, int from, int to) {
    Vector vector = columns[keys.get(span.key).column()];
    boolean view = vector.type().kind().isView();
    if (span.key + 1 == keys.size() && span.word == 0 && vector.width() <= 8) {
      return;
    }
    for (int start = from, end = from + 1; start < to; start = end++) {
      while (end < to && word(end) == word(start)) {
        end++;
      }
      if (end - start == 1) {
        continue;
      }
      boolean more;
      if (span.word == NULL_WORD) {
        more = !vector.isNull(row(start));
      } else {
        more =
            view
                ? Views.length(vector.address(row(start))) > 7 * (span.word + 1)
                : vector.width() == 16 && span.word == 0;
      }
      if (more) {
        spans.push(new Span(start, end, span.key, span.word + 1, false));
      } else {
        pushKey(start, end, span.key + 1);
      }
    }
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long word = word(i);
      int row = row(i);
      int hole = i;
      for (; hole > from && word(hole - 1) > word; hole--) {
        OffHeap.putLong(words + 8L * hole, word(hole - 1));
        OffHeap.putInt(rows + 4L * hole, row(hole - 1));
      }
      OffHeap.putLong(words + 8L * hole, word);
      OffHeap.putInt(rows + 4L * hole, row);
    }
  }

  /** One radix pass, on the highest bits in which the span's words differ. */
  private void distribute(Span span) {
    long min = word(span.from);
    long max = min;
    boolean ordered = true;
    for (int i = span.from + 1; i < span.to; i++) {
      long word = word(i);
      ordered &= word >= max;
      min = Math.min(min, word);
      max = Math.max(max, word);
    }
    if (ordered) {
      pushTies(span, span.from, span.to);
      return;
    }
    int size = span.to - span.from;
    int bits = Math.min(MOST_DIGIT_BITS, 32 - Integer.numberOfLeadingZeros(size));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(max - min) - bits);
    int buckets = (int) ((max - min) >>> shift) + 1;
    scatter(span, min, shift, buckets);
    // Stretches of small buckets are finished together, since no row moves beyond its bucket.
    int stretch = span.from;
    int start = span.from;
    for (int bucket = 0; bucket < buckets; start = counts[bucket++]) {
      if (counts[bucket] - start > SMALL) {
        insertionSort(stretch, start);
        pushTies(span, stretch, start);
        spans.push(new Span(start, counts[bucket], span.key, span.word, true));
        stretch = counts[bucket];
      }
    }
    insertionSort(stretch, span.to);
    pushTies(span, stretch, span.to);
  }

  /** Leaves the end of each bucket in {@link #counts}. */
  private void scatter(Span span, long min, int shift, int buckets) {
    Arrays.fill(counts, 0, buckets + 1, 0);
    for (int i = span.from; i < span.to; i++) {
      counts[(int) ((word(i) - min) >>> shift) + 1]++;
    }
    counts[0] = span.from;
    for (int bucket = 1; bucket <= buckets; bucket++) {
      counts[bucket] += counts[bucket - 1];
    }
    for (int i = span.from; i < span.to; i++) {
      long word = word(i);
      int target = counts[(int) ((word - min) >>> shift)]++;
      OffHeap.putLong(spareWords + 8L * target, word);
      OffHeap.putInt(spareRows + 4L * target, row(i));
    }
    OffHeap.copy(spareWords + 8L * span.from, words + 8L * span.from, 8L * (span.to - span.from));
    OffHeap.copy(spareRows + 4L * span.from, rows + 4L * span.from, 4L * (span.to - span.from));
  }

  /** Releases the memory. The sorter can be started again. */
  @Override
  public void close() {
    memory.close();
  }
}
