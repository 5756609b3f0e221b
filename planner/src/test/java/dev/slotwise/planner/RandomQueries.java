package dev.slotwise.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes queries that mean the same to us and to DuckDB, over tables of the integers a, b and c.
 */
final class RandomQueries {
  static final int TABLES = 4;

  private final SplittableRandom random;
  private int aliases;

  RandomQueries(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Table 0 has no NULLs, so that plans which rely on that are tried too. The last is empty. */
  String tables() {
    StringBuilder script = new StringBuilder();
    for (int table = 0; table < TABLES; table++) {
      script.append("CREATE TABLE t%d (a BIGINT, b BIGINT, c BIGINT);".formatted(table));
      for (int row = 0; table < TABLES - 1 && row < 4 + 3 * table; row++) {
        boolean nulls = table > 0;
        script.append(
            "INSERT INTO t%d VALUES (%s);"
                .formatted(table, list(3, () -> nulls && chance(20) ? "NULL" : number())));
      }
    }
    return script.toString();
  }

  String next() {
    aliases = 0;
    return query(List.of(), 3, 1 + random.nextInt(3));
  }

  private String query(List<String> outer, int width, int depth) {
    if (depth > 0 && chance(12)) {
      return "(%s) %s (%s)"
          .formatted(
              select(outer, width, depth - 1),
              pick("UNION", "UNION ALL", "INTERSECT", "EXCEPT"),
              select(outer, width, depth - 1));
    }
    String select = select(outer, width, depth);
    if (!chance(10)) {
      return select;
    }
    String order =
        IntStream.rangeClosed(1, width)
            .mapToObj(i -> i + pick("", " DESC") + pick(" NULLS FIRST", " NULLS LAST"))
            .collect(Collectors.joining(", "));
    return select
        + " ORDER BY "
        + order
        + (outer.isEmpty() ? pick(" LIMIT 3", " LIMIT 2 OFFSET 1") : " LIMIT 1");
  }

  private String select(List<String> outer, int width, int depth) {
    List<String> own = new ArrayList<>();
    String from = from(outer, own, depth, random.nextInt(depth + 2));
    // The query's own columns are chosen twice as often as outer ones.
    List<String> visible = Stream.of(own, own, outer).flatMap(List::stream).toList();
    String where =
        chance(75)
            ? " WHERE "
                + condition(visible, depth)
                + (chance(40) ? " AND " + condition(visible, depth) : "")
            : "";
    if (!chance(30)) {
      return "SELECT "
          + (chance(15) ? "DISTINCT " : "")
          + named(width, () -> value(visible, depth))
          + " FROM "
          + from
          + where;
    }
    List<String> keys =
        Stream.generate(() -> pick(own)).limit(random.nextInt(3)).distinct().toList();
    String form = outer.isEmpty() ? pick("%s", "%s", "%s", "ROLLUP(%s)", "CUBE(%s)") : "%s";
    String group =
        keys.isEmpty() ? "" : " GROUP BY " + String.format(form, String.join(", ", keys));
    String having =
        chance(25)
            ? " HAVING "
                + aggregate(own)
                + comparison()
                + (keys.isEmpty() ? number() : value(keys, depth))
            : "";
    return "SELECT "
        + named(width, () -> !keys.isEmpty() && chance(40) ? value(keys, depth) : aggregate(own))
        + " FROM "
        + from
        + where
        + group
        + having;
  }

  private String from(List<String> outer, List<String> own, int depth, int joins) {
    StringBuilder from = new StringBuilder(table(outer, own, depth));
    for (int i = 0; i < joins; i++) {
      List<String> left = List.copyOf(own);
      if (depth > 0 && chance(8)) {
        from.append(" CROSS JOIN LATERAL ").append(derived(left, own, depth));
        continue;
      }
      String kind =
          outer.isEmpty() ? pick("", "", "LEFT", "LEFT", "RIGHT", "FULL") : pick("", "", "LEFT");
      from.append(" ")
          .append(kind)
          .append(" JOIN ")
          .append(table(outer, own, depth))
          .append(" ON ");
      List<String> right = own.subList(left.size(), own.size());
      from.append(pick(left)).append(chance(85) ? " = " : comparison()).append(pick(right));
      if (chance(35)) {
        from.append(" AND ").append(condition(own, chance(30) ? depth : 0));
      }
    }
    return from.toString();
  }

  private String table(List<String> outer, List<String> own, int depth) {
    return depth > 0 && chance(25)
        ? derived(outer, own, depth)
        : "t" + (chance(4) ? TABLES - 1 : random.nextInt(TABLES - 1)) + alias(own);
  }

  private String derived(List<String> outer, List<String> own, int depth) {
    return "(" + query(outer, 3, depth - 1) + ")" + alias(own);
  }

  private String alias(List<String> own) {
    String alias = "x" + aliases++;
    own.addAll(List.of(alias + ".a", alias + ".b", alias + ".c"));
    return " " + alias;
  }

  private String aggregate(List<String> own) {
    if (chance(20)) {
      return "COUNT(*)";
    }
    String call =
        pick("COUNT", "SUM", "MIN", "MAX")
            + "("
            + (chance(30) ? "DISTINCT " : "")
            + pick(own)
            + pick("", "", " + 1")
            + ")";
    return chance(15) ? call + " FILTER (WHERE " + condition(own, 0) + ")" : call;
  }

  private String value(List<String> columns, int depth) {
    return switch (random.nextInt(depth > 0 ? 14 : 12)) {
      case 0 -> number();
      case 1 -> "(" + pick(columns) + pick(" + ", " - ", " * ") + value(columns, 0) + ")";
      case 2 -> "COALESCE(" + value(columns, depth) + ", " + number() + ")";
      case 3 ->
          "CASE WHEN %s THEN %s%s END"
              .formatted(condition(columns, depth), pick(columns), pick("", " ELSE 1"));
      case 12 -> "CAST(" + condition(columns, depth) + " AS BIGINT)";
      case 13 -> scalar(columns, depth);
      default -> pick(columns);
    };
  }

  private String scalar(List<String> columns, int depth) {
    List<String> own = new ArrayList<>();
    String from = table(columns, own, depth - 1);
    String where = pick(own) + (chance(70) ? " = " : comparison()) + pick(columns);
    return "(SELECT %s%s FROM %s%s)"
        .formatted(
            aggregate(own),
            pick("", "", " + 1", " + " + pick(columns)),
            from,
            chance(80) ? " WHERE " + where : "");
  }

  private String condition(List<String> columns, int depth) {
    return switch (random.nextInt(depth > 0 ? 14 : 9)) {
      case 0 -> pick(columns) + pick(" IS NULL", " IS NOT NULL");
      case 1 -> "(%s OR %s)".formatted(condition(columns, depth), condition(columns, 0));
      case 2 -> {
        String shared = condition(columns, 0);
        yield "(%s AND %s OR %s AND %s)"
            .formatted(
                shared,
                condition(columns, 0),
                pick(columns) + " = " + number(),
                chance(50) ? shared : "TRUE");
      }
      case 3 ->
          pick(columns)
              + pick(" IN (", " NOT IN (")
              + list(2, this::number)
              + pick(")", ")", ", NULL)");
      case 4 ->
          "("
              + pick(columns)
              + pick(" IS DISTINCT FROM ", " IS NOT DISTINCT FROM ")
              + pick(columns)
              + ")";
      case 5 -> pick("", "NOT ") + "(" + pick(columns) + comparison() + number() + ")";
      case 9, 10 -> pick("", "NOT ") + "EXISTS (" + query(columns, 1, depth - 1) + ")";
      case 11, 12 ->
          pick(columns)
              + pick(" IN ", " NOT IN ", comparison() + "ANY ", comparison() + "ALL ")
              + "("
              + query(chance(50) ? columns : List.of(), 1, depth - 1)
              + ")";
      case 13 -> pick(columns) + comparison() + scalar(columns, depth);
      default -> pick(columns) + comparison() + value(columns, 0);
    };
  }

  private String comparison() {
    return pick(" = ", " = ", " <> ", " < ", " >= ");
  }

  private String number() {
    return Integer.toString(random.nextInt(4));
  }

  private static String named(int width, Supplier<String> value) {
    return IntStream.range(0, width)
        .mapToObj(i -> value.get() + " AS " + "abc".charAt(i))
        .collect(Collectors.joining(", "));
  }

  private static String list(int count, Supplier<String> item) {
    return Stream.generate(item).limit(count).collect(Collectors.joining(", "));
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  private String pick(String... choices) {
    return pick(List.of(choices));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
