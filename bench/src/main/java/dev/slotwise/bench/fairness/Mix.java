package dev.slotwise.bench.fairness;

import dev.slotwise.bench.answer.Query;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The queries, the same for both engines, over the TPC-H files. */
record Mix(List<Query> heavy, Query longQuery, Query shortQuery) implements Serializable {
  static final int COPIES = 5;

  /** The short query reads a table in memory, as a dashboard's would. */
  static final String SETUP =
      "CREATE TABLE balances AS SELECT s_nationkey, s_acctbal FROM supplier";

  static Mix at(double scale) {
    return new Mix(
        List.of(
            query(
                "scan",
                """
                SELECT l_shipmode, COUNT(*), SUM(l_extendedprice * (1 - l_discount)) FROM lineitem
                WHERE l_comment LIKE '%ly%' GROUP BY l_shipmode"""),
            query(
                "join",
                """
                SELECT o_orderpriority, SUM(l_quantity), MAX(o_totalprice)
                FROM lineitem JOIN orders ON l_orderkey = o_orderkey GROUP BY o_orderpriority"""),
            query(
                "sort",
                "SELECT o_orderkey, o_comment FROM orders ORDER BY o_totalprice, o_orderkey LIMIT 3 OFFSET %d"
                    .formatted((long) (1_400_000 * scale))),
            query(
                "groups",
                """
                SELECT COUNT(*), MIN(least_x), MAX(most_x) FROM (
                  SELECT MIN(x) AS least_x, MAX(x) AS most_x FROM generate_series(1, %d) r(x)
                  GROUP BY MOD(x * 48271, 2147483647)) g"""
                    .formatted((long) (6_000_000 * scale)))),
        query(
            "long",
            """
            SELECT n_name, EXTRACT(YEAR FROM o_orderdate), SUM(l_extendedprice * (1 - l_discount))
            FROM lineitem JOIN orders ON l_orderkey = o_orderkey
              JOIN supplier ON l_suppkey = s_suppkey JOIN nation ON s_nationkey = n_nationkey
            WHERE o_orderpriority = '1-URGENT' AND l_comment NOT LIKE '%unusual%' GROUP BY 1, 2"""),
        query("short", "SELECT s_nationkey, SUM(s_acctbal) FROM balances GROUP BY s_nationkey"));
  }

  /** Piles up groups until it is cancelled. */
  static final String ENDLESS =
      "SELECT COUNT(*) FROM (SELECT MIN(x) FROM generate_series(1, 1000000000000) r(x) GROUP BY MOD(x * 48271, 2147483647)) g";

  /** Five of each heavy query, the kinds in turn. */
  List<Query> crowd() {
    return Collections.nCopies(COPIES, heavy).stream().flatMap(List::stream).toList();
  }

  List<Query> all() {
    List<Query> all = new ArrayList<>(heavy);
    all.addAll(List.of(longQuery, shortQuery));
    return all;
  }

  private static Query query(String name, String sql) {
    return new Query(name, List.of(), sql);
  }
}
