package dev.slotwise.bench.random;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;

/** Random expressions over {@link RandomTables} that mean the same in DuckDB and cannot fail. */
final class RandomExpressions {
  enum Sort {
    INTEGER,
    DECIMAL,
    DOUBLE,
    STRING,
    DATE,
    BOOLEAN,
    // These are only compared, grouped and chosen from, since arithmetic on them would overflow.
    EXTREME_INTEGER,
    EXTREME_DOUBLE,
    EXTREME_DECIMAL,
    EXTREME_DATE
  }

  private static final List<Sort> SORTS = List.of(Sort.values());

  private final Random random;
  private final List<String> aliases;

  RandomExpressions(Random random, List<String> aliases) {
    this.random = random;
    this.aliases = aliases;
  }

  Sort sort() {
    return SORTS.get(
        random.nextInt(random.nextBoolean() ? SORTS.indexOf(Sort.BOOLEAN) + 1 : SORTS.size()));
  }

  Sort numberSort() {
    return SORTS.get(random.nextInt(SORTS.indexOf(Sort.DOUBLE) + 1));
  }

  String column(Sort sort) {
    String name =
        switch (sort) {
          case INTEGER -> pick("id", "k", "g", "n");
          case DECIMAL -> pick("d", "d", "w");
          case DOUBLE -> "f";
          case STRING -> pick("s", "t");
          case DATE -> "dt";
          case BOOLEAN -> "b";
          case EXTREME_INTEGER -> "e";
          case EXTREME_DOUBLE -> "r";
          case EXTREME_DECIMAL -> "m";
          case EXTREME_DATE -> "far";
        };
    return named(name);
  }

