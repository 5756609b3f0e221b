package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Arithmetic on arrays of numbers as vectors. */
public final class VectorMath {
  private VectorMath() {}

  @SqlFunction(
      value = "EUCLIDEAN_DISTANCE(ARRAY<FLOAT64>, ARRAY<FLOAT64>) -> FLOAT64",
      doc = "The distance between two vectors of one length, which have no NULLs.",
      fails = true)
  public static double euclidean(long leftView, long rightView) {
    long left = Views.data(leftView);
    long right = Views.data(rightView);
    double sum = 0;
    for (int i = 0, count = dimensions(left, right); i < count; i++) {
      double difference = Nested.getDouble(left, i) - Nested.getDouble(right, i);
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  @SqlFunction(
      value = "COSINE_DISTANCE(ARRAY<FLOAT64>, ARRAY<FLOAT64>) -> FLOAT64",
      doc = "One less the cosine of the angle between two vectors, neither of which is zero.",
      fails = true)
  public static double cosine(long left, long right) {
    double lengths = Math.sqrt(dot(left, left)) * Math.sqrt(dot(right, right));
    if (lengths == 0) {
      throw Failures.badArgument("COSINE_DISTANCE cannot take a vector of zeros");
    }
    return 1 - dot(left, right) / lengths;
  }

  @SqlFunction(value = "$SPARSE_EUCLIDEAN_DISTANCE(ARRAY, ARRAY) -> FLOAT64", fails = true)
  public static double sparseEuclidean(FunctionContext context, long left, long right, Type type) {
    long[] dense = dense(context, left, right, type);
    return euclidean(dense[0], dense[1]);
  }

  @SqlFunction(value = "$SPARSE_COSINE_DISTANCE(ARRAY, ARRAY) -> FLOAT64", fails = true)
  public static double sparseCosine(FunctionContext context, long left, long right, Type type) {
    long[] dense = dense(context, left, right, type);
    return cosine(dense[0], dense[1]);
  }

  /** Two vectors over all the dimensions that either has. */
  private static long[] dense(FunctionContext context, long left, long right, Type type) {
    List<Map<Object, Double>> vectors = List.of(magnitudes(left, type), magnitudes(right, type));
    Set<Object> dimensions = new LinkedHashSet<>(vectors.get(0).keySet());
    dimensions.addAll(vectors.get(1).keySet());
    return vectors.stream()
        .mapToLong(
            vector -> {
              NestedBuilder array = context.builder().startArray(Type.FLOAT64);
              dimensions.forEach(dimension -> array.addDouble(vector.getOrDefault(dimension, 0.0)));
              return array.finish();
            })
        .toArray();
  }

  private static Map<Object, Double> magnitudes(long view, Type type) {
    Map<Object, Double> magnitudes = new LinkedHashMap<>();
    for (Object element : BoxedNested.items(type, new ByteString(Views.toBytes(view)))) {
      List<@Nullable Object> pair =
          element == null ? null : BoxedNested.items(type.element(), element);
      if (pair == null || pair.get(0) == null || !(pair.get(1) instanceof Double magnitude)) {
        throw Failures.badArgument("A vector cannot have a NULL element");
      }
      if (magnitudes.put(pair.get(0), magnitude) != null) {
        throw Failures.badArgument("A sparse vector has the dimension " + pair.get(0) + " twice");
      }
    }
    return magnitudes;
  }

  private static double dot(long leftView, long rightView) {
    long left = Views.data(leftView);
    long right = Views.data(rightView);
    double sum = 0;
    for (int i = 0, count = dimensions(left, right); i < count; i++) {
      sum += Nested.getDouble(left, i) * Nested.getDouble(right, i);
    }
    return sum;
  }

  private static int dimensions(long left, long right) {
    int count = Nested.count(left);
    if (count != Nested.count(right)) {
      throw Failures.badArgument(
          "The vectors have %d and %d elements".formatted(count, Nested.count(right)));
    }
    for (int i = 0; i < count; i++) {
      if (Nested.isNull(left, i) || Nested.isNull(right, i)) {
        throw Failures.badArgument("A vector cannot have a NULL element");
      }
    }
    return count;
  }
}
