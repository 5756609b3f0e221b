package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.function.FunctionContext;

/** A kernel with one worker's arguments for it. */
final class Loop {
  private static final int[] NO_INTS = new int[0];
  private static final long[] NO_WORDS = new long[0];

  private final Kernel kernel;
  private final long[] longs;
  private final Object[] objects;
  private final FunctionContext context;

  /** Pairs of a column and the first of the three arguments that hold its addresses. */
  private final int[] bindings;

  Loop(Kernel kernel, long[] longs, Object[] objects, FunctionContext context, int[] bindings) {
    this.kernel = kernel;
    this.longs = longs;
    this.objects = objects;
    this.context = context;
    this.bindings = bindings;
  }

  /** Sets one of the arguments that the source reserved for its caller. */
  Loop set(int argument, long value) {
    longs[argument] = value;
    return this;
  }

  int run(Batch batch) {
    return run(batch, NO_INTS, NO_WORDS);
  }

  int run(Batch batch, int[] ints) {
    return run(batch, ints, NO_WORDS);
  }

  int run(Batch batch, long[] words) {
    return run(batch, NO_INTS, words);
  }

  int run(Batch batch, int[] ints, long[] words) {
    for (int i = 0; i < bindings.length; i += 2) {
      Vector vector = batch.column(bindings[i]);
      int first = bindings[i + 1];
      longs[first] = vector.values();
      longs[first + 1] = vector.validity();
      longs[first + 2] =
          vector.form() == Vector.Form.DICTIONARY ? vector.dictionary().entries().values() : 0;
    }
    return kernel.run(longs, objects, context, batch.positions(), batch.count(), ints, words);
  }
}
