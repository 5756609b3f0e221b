package dev.slotwise.exec.operator.aggregate;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Integers;
import dev.slotwise.exec.batch.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks up only the first of consecutive rows with the same integer keys, where that saves half.
 */
final class Runs implements Shortcut {
  private static final int FEWEST_ROWS = 256;

  private final int[] keys;
  private final Backoff backoff = new Backoff();
  private long[] values = new long[0];

  /** For each row, whether it starts a run; and then the number of its run. */
  private int[] runOf = new int[0];

  private int[] firsts = new int[0];

  Runs(int[] keys) {
    this.keys = keys;
  }

  @Override
  public @Nullable Batch lookUp(Batch batch, int[] groups) {
    int count = batch.count();
    if (count < FEWEST_ROWS || !suits(batch) || backoff.rests()) {
      return null;
    }
    if (values.length == 0) {
      values = new long[Batch.CAPACITY];
      runOf = new int[Batch.CAPACITY];
      firsts = new int[Batch.CAPACITY];
    }
    Arrays.fill(runOf, 0, count, 0);
    runOf[0] = 1;
    for (int key : keys) {
      Integers.read(batch.column(key), batch.positions(), count, values);
      markChanges(values, count, runOf);
    }
    int runs = number(batch.positions(), count, runOf, firsts);
    if (2 * runs > count) {
      backoff.failed();
      return null;
    }
    return batch.select(firsts, runs);
  }

  private boolean suits(Batch batch) {
    for (int column : keys) {
      Vector key = batch.column(column);
      if (key.form() != Vector.Form.FLAT
          || !key.type().kind().isInteger()
          || key.width() > 8
          || key.mayHaveNulls()) {
        return false;
      }
    }
    return true;
  }

  private static void markChanges(long[] values, int count, int[] starts) {
    for (int i = 1; i < count; i++) {
      long change = values[i] ^ values[i - 1];
      starts[i] |= (int) ((change | -change) >>> 63);
    }
  }

  private static int number(int[] positions, int count, int[] runOf, int[] firsts) {
    int runs = 0;
    for (int i = 0; i < count; i++) {
      firsts[runs] = positions[i];
      runs += runOf[i];
      runOf[i] = runs - 1;
    }
    return runs;
  }

  @Override
  public void learn(int[] groups, int count) {
    // From the end, since no row's run has a higher number than the row.
    for (int i = count - 1; i > 0; i--) {
      groups[i] = groups[runOf[i]];
    }
  }
}
