package dev.slotwise.bench.micro;

import dev.slotwise.bench.tpc.TpcData.Mode;

/** Queries over TPC-H's data that each spend their time in one operator and return few rows. */
public enum MicroQuery {
  FILTER_NUMBERS(
      Mode.TABLES,
      "SELECT count(*) FROM lineitem WHERE l_quantity < 24 AND l_discount BETWEEN 0.02 AND 0.07"),
  FILTER_STRINGS(Mode.TABLES, "SELECT count(*) FROM lineitem WHERE l_comment LIKE '%final%'"),
  AGGREGATE_FEW_GROUPS(
      Mode.TABLES,
      "SELECT l_shipmode, sum(l_extendedprice), count(*) FROM lineitem GROUP BY l_shipmode"),
  AGGREGATE_MANY_GROUPS(
      Mode.TABLES,
      "SELECT max(q) FROM (SELECT sum(l_quantity) AS q FROM lineitem GROUP BY l_partkey, l_suppkey) g"),
  JOIN_SMALL_BUILD(
      Mode.TABLES, "SELECT sum(s_acctbal) FROM lineitem JOIN supplier ON l_suppkey = s_suppkey"),
  JOIN_LARGE_BUILD(
      Mode.TABLES,
      "SELECT sum(ps_availqty) FROM lineitem JOIN partsupp ON l_partkey = ps_partkey AND l_suppkey = ps_suppkey"),
  PARQUET_PLAIN(Mode.PARQUET, "SELECT sum(l_extendedprice) FROM lineitem"),
  PARQUET_DICTIONARY(Mode.PARQUET, "SELECT sum(l_quantity) FROM lineitem"),
  PARQUET_STRINGS(Mode.PARQUET, "SELECT count(*) FROM lineitem WHERE l_comment < 'm'");

  private final Mode mode;
  private final String sql;

  MicroQuery(Mode mode, String sql) {
    this.mode = mode;
    this.sql = sql;
  }

  Mode mode() {
    return mode;
  }

  String sql() {
    return sql;
  }
}
