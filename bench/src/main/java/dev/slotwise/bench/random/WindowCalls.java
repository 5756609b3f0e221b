package dev.slotwise.bench.random;

import dev.slotwise.bench.random.RandomExpressions.Sort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Random window functions over columns c0 to c3, which a query below them computes. */
final class WindowCalls {
  private final Random random;
  private final RandomExpressions scope;

  /** The second column is always an integer, and the third a number. */
  private final List<Sort> sorts;

  WindowCalls(Random random, RandomExpressions scope) {
    this.random = random;
    this.scope = scope;
    this.sorts = List.of(scope.sort(), Sort.INTEGER, scope.numberSort(), scope.sort());
  }

  List<String> inputs() {
    return sorts.stream().map(sort -> scope.value(sort, random.nextInt(2))).toList();
  }

  /** A call that gives all tied rows one value. */
  String byPeers() {
    return switch (random.nextInt(4)) {
      case 0 ->
          scope.pick("RANK", "DENSE_RANK", "PERCENT_RANK", "CUME_DIST")
              + "()"
              + over(key(random.nextInt(4)), "");
      case 1 -> aggregate(" OVER (" + partition() + ")");
      case 2 -> aggregate(over(key(random.nextInt(4)), ""));
      default -> aggregate(over(key(1), frame("RANGE")));
    };
  }

  /** A call that depends on the order of rows. It orders by all columns, so tied rows are equal. */
  String byRows() {
    List<String> keys = new ArrayList<>(List.of(key(0), key(1), key(2), key(3)));
    Collections.shuffle(keys, random);
    String order = String.join(", ", keys);
    String column = "c" + random.nextInt(4);
    String nulls = scope.pick("", "", " IGNORE NULLS");
    return switch (random.nextInt(6)) {
      case 0 -> scope.pick("ROW_NUMBER()", "NTILE(3)", "NTILE(50)") + over(order, "");
      case 1 ->
          "%s(%s, %d%s)"
                  .formatted(
                      scope.pick("LAG", "LEAD"),
                      column,
                      random.nextInt(4),
                      scope.pick("", ", " + column))
              + over(order, "");
      case 2 ->
          "%s(%s%s)".formatted(scope.pick("FIRST_VALUE", "LAST_VALUE"), column, nulls)
              + over(order, frame("ROWS"));
      case 3 ->
          "NTH_VALUE(%s, %d%s)".formatted(column, random.nextInt(1, 4), nulls)
              + over(order, frame("ROWS"));
      default -> aggregate(over(order, frame("ROWS")));
    };
  }

  private String aggregate(String over) {
    int column = random.nextInt(4);
    return switch (random.nextInt(6)) {
      case 0 -> "COUNT(" + scope.pick("*", "c" + column, "DISTINCT c1") + ")" + over;
      case 1, 2 -> "SUM(c2)" + over;
      case 3 -> "AVG(c1)" + over;
      default -> scope.extreme(sorts.get(column), "c" + column, over);
    };
  }

  private String over(String order, String frame) {
    return " OVER (" + partition() + " ORDER BY " + order + frame + ")";
  }

  private String partition() {
    return scope.pick("", "PARTITION BY c0", "PARTITION BY c0, c3", "PARTITION BY MOD(c1, 3)");
  }

  private String key(int column) {
    String direction = scope.pick("", " DESC") + scope.pick("", "", " NULLS FIRST", " NULLS LAST");
    return sorts.get(column) == Sort.EXTREME_DOUBLE
        ? Wordings.orderDoubles("c" + column, direction)
        : "c" + column + direction;
  }

  private String frame(String unit) {
    List<String> edges =
        List.of(
            "UNBOUNDED PRECEDING",
            random.nextInt(3, 40) + " PRECEDING",
            "2 PRECEDING",
            "CURRENT ROW",
            "1 FOLLOWING",
            random.nextInt(2, 40) + " FOLLOWING",
            "UNBOUNDED FOLLOWING");
    int start = random.nextInt(edges.size() - 1);
    return " %s BETWEEN %s AND %s"
        .formatted(
            unit, edges.get(start), edges.get(random.nextInt(Math.max(1, start), edges.size())));
  }
}
