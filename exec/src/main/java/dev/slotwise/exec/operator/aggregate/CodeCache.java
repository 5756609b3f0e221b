package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds groups with no hashing when all keys are dictionary codes of a small combined range: the
 * codes index an array of the groups seen so far.
 */
final class CodeCache {
  private static final int MOST_COMBINATIONS = 1 << 15;
  private static final int[] NONE = new int[0];

  private final int[] keys;
  private final @Nullable Dictionary[] dictionaries;
  private int[] groupOf = NONE;
  private int[] combined = NONE;
  private int[] unknownPositions = NONE;
  private int[] unknownCodes = NONE;
  private int unknown;

  CodeCache(int[] keys) {
    this.keys = keys;
    this.dictionaries = new Dictionary[keys.length];
  }

  /** Whether this batch can be looked up; if so, gets ready for its dictionaries. */
  boolean suits(Batch batch) {
    long combinations = 1;
    boolean same = true;
    for (int i = 0; i < keys.length; i++) {
      Vector key = batch.column(keys[i]);
      if (key.form() != Vector.Form.DICTIONARY) {
        return false;
      }
      combinations *= key.dictionary().size() + 1L;
      if (combinations > MOST_COMBINATIONS) {
        return false;
      }
      same &= dictionaries[i] == key.dictionary();
    }
    if (!same) {
      Arrays.setAll(dictionaries, i -> batch.column(keys[i]).dictionary());
      if (groupOf.length < combinations) {
        groupOf = new int[(int) combinations];
      }
      Arrays.fill(groupOf, 0, (int) combinations, -1);
    }
    return true;
  }

  /** Fills {@code groups} if all are known, and otherwise returns one row for each that is not. */
  Batch lookUp(Batch batch, int[] groups) {
    if (combined == NONE) {
      combined = new int[Batch.CAPACITY];
      unknownPositions = new int[Batch.CAPACITY];
      unknownCodes = new int[Batch.CAPACITY];
    }
    int count = batch.count();
    int[] positions = batch.positions();
    Arrays.fill(combined, 0, count, 0);
    for (int key : keys) {
      combine(batch.column(key), positions, count);
    }
    unknown = 0;
    if (!translate(groups, count)) {
      for (int i = 0; i < count; i++) {
        if (groupOf[combined[i]] < 0) {
          groupOf[combined[i]] = 0;
          unknownCodes[unknown] = combined[i];
          unknownPositions[unknown++] = positions[i];
        }
      }
    }
    return batch.select(unknownPositions, unknown);
  }

  /**
   * Takes the groups of the rows that were unknown, and replaces them by those of the whole batch.
   */
  void learn(int[] groups, int count) {
    for (int i = 0; i < unknown; i++) {
      groupOf[unknownCodes[i]] = groups[i];
    }
    translate(groups, count);
  }

  private void combine(Vector key, int[] positions, int count) {
    int[] codes = combined;
    int radix = key.dictionary().size() + 1;
    long address = key.values();
    if (key.width() == 1 && !key.mayHaveNulls()) {
      for (int i = 0; i < count; i++) {
        codes[i] = codes[i] * radix + (OffHeap.getByte(address + positions[i]) & 0xFF);
      }
    } else {
      for (int i = 0; i < count; i++) {
        codes[i] =
            codes[i] * radix + (key.isNull(positions[i]) ? radix - 1 : key.code(positions[i]));
      }
    }
  }

  private boolean translate(int[] groups, int count) {
    int[] codes = combined;
    int[] known = groupOf;
    int signs = 0;
    for (int i = 0; i < count; i++) {
      int group = known[codes[i]];
      groups[i] = group;
      signs |= group;
    }
    return signs >= 0;
  }

  void forget() {
    Arrays.fill(dictionaries, null);
  }
}
