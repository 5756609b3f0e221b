package dev.slotwise.bench.random;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random queries over {@link RandomTables}, each with one right answer of modest size. */
final class RandomQueries {
  /** If {@code ordered}, rows that differ have only one right order. */
  record Query(String sql, boolean ordered) {}

  private final Random random;

  RandomQueries(Random random) {
    this.random = random;
  }

  Query next() {
    List<String> aliases = new ArrayList<>(List.of("x"));
    String from = from(aliases);
    RandomExpressions scope = new RandomExpressions(random, aliases);
    List<String> conditions = new ArrayList<>();
    if (random.nextBoolean()) {
      conditions.add(scope.condition(2));
    }
    if (random.nextInt(3) == 0) {
      String test = subqueryTest(aliases);
      conditions.add(
          random.nextInt(4) == 0 ? "(" + test + " OR " + scope.condition(0) + ")" : test);
    }
    from += conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
    List<String> columns = new ArrayList<>();
    String sql =
        switch (random.nextInt(9)) {
          case 0, 1, 2 -> aggregation(scope, columns, from);
          case 4, 5 -> windows(scope, columns, from);
          case 3 -> setOperation(scope, columns, from);
          default -> projection(aliases, columns, from);
        };
    // Averages are left unordered, since the engines round them differently, and so is NaN.
    boolean ordered =
        random.nextBoolean()
            && !sql.contains("AVG(")
            && columns.stream().noneMatch(column -> column.matches(".*\\.r\\b.*"));
    return new Query(ordered ? sql + orderBy(columns.size()) : sql, ordered);
  }

  private String from(List<String> aliases) {
    String first = pick("big", "big", "mid", "mid", pick("few", "few", "few", "nil"));
    StringBuilder from = new StringBuilder(" FROM " + source(first) + " x");
    boolean hasBig = first.equals("big");
    for (String alias : List.of("y", "z").subList(0, random.nextInt(5) * 3 / 5)) {
      String table =
          pick(hasBig ? "mid" : "big", "mid", "mid", "few", "few", pick("few", "few", "nil"));
      hasBig |= table.equals("big");
      String other = aliases.get(random.nextInt(aliases.size()));
      aliases.add(alias);
      boolean loose = table.equals("few") && aliases.size() == 2;
      String condition =
          loose && random.nextBoolean() ? looseMatch(other, alias) : match(other, alias);
      if (random.nextInt(3) == 0) {
        condition += " AND " + new RandomExpressions(random, aliases).condition(1);
      }
      from.append(
          " %s JOIN %s %s ON %s"
              .formatted(
                  pick("INNER", "INNER", "LEFT", "LEFT", "RIGHT", "FULL"),
                  source(table),
                  alias,
                  condition));
    }
    return from.toString();
  }

  /** A stored table, its Parquet file, or a query of it with the same columns. */
  private String source(String table) {
    return switch (random.nextInt(14)) {
      case 0, 1 -> table + "_file";
      case 2 ->
          "(SELECT * FROM %s ORDER BY %s, id LIMIT %d)"
              .formatted(
                  table,
                  pick("t", "w DESC", "e", Wordings.orderDoubles("r", pick("", " DESC"))),
                  random.nextBoolean() ? 800 : 12);
      case 3 ->
          "(SELECT * FROM %s %s SELECT * FROM few)".formatted(table, pick("UNION", "UNION ALL"));
      case 4 ->
          """
          (SELECT MIN(id) id, k, g, COUNT(*) n, MAX(d) d, MIN(w) w, SUM(f) f, MAX(s) s, MIN(t) t, \
          MAX(dt) dt, MIN(b) b, MIN(e) e, MAX(r) r, MAX(m) m, MIN(far) far FROM %s GROUP BY k, g)"""
              .formatted(table);
      case 5, 6 -> "(SELECT * FROM %s i WHERE %s)".formatted(table, over("i").condition(1));
      default -> table;
    };
  }

  /** A condition under which a row matches few others. */
  private String match(String left, String right) {
    return pick(
            "L.k = R.k",
            "L.k = R.id",
            "L.id = R.k",
            "L.id = R.id",
            "L.k = R.k AND L.g = R.g",
            "L.t = R.t AND L.g = R.g",
            "L.dt = R.dt AND L.b = R.b",
            "L.k + 1 = R.id",
            "L.w = R.w",
            "L.e = R.e AND L.k = R.k",
            "L.m = R.m AND L.far = R.far AND L.s = R.s",
            "L.r = R.r AND L.t = R.t" + Wordings.either("", " AND NOT isnan(L.r)"),
            "L.d = R.id",
            "L.f = R.f AND L.s = R.s",
            "L.k IS NOT DISTINCT FROM R.k AND L.s = R.s AND L.g = R.g",
            "L.k = R.k AND L.n < R.n")
        .replace("L.", left + ".")
        .replace("R.", right + ".");
  }

  private String looseMatch(String left, String right) {
    return pick(
            "L.s = R.s",
            "L.k BETWEEN R.k AND R.k + 2",
            "(L.k = R.k OR L.t = R.t)",
            "L.id < R.k",
            "L.s IS NOT DISTINCT FROM R.s")
        .replace("L.", left + ".")
        .replace("R.", right + ".");
  }