  String value(Sort sort, int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return column(sort);
    }
    return switch (random.nextInt(8)) {
      case 0 ->
          "CASE WHEN %s THEN %s%s END"
              .formatted(
                  condition(depth - 1),
                  value(sort, depth - 1),
                  random.nextBoolean() ? "" : " ELSE " + operand(sort, depth - 1));
      case 1 ->
          "%s(%s, %s)"
              .formatted(
                  sort == Sort.EXTREME_DOUBLE ? "COALESCE" : pick("COALESCE", "NULLIF"),
                  value(sort, depth - 1),
                  operand(sort, depth - 1));
      default -> operation(sort, depth - 1);
    };
  }

  String condition(int depth) {
    if (depth > 0 && random.nextBoolean()) {
      return "%s(%s %s %s)"
          .formatted(
              pick("", "", "", "NOT "),
              condition(depth - 1),
              pick("AND", "OR", "OR"),
              condition(depth - 1));
    }
    Sort sort = sort();
    String left = value(sort, Math.min(depth, 1));
    String not = pick("", "NOT ", "NOT ");
    if (sort == Sort.EXTREME_DOUBLE) {
      return random.nextInt(4) == 0
          ? "(%s IS %sDISTINCT FROM %s)".formatted(left, not, operand(sort, 0))
          : Wordings.compareDoubles(left, comparison(), operand(sort, 0));
    }
    String test =
        switch (random.nextInt(10)) {
          case 0 -> left + " IS " + not + "NULL";
          case 1 ->
              "%s %sIN (%s, %s, %s)"
                  .formatted(
                      left,
                      not,
                      literal(sort),
                      literal(sort),
                      random.nextInt(5) == 0 ? "NULL" : literal(sort));
          case 2 -> "%s %sBETWEEN %s AND %s".formatted(left, not, literal(sort), operand(sort, 0));
          case 3 ->
              "%s %sLIKE '%s'"
                  .formatted(
                      column(Sort.STRING),
                      not,
                      pick("a%", "%1", "%or%", "%a%b%", "_", "_€%", "%shared%th_", "ab", "%"));
          case 4 -> "%s IS %sDISTINCT FROM %s".formatted(left, not, operand(sort, 0));
          case 5 ->
              "%s %s %s".formatted(column(Sort.DECIMAL), comparison(), operand(Sort.INTEGER, 0));
          default -> "%s %s %s".formatted(left, comparison(), operand(sort, 0));
        };
    return "(" + test + ")";
  }

  String aggregate() {
    Sort number = numberSort();
    String call =
        switch (random.nextInt(9)) {
          case 0 -> "COUNT(*)";
          case 1 -> "COUNT(" + value(sort(), 1) + ")";
          case 2 -> "COUNT(DISTINCT " + value(sort(), 1) + ")";
          case 3 -> "SUM(DISTINCT " + column(number) + ")";
          case 4 -> "AVG(" + named(pick("n", "d", "f")) + ")";
          case 5, 6 -> "SUM(" + value(number, 1) + ")";
          default -> "";
        };
    String filter = random.nextInt(8) == 0 ? " FILTER (WHERE " + condition(0) + ")" : "";
    Sort sort = sort();
    return call.isEmpty() ? extreme(sort, value(sort, 1), filter) : call + filter;
  }

  /** MIN or MAX, followed by a FILTER or an OVER. */
  String extreme(Sort sort, String value, String suffix) {
    String function = pick("MIN", "MAX");
    return sort == Sort.EXTREME_DOUBLE && function.equals("MIN")
        ? Wordings.minOfDoubles(value, suffix)
        : function + "(" + value + ")" + suffix;
  }

  String comparison() {
    return pick("=", "<>", "<", "<=", ">", ">=");
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String operation(Sort sort, int depth) {
    String left = value(sort, depth);
    return switch (sort) {
      case INTEGER ->
          pick(
              "(" + left + pick(" + ", " - ") + operand(sort, depth) + ")",
              "(" + left + " * " + named("g") + ")",
              "MOD(" + left + ", " + random.nextInt(1, 20) + ")",
              "ABS(" + left + ")",
              "LENGTH(" + value(Sort.STRING, depth) + ")",
              "EXTRACT(" + pick("YEAR", "MONTH", "DAY") + " FROM " + column(Sort.DATE) + ")");
      case DECIMAL ->
          pick(
              "(" + left + pick(" + ", " - ") + operand(sort, depth) + ")",
              "(" + column(sort) + " * " + pick("1.5", "0.07", "3") + ")",
              "(CAST(" + named("d") + " AS DECIMAL(19,2)) * " + named("d") + ")",
              "ROUND(" + left + ", 1)",
              "(- " + left + ")");
      case DOUBLE ->
          pick(
              "(" + left + pick(" + ", " - ") + operand(sort, depth) + ")",
              "(" + column(Sort.INTEGER) + " / 4)",
              "FLOOR(" + left + ")");
      case STRING ->
          pick(
              "(" + left + " || " + operand(sort, depth) + ")",
              "SUBSTR(" + left + ", " + random.nextInt(1, 5) + ", " + random.nextInt(16) + ")",
              pick("UPPER(", "LOWER(", "TRIM(") + left + ")",
              "REPLACE(" + left + ", 'a', 'xy')",
              "CAST(" + column(Sort.INTEGER) + " AS VARCHAR)");
      case DATE ->
          "CAST(%s %s INTERVAL '%d' %s AS DATE)"
              .formatted(left, pick("+", "-"), random.nextInt(40), pick("DAY", "MONTH"));
      case BOOLEAN -> "(" + condition(depth) + ")";
      case EXTREME_DOUBLE -> pick("(- " + left + ")", "ABS(" + left + ")", left);
      case EXTREME_INTEGER -> pick("MOD(" + left + ", 4294967296)", left);
      case EXTREME_DECIMAL -> pick("(- " + left + ")", left);
      case EXTREME_DATE -> left;
    };
  }

  private String operand(Sort sort, int depth) {
    return random.nextBoolean() ? literal(sort) : value(sort, depth);
  }

  private String literal(Sort sort) {
    return switch (sort) {
      case INTEGER ->
          Integer.toString(random.nextBoolean() ? random.nextInt(8) : random.nextInt(-50, 1000));
      case DECIMAL ->
          BigDecimal.valueOf(random.nextInt(-300, 300), random.nextInt(1, 4)).toPlainString();
      case DOUBLE -> random.nextInt(-200, 200) / 4.0 + "e0";
      case STRING -> "'" + RandomTables.WORDS.get(random.nextInt(RandomTables.WORDS.size())) + "'";
      case DATE -> "DATE '" + LocalDate.of(1969, 6, 1).plusDays(random.nextInt(500)) + "'";
      case BOOLEAN -> pick("TRUE", "FALSE");
      case EXTREME_INTEGER -> cast(RandomTables.EXTREME_INTEGERS, "BIGINT");
      case EXTREME_DOUBLE -> cast(RandomTables.EXTREME_DOUBLES, "DOUBLE");
      case EXTREME_DECIMAL -> cast(RandomTables.EXTREME_DECIMALS, "DECIMAL(38,0)");
      case EXTREME_DATE -> cast(RandomTables.EXTREME_DATES, "DATE");
    };
  }

  private String cast(List<String> values, String type) {
    return "CAST('%s' AS %s)".formatted(values.get(random.nextInt(values.size())), type);
  }

  private String named(String column) {
    return aliases.get(random.nextInt(aliases.size())) + "." + column;
  }
}
