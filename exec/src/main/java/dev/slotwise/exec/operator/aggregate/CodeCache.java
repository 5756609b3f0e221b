package dev.slotwise.exec.operator.aggregate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Origin;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups with no hashing when the keys, each as a {@link KeyDigit}, make a small number: it
 * indexes an array of the groups seen so far. Strings that a join took from one row count as one
 * key, however many they are.
 */
final class CodeCache implements Shortcut, AutoCloseable {
  private static final int MOST_COMBINATIONS = 1 << 20;

  /** Clearing this many entries costs about as much as hashing one row. */
  private static final int ENTRIES_PER_ROW = 32;

  /** Ranges take a few batches to settle. Keys that go on moving after that seldom come back. */
  private static final int FREE_CLEARINGS = 4;

  private static final int[] NONE = new int[0];

  private final int[] keys;
  private final KeyDigit[] digits;
  private final long mostCombinations;
  private final Backoff backoff = new Backoff();

  /** Each combination's group plus one, or 0. */
  private final Buffer groupOf;

  private int[] combined = NONE;
  private int[] unknownPositions = NONE;
  private int[] unknownCodes = NONE;
  private long[] integers = new long[0];
  private int unknown;
  private boolean valid;
  private long rowsSinceClearing;

  private long missesSinceClearing;
  private int clearings;

  CodeCache(int[] keys, long budget, MemoryAccount account) {
    this.keys = keys;
    this.digits = new KeyDigit[keys.length];
    Arrays.setAll(digits, key -> new KeyDigit());
    this.mostCombinations = Math.min(MOST_COMBINATIONS, budget / Integer.BYTES);
    this.groupOf = new Buffer(account);
  }

  @Override
  public @Nullable Batch lookUp(Batch batch, int[] groups) {
    int count = batch.count();
    rowsSinceClearing += count;
    if (backoff.rests()) {
      return null;
    }
    long combinations = mayCombine(batch) ? OutOfLine.get(() -> combine(batch)) : 0;
    if (combinations == 0) {
      return null;
    }
    if (!valid) {
      if (combinations > ENTRIES_PER_ROW * rowsSinceClearing) {
        return null;
      }
      boolean useless = ++clearings > FREE_CLEARINGS && 8 * missesSinceClearing > rowsSinceClearing;
      if (useless) {
        rest();
        return null;
      }
      missesSinceClearing = 0;
      OffHeap.fill(groupOf.reserve(4 * combinations), 4 * combinations, (byte) 0);
      rowsSinceClearing = 0;
      valid = true;
    }
    unknown = 0;
    if (!translate(groups, count)) {
      int[] positions = batch.positions();
      for (int i = 0; i < count; i++) {
        long entry = groupOf.address() + 4L * combined[i];
        if (groups[i] < 0 && OffHeap.getInt(entry) == 0) {
          OffHeap.putInt(entry, -1);
          unknownCodes[unknown] = combined[i];
          unknownPositions[unknown++] = positions[i];
        }
      }
    }
    missesSinceClearing += unknown;
    return batch.select(unknownPositions, unknown);
  }

  @Override
  public void learn(int[] groups, int count) {
    for (int i = 0; i < unknown; i++) {
      OffHeap.putInt(groupOf.address() + 4L * unknownCodes[i], groups[i] + 1);
    }
    translate(groups, count);
  }

  private boolean mayCombine(Batch batch) {
    for (int column : keys) {
      Vector key = batch.column(column);
      boolean integer =
          key.form() == Vector.Form.FLAT && key.type().kind().isInteger() && key.width() <= 8;
      if (!integer && key.form() != Vector.Form.DICTIONARY && key.origin() == null) {
        return false;
      }
    }
    return true;
  }

  /** Numbers each row, and returns how many numbers there are, or 0 if too many. */
  private long combine(Batch batch) {
    int count = batch.count();
    if (combined.length < count) {
      int capacity = count < Batch.CAPACITY / 16 ? Batch.CAPACITY / 16 : Batch.CAPACITY;
      combined = new int[capacity];
      unknownPositions = new int[capacity];
      unknownCodes = new int[capacity];
      integers = new long[capacity];
    }
    Arrays.fill(combined, 0, count, 0);
    long combinations = 1;
    for (int key = 0; key < keys.length; key++) {
      if (followsFromAnother(batch, key)) {
        valid &= digits[key].number(this, 1, false);
        continue;
      }
      long radix = append(batch, batch.column(keys[key]), digits[key]);
      if (radix > mostCombinations / combinations) {
        rest();
        return 0;
      }
      combinations *= radix;
    }
    return combinations;
  }

  /** Whether another key's digit stands for the row that this one came from. */
  @SuppressWarnings("ReferenceEquality") // Vectors that have one origin share the object.
  private boolean followsFromAnother(Batch batch, int key) {
    Vector own = batch.column(keys[key]);
    for (int other = 0; own.origin() != null && other < keys.length; other++) {
      Vector vector = batch.column(keys[other]);
      if (vector.origin() == own.origin()
          && usesOrigin(vector)
          && (other < key || !usesOrigin(own))) {
        return true;
      }
    }
    return false;
  }

  /** An integer's own range is mostly the smaller. */
  private static boolean usesOrigin(Vector key) {
    return key.origin() != null && !(key.type().kind().isInteger() && key.valueWidth() <= 8);
  }

  /** Adds one key's digits to the rows' numbers, and returns its radix. */
  private long append(Batch batch, Vector key, KeyDigit digit) {
    int[] positions = batch.positions();
    int count = batch.count();
    if (usesOrigin(key)) {
      Origin origin = requireNonNull(key.origin());
      valid &= digit.number(origin.table(), origin.rows(), false);
      digit.append(origin.numbers(), positions, count, combined);
      return digit.radix();
    }
    if (key.mayHaveNulls()) {
      System.arraycopy(combined, 0, unknownCodes, 0, count);
    }
    if (key.form() == Vector.Form.DICTIONARY) {
      valid &= digit.number(key.dictionary(), key.dictionary().size(), key.mayHaveNulls());
      digit.append(key, positions, count, combined);
    } else {
      Integers.read(key, positions, count, integers);
      valid &= cover(digit, key, positions, count);
      digit.append(integers, count, combined);
    }
    if (key.mayHaveNulls()) {
      digit.appendNulls(key.validity(), positions, count, unknownCodes, combined);
    }
    return digit.radix();
  }

  private boolean cover(KeyDigit digit, Vector key, int[] positions, int count) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    long validity = key.validity();
    for (int i = 0; i < count; i++) {
      long value = integers[i];
      if ((value < min || value > max)
          && (validity == 0 || Validity.isValid(validity, positions[i]))) {
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
    return digit.cover(min, max, key.mayHaveNulls());
  }

  private void rest() {
    backoff.failed();
    missesSinceClearing = 0;
    valid = false;
    for (KeyDigit digit : digits) {
      digit.forget();
    }
  }

  private boolean translate(int[] groups, int count) {
    int[] codes = combined;
    long known = groupOf.address();
    int signs = 0;
    for (int i = 0; i < count; i++) {
      int group = OffHeap.getInt(known + 4L * codes[i]) - 1;
      groups[i] = group;
      signs |= group;
    }
    return signs >= 0;
  }

  /** Says that the groups' numbers no longer hold. */
  void forget() {
    valid = false;
  }

  @Override
  public void close() {
    forget();
    groupOf.close();
  }
}
