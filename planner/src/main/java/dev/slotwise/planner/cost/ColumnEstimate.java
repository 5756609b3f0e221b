package dev.slotwise.planner.cost;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.type.Type;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/**
 * What is expected of a column's values.
 *
 * @param domain how many values the column may have, given only the conditions on the column itself
 * @param distinct how many of those remain after all other conditions too
 * @param measured whether {@code domain} comes from a count, and is not just an upper bound
 * @param low the least value as a number, or NaN if unknown; likewise {@code high}
 * @param tableRows the rows of the table that the values are read from; 0 if they are computed
 */
public record ColumnEstimate(
    double domain,
    double distinct,
    boolean measured,
    double nullShare,
    double low,
    double high,
    double tableRows) {
  private static final double UNKNOWN_NULL_SHARE = 0.02;
  private static final double UNMATCHED_SHARE = 0.5;

  /** A column of which nothing is known but that it has at most so many values. */
  public static ColumnEstimate unknown(double values) {
    return about(values, Double.NaN, Double.NaN);
  }

  /** A computed column with at most so many values, most of them within a range. */
  static ColumnEstimate about(double values, double low, double high) {
    double most = Math.max(1, values);
    return new ColumnEstimate(most, most, false, UNKNOWN_NULL_SHARE, low, high, 0);
  }

  static ColumnEstimate of(Type type, ColumnStatistics statistics, double rows) {
    double low = number(statistics.min());
    double high = number(statistics.max());
    double most = Math.max(1, rows - Math.max(0, statistics.nulls()));
    double values = (high - low) / step(type) + 1;
    double bound = values >= 1 ? Math.min(most, values) : most;
    boolean measured = statistics.distinct() >= 0;
    double domain = Math.max(1, measured ? Math.min(bound, (double) statistics.distinct()) : bound);
    double nullShare =
        statistics.nulls() < 0
            ? UNKNOWN_NULL_SHARE
            : (double) statistics.nulls() / Math.max(1, rows);
    return new ColumnEstimate(
        domain, domain, measured, Math.min(1, nullShare), low, high, Math.max(1, rows));
  }

  /** The gap between neighbouring values of a type, as {@link #number} counts. */
  static double step(Type type) {
    return type.kind().isInteger() ? Math.pow(10, -type.scale()) : 0;
  }

  /** A boxed value's place on a line, or NaN if it has none. */
  static double number(@Nullable Object value) {
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number.doubleValue() : Double.NaN;
    }
    if (value instanceof Boolean truth) {
      return truth ? 1 : 0;
    }
    Type type =
        value instanceof LocalDate
            ? Type.DATE
            : value instanceof LocalTime
                ? Type.TIME
                : value instanceof LocalDateTime ? Type.DATETIME : Type.TIMESTAMP;
    return value instanceof Temporal ? (double) Values.unbox(type, value) : Double.NaN;
  }

  /** Whether the values are known to lie within the other column's range, give or take a little. */
  public boolean isWithin(ColumnEstimate other) {
    double slack = (other.high - other.low) / 10;
    return low >= other.low - slack && high <= other.high + slack;
  }

  /**
   * This key of a filtered table, as another column sees it that refers to only a small stretch of
   * it, as sales do to a calendar. If what passed the filter fits in that stretch, it is taken to
   * be there.
   */
  public ColumnEstimate referredToBy(ColumnEstimate other) {
    double stretch = other.high - other.low + 1;
    boolean clustered =
        2 * domain > tableRows
            && tableRows > 0
            && 4 * stretch < high - low
            && 4 * other.domain > stretch
            && other.tableRows > stretch;
    return clustered && distinct <= stretch && other.isWithin(this) ? within(stretch) : this;
  }

  /** On the side of an outer join that may find no match. */
  public ColumnEstimate optional() {
    return new ColumnEstimate(
        domain, distinct, measured, Math.max(nullShare, UNMATCHED_SHARE), low, high, tableRows);
  }

  /** After a condition on this column keeps a share of its values, within a range. */
  ColumnEstimate narrowed(double share, double newLow, double newHigh) {
    double left = Math.max(1, domain * share);
    return new ColumnEstimate(
        left,
        Math.min(left, Math.max(1, distinct * share)),
        measured,
        0,
        newLow,
        newHigh,
        tableRows);
  }

  /** After other conditions keep a share of the rows, at random. */
  public ColumnEstimate thinned(double rows, double share) {
    double kept =
        share >= 1
            ? distinct
            : distinct * -Math.expm1(Math.max(1, rows / distinct) * Math.log1p(-share));
    return limited(Math.min(kept, rows * share));
  }

  /** With at most so many distinct values. */
  public ColumnEstimate limited(double most) {
    return most >= distinct
        ? this
        : new ColumnEstimate(domain, Math.max(1, most), measured, nullShare, low, high, tableRows);
  }

  /** With a smaller domain. */
  public ColumnEstimate within(double values) {
    return values >= domain
        ? this
        : new ColumnEstimate(
            values,
            Math.max(1, Math.min(distinct, values)),
            measured,
            nullShare,
            low,
            high,
            tableRows);
  }

  /** The same values, where no filter can be passed down to the table. */
  public ColumnEstimate computed() {
    return new ColumnEstimate(domain, distinct, measured, nullShare, low, high, 0);
  }
}