  private String subqueryTest(List<String> aliases) {
    String outer = aliases.get(random.nextInt(aliases.size()));
    String table = pick("mid", "mid", "few", "few", "big", pick("few", "few", "nil"));
    String from = " FROM " + table + " q WHERE " + over("q").condition(1);
    String correlated =
        from
            + " AND "
            + (table.equals("few") && random.nextBoolean()
                ? looseMatch(outer, "q")
                : match(outer, "q"));
    String either = random.nextBoolean() ? from : correlated;
    String column = pick("k", "g", "s", "t", "dt", "d", "e", "m");
    String left = outer + "." + column;
    return switch (random.nextInt(8)) {
      case 7 ->
          "%s IN (SELECT q.%s%s ORDER BY q.n, q.id LIMIT 2%s)"
              .formatted(left, column, correlated, pick("", " OFFSET 1"));
      case 0, 1 -> pick("", "NOT ") + "EXISTS (SELECT 1" + correlated + ")";
      case 2, 3 -> "%s %sIN (SELECT q.%s%s)".formatted(left, pick("", "NOT "), column, either);
      case 4 ->
          "%s %s %s (SELECT q.%s%s)"
              .formatted(left, pick("<", ">="), pick("ANY", "ALL"), column, either);
      case 5 ->
          "%s %s (SELECT %s(q.%s)%s)"
              .formatted(left, over("q").comparison(), pick("MIN", "MAX"), column, either);
      default ->
          "(SELECT COUNT(*)%s) %s %d"
              .formatted(correlated, over("q").comparison(), random.nextInt(3));
    };
  }

  private String projection(List<String> aliases, List<String> columns, String from) {
    RandomExpressions scope = new RandomExpressions(random, aliases);
    for (int i = random.nextInt(1, 5); i > 0; i--) {
      columns.add(random.nextInt(10) == 0 ? subqueryTest(aliases) : scope.value(scope.sort(), 2));
    }
    return pick("SELECT ", "SELECT ", "SELECT DISTINCT ") + named(columns) + from;
  }

  private String windows(RandomExpressions scope, List<String> columns, String from) {
    WindowCalls windows = new WindowCalls(random, scope);
    columns.addAll(windows.inputs());
    String input = "SELECT " + named(columns) + from;
    StringBuilder sql = new StringBuilder("SELECT *");
    for (int i = random.nextInt(3); i >= 0; i--) {
      String call = i == 0 && random.nextBoolean() ? windows.byRows() : windows.byPeers();
      sql.append(", ").append(call).append(" AS c").append(columns.size());
      columns.add(call);
    }
    return sql
        + " FROM ("
        + input
        + ") p"
        + (random.nextInt(5) == 0 ? " QUALIFY RANK() OVER (PARTITION BY c0 ORDER BY c1) <= 2" : "");
  }

  private String aggregation(RandomExpressions scope, List<String> columns, String from) {
    StringJoiner groupBy = new StringJoiner(", ", " GROUP BY ", "").setEmptyValue("");
    for (int i = random.nextInt(4); i > 0; i--) {
      columns.add(scope.value(scope.sort(), random.nextInt(2)));
      groupBy.add(Integer.toString(columns.size()));
    }
    for (int i = random.nextInt(1, 5); i > 0; i--) {
      columns.add(scope.aggregate());
    }
    return "SELECT "
        + named(columns)
        + from
        + groupBy
        + (random.nextInt(4) == 0 ? " HAVING COUNT(*) > " + random.nextInt(4) : "");
  }

  private String setOperation(RandomExpressions scope, List<String> columns, String from) {
    List<String> others = new ArrayList<>();
    for (int i = random.nextInt(1, 3); i > 0; i--) {
      RandomExpressions.Sort sort = scope.sort();
      columns.add(scope.value(sort, 1));
      others.add(over("u").value(sort, 1));
    }
    return "SELECT %s%s %s SELECT %s FROM %s u"
        .formatted(
            named(columns),
            from,
            pick("UNION ALL", "UNION", "INTERSECT", "EXCEPT", "INTERSECT ALL", "EXCEPT ALL"),
            named(others),
            source(pick("mid", "few")));
  }

  private String orderBy(int columns) {
    List<String> keys = new ArrayList<>();
    for (int i = 0; i < columns; i++) {
      keys.add("c" + i + pick("", " DESC") + pick("", "", " NULLS FIRST", " NULLS LAST"));
    }
    Collections.shuffle(keys, random);
    return " ORDER BY "
        + String.join(", ", keys)
        + pick("", "", " LIMIT 1", " LIMIT 20", " LIMIT 10 OFFSET 7", " LIMIT 5000 OFFSET 100");
  }

  private static String named(List<String> columns) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> columns.get(i) + " AS c" + i)
        .collect(Collectors.joining(", "));
  }

  private RandomExpressions over(String alias) {
    return new RandomExpressions(random, List.of(alias));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
