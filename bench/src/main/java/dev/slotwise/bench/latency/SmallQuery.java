package dev.slotwise.bench.latency;

import java.io.Serializable;
import java.util.List;

/** A query with one parameter, whose rows are in a known order. */
record SmallQuery(String name, String sql) implements Serializable {
  static final int ORDERS = 10_000;

  static final List<String> TABLES =
      List.of(
          """
          CREATE TABLE customers AS
          SELECT x AS id, 'customer ' || CAST(x AS VARCHAR) AS name,
            'region ' || CAST(x % 5 AS VARCHAR) AS region
          FROM generate_series(0, 999) r(x)""",
          """
          CREATE TABLE orders AS
          SELECT (x * 7919) % 10000 AS id, (x * 31) % 1000 AS customer,
            'status ' || CAST(x % 8 AS VARCHAR) AS status,
            CAST(((x * 97) % 50000) * 0.01 AS DECIMAL(9, 2)) AS total
          FROM generate_series(0, 9999) r(x)""");

  static final List<SmallQuery> ALL =
      List.of(
          new SmallQuery("point", "SELECT id, status, total FROM orders WHERE id = ?"),
          new SmallQuery(
              "group",
              "SELECT status, COUNT(*) AS n, SUM(total) AS total FROM orders WHERE id >= ? GROUP BY status ORDER BY status"),
          new SmallQuery(
              "join",
              """
              SELECT c.region, COUNT(*) AS n, SUM(o.total) AS total
              FROM orders o JOIN customers c ON o.customer = c.id
              WHERE o.id >= ? GROUP BY c.region ORDER BY c.region"""));

  /** The value of a run. No two of the first {@link #ORDERS} runs share one. */
  static int value(int run) {
    return (int) (run * 3571L % ORDERS);
  }

  String withLiteral(int value) {
    return sql.replace("?", Integer.toString(value));
  }
}
