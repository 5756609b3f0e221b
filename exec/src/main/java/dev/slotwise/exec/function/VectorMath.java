package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.nested.Nested;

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
