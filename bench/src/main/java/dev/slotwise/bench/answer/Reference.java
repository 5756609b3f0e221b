package dev.slotwise.bench.answer;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a query may return. It holds the oracle's rows well past the LIMIT, so that any choice among
 * tied rows passes: each row must be a different one of the oracle's, and have the sort key that
 * the oracle has in that place.
 */
public final class Reference {
  private static final double RELATIVE_ERROR = 1e-11;

  /** A decimal with this many places may be a rounded quotient. */
  private static final int QUOTIENT_SCALE = 6;

  private final Answer all;
  private final long limit;
  private final List<Integer> order;

  private final int magnification;

  private Reference(Answer all, long limit, List<Integer> order, int magnification) {
    this.magnification = magnification;
    this.all = all;
    this.limit = limit;
    this.order = order;
  }

  public static Reference of(Query query, Connection oracle) throws SQLException {
    Answer all = query.withTies().run(oracle);
    return new Reference(all, query.limit(), query.orderColumns(all.labels()), 1);
  }

  /** For a query that may multiply a rounded quotient by up to so much. */
  public Reference magnifying(int factor) {
    return new Reference(all, limit, order, factor);
  }

  /** Says how an answer is wrong, or returns null if it is right. */
  public @Nullable String difference(Answer actual) {
    long rows = Math.min(limit, all.rows().size());
    if (actual.labels().size() != all.labels().size() || actual.rows().size() != rows) {
      return "%d rows of %d columns, but DuckDB has %d of %d"
          .formatted(actual.rows().size(), actual.labels().size(), rows, all.labels().size());
    }
    List<Integer> columns = IntStream.range(0, all.labels().size()).boxed().toList();
    List<Integer> exact =
        columns.stream().filter(i -> isExact(all, i) && isExact(actual, i)).toList();
    Map<List<Object>, List<List<@Nullable Object>>> unmatched = new HashMap<>();
    for (List<@Nullable Object> row : all.rows()) {
      unmatched.computeIfAbsent(fingerprint(row, exact), unused -> new ArrayList<>()).add(row);
    }
    for (int i = 0; i < rows; i++) {
      List<@Nullable Object> row = actual.rows().get(i);
      List<List<@Nullable Object>> candidates =
          unmatched.getOrDefault(fingerprint(row, exact), List.of());
      if (!agree(row, all.rows().get(i), order) || !removeMatch(candidates, row, columns)) {
        return "row %d is %s, but DuckDB has %s".formatted(i + 1, row, all.rows().get(i));
      }
    }
    return null;
  }

  private static boolean isExact(Answer answer, int column) {
    return answer.rows().stream().noneMatch(row -> isFloating(row.get(column)));
  }

  private static boolean isFloating(@Nullable Object value) {
    return value instanceof Double || value instanceof Float;
  }

  private static List<Object> fingerprint(List<@Nullable Object> row, List<Integer> columns) {
    return columns.stream().map(column -> canonical(row.get(column))).toList();
  }

  /** One form for values that the two drivers box differently. */
  private static Object canonical(@Nullable Object value) {
    if (value instanceof Number) {
      return new BigDecimal(value.toString()).stripTrailingZeros();
    }
    if (value instanceof Date date) {
      return date.toLocalDate();
    }
    return value == null ? Optional.empty() : value;
  }

  private boolean removeMatch(
      List<List<@Nullable Object>> candidates, List<@Nullable Object> row, List<Integer> columns) {
    for (int i = 0; i < candidates.size(); i++) {
      if (agree(row, candidates.get(i), columns)) {
        candidates.remove(i);
        return true;
      }
    }
    return false;
  }

  private boolean agree(
      List<@Nullable Object> left, List<@Nullable Object> right, List<Integer> columns) {
    return columns.stream().allMatch(column -> agree(left.get(column), right.get(column)));
  }

  private boolean agree(@Nullable Object left, @Nullable Object right) {
    if (!isFloating(left) && !isFloating(right)) {
      return canonical(left).equals(canonical(right));
    }
    if (!(left instanceof Number first && right instanceof Number second)) {
      return false;
    }
    double a = first.doubleValue();
    double b = second.doubleValue();
    double allowed =
        RELATIVE_ERROR * Math.min(Math.abs(a), Math.abs(b)) + rounding(first) + rounding(second);
    return Double.compare(a, b) == 0 || Math.abs(a - b) <= allowed;
  }

  private double rounding(Number value) {
    return value instanceof BigDecimal decimal && decimal.scale() >= QUOTIENT_SCALE
        ? magnification * decimal.ulp().doubleValue() / 2
        : 0;
  }
}
