package dev.slotwise.exec.format.file;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Combines the statistics of portions into those of the whole column. */
public final class Portions {
  private Portions() {}

  /** With {@code representative}, portions whose distinct values are counted stand for all. */
  public static ColumnStatistics combine(
      Type type, List<Portion> portions, boolean representative) {
    long nulls = 0;
    long bytes = 0;
    for (Portion portion : portions) {
      nulls = nulls < 0 || portion.known().nulls() < 0 ? -1 : nulls + portion.known().nulls();
      bytes += portion.known().bytes();
    }
    List<Portion> filled = portions.stream().filter(portion -> !portion.isAllNull()).toList();
    List<Portion> counted =
        filled.stream().filter(portion -> portion.known().distinct() > 0).toList();
    Object min = extreme(filled, ColumnStatistics::min, -1);
    Object max = extreme(filled, ColumnStatistics::max, 1);
    long distinct =
        representative && !counted.isEmpty()
            ? distinct(type, filled, counted, span(type, min, max))
            : -1;
    return new ColumnStatistics(min, max, nulls, distinct, bytes);
  }

  private static @Nullable Object extreme(
      List<Portion> portions, Function<ColumnStatistics, @Nullable Object> side, int sign) {
    Object extreme = null;
    for (Portion portion : portions) {
      Object bound = side.apply(portion.known());
      if (bound == null) {
        return null;
      } else if (extreme == null || Integer.signum(Values.compare(bound, extreme)) == sign) {
        extreme = bound;
      }
    }
    return extreme;
  }

  /**
   * Portions that cover the same range are taken to draw from the same values, and portions side by
   * side from different ones. The estimate lies between the largest count and the sum of all.
   */
  private static long distinct(Type type, List<Portion> all, List<Portion> counted, double span) {
    double largest = counted.stream().mapToLong(c -> c.known().distinct()).max().orElseThrow();
    double mean = counted.stream().mapToLong(c -> c.known().distinct()).average().orElseThrow();
    double sum = mean * all.size();
    double estimate = sum;
    if (!ascend(all)) {
      double meanSpan =
          all.stream()
              .mapToDouble(portion -> span(type, portion.known().min(), portion.known().max()))
              .average()
              .orElseThrow();
      double sideBySide = Double.isFinite(span / meanSpan) ? span / meanSpan : 1;
      double drawnFrom =
          counted.stream().mapToDouble(c -> population(c, sum)).average().orElseThrow();
      estimate = Math.min(sum, drawnFrom * sideBySide);
    }
    if (type.kind().isInteger() && Double.isFinite(span)) {
      estimate = Math.min(estimate, span);
    }
    return Math.round(Math.max(largest, estimate));
  }

  /** Whether each portion lies above the one before, sharing at most its first value with it. */
  private static boolean ascend(List<Portion> portions) {
    for (int i = 1; i < portions.size(); i++) {
      Object before = portions.get(i - 1).known().max();
      Object min = portions.get(i).known().min();
      Object max = portions.get(i).known().max();
      if (before == null || min == null || max == null) {
        return false;
      } else if (Values.compare(before, min) > 0 || Values.compare(before, max) == 0) {
        return false;
      }
    }
    return true;
  }

  /** How many equally likely values, up to {@code most}, would show as many as a portion has. */
  private static double population(Portion counted, double most) {
    double draws = (double) (counted.rows() - Math.max(0, counted.known().nulls()));
    double distinct = (double) counted.known().distinct();
    double low = distinct;
    double high = Math.max(low, most);
    for (int i = 0; i < 40 && high - low > 0.25; i++) {
      double middle = (low + high) / 2;
      if (-middle * Math.expm1(-draws / middle) < distinct) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The width of a range, in possible values for an integer kind; NaN if it has none. */
  private static double span(Type type, @Nullable Object min, @Nullable Object max) {
    if (min == null || max == null || type.kind().isView()) {
      return Double.NaN;
    } else if (min instanceof Double low) {
      return (Double) max - low;
    } else if (min instanceof BigDecimal low) {
      return ((BigDecimal) max).subtract(low).unscaledValue().doubleValue() + 1;
    }
    return (double) Values.unbox(type, max) - (double) Values.unbox(type, min) + 1;
  }
}
