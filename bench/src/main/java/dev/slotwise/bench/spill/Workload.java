package dev.slotwise.bench.spill;

import dev.slotwise.Cursor;
import java.math.BigInteger;
import java.util.List;

/**
 * Queries over the numbers 1 to n, whose right answers follow from n. The scrambled key is a
 * permutation modulo a prime, so it is as distinct as x and in no useful order.
 */
enum Workload {
  AGGREGATION(
      24,
      """
      SELECT count(*), sum(lo), sum(hi)
      FROM (SELECT min(x) AS lo, max(x) AS hi FROM {series} GROUP BY {key}) g"""),
  JOIN(
      16,
      """
      SELECT count(*), sum(a.x), sum(CASE WHEN a.x = b.x THEN b.x ELSE 0 END)
      FROM (SELECT {key} AS k, x FROM {series}) a JOIN (SELECT {key} AS k, x FROM {series}) b ON a.k = b.k"""),
  SORT(16, "SELECT {key} AS k, x FROM {series} ORDER BY k"),
  ALL_GROUPS(24, "SELECT min(x), max(x), x FROM {series} GROUP BY x"),
  ALL_SCRAMBLED_GROUPS(
      24, "SELECT min(k), max(k), k FROM (SELECT {key} AS k FROM {series}) s GROUP BY k");

  static final long PRIME = 2147483647;
  private static final long MULTIPLIER = 48271;
  private static final long INVERSE =
      BigInteger.valueOf(MULTIPLIER).modInverse(BigInteger.valueOf(PRIME)).longValueExact();

  private final int stateBytesPerRow;
  private final String template;

  Workload(int stateBytesPerRow, String template) {
    this.stateBytesPerRow = stateBytesPerRow;
    this.template = template;
  }

  /** What the operator must remember, at 8 bytes a value and with no table around it. */
  long stateBytes(long n) {
    return n * stateBytesPerRow;
  }

  String sql(long n) {
    return template
        .replace("{series}", "generate_series(1, " + n + ") r(x)")
        .replace("{key}", "MOD(x * " + MULTIPLIER + ", " + PRIME + ")");
  }

  /** The one row of {@link #AGGREGATION} and {@link #JOIN}. */
  static List<Long> totals(long n) {
    return List.of(n, n * (n + 1) / 2, n * (n + 1) / 2);
  }

  /** Reads all rows, and returns whether they are right. */
  boolean check(Cursor rows, long n) {
    return switch (this) {
      case AGGREGATION, JOIN ->
          rows.next()
              && totals(n).equals(List.of(rows.getLong(0), rows.getLong(1), rows.getLong(2)))
              && !rows.next();
      case SORT -> checkSorted(rows, n);
      case ALL_GROUPS, ALL_SCRAMBLED_GROUPS -> checkGroups(rows, n);
    };
  }

  private static boolean checkSorted(Cursor rows, long n) {
    long count = 0;
    for (long previous = 0; rows.next(); count++) {
      long key = rows.getLong(0);
      long x = rows.getLong(1);
      if (key <= previous || x < 1 || x > n || key != x * MULTIPLIER % PRIME) {
        return false;
      }
      previous = key;
    }
    return count == n;
  }

  /** The keys must stand for 1 to n, by their count, their sum and the sum of their squares. */
  private boolean checkGroups(Cursor rows, long n) {
    long count = 0;
    long sum = 0;
    long squares = 0;
    for (; rows.next(); count++) {
      long key = rows.getLong(2);
      long x = this == ALL_GROUPS ? key : key * INVERSE % PRIME;
      if (rows.getLong(0) != key || rows.getLong(1) != key || x < 1 || x > n) {
        return false;
      }
      sum += x;
      squares += x * x;
    }
    long triangle = n * (n + 1) / 2;
    BigInteger pyramid =
        BigInteger.valueOf(triangle)
            .multiply(BigInteger.valueOf(2 * n + 1))
            .divide(BigInteger.valueOf(3));
    return count == n && sum == triangle && squares == pyramid.longValue();
  }
}
