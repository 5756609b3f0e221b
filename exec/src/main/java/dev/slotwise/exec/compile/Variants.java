package dev.slotwise.exec.compile;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.jit.OutOfLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Keeps what has been generated for each combination of forms that some columns have come in. */
final class Variants<T> {
  private static final int MOST_KEPT = 16;

  private final int[] columns;
  private final int[] signature;
  private final List<int[]> signatures = new ArrayList<>();
  private final List<T> variants = new ArrayList<>();
  private final Function<Batch, T> generator;

  Variants(int[] columns, Function<Batch, T> generator) {
    this.columns = columns;
    this.signature = new int[columns.length + 1];
    this.generator = generator;
  }

  T get(Batch batch) {
    return OutOfLine.get(() -> find(batch));
  }

  private T find(Batch batch) {
    for (int i = 0; i < columns.length; i++) {
      Vector vector = batch.column(columns[i]);
      signature[i] =
          vector.valueWidth() << 16
              | vector.width() << 8
              | (vector.mayHaveNulls() ? 8 : 0)
              | (vector.form() == Vector.Form.CONSTANT ? 4 : 0)
              | (vector.form() == Vector.Form.DICTIONARY ? 2 : 0)
              | (DictionaryLifting.suits(vector) ? 1 : 0);
    }
    signature[columns.length] = batch.selection() == null ? 1 : 0;
    for (int i = signatures.size() - 1; i >= 0; i--) {
      if (Arrays.equals(signatures.get(i), signature)) {
        return variants.get(i);
      }
    }
    if (variants.size() == MOST_KEPT) {
      signatures.remove(0);
      variants.remove(0);
    }
    T variant = generator.apply(batch);
    signatures.add(signature.clone());
    variants.add(variant);
    return variant;
  }

  void clear() {
    signatures.clear();
    variants.clear();
  }
}
