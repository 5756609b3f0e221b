package dev.slotwise.planner.validate;

import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.text.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The built-in functions that are written in SQL, and planned as a user's are. */
final class SpeltFunctions {
  /** A line for each. A parameter with no type takes any. Hidden functions are in backticks. */
  private static final String DEFINITIONS =
      """
      ARRAY_AVG(a) (SELECT AVG(e) FROM UNNEST(a) t(e))
      ARRAY_MAX(a) (SELECT MAX(e) FROM UNNEST(a) t(e))
      ARRAY_MIN(a) (SELECT MIN(e) FROM UNNEST(a) t(e))
      ARRAY_SUM(a) (SELECT SUM(e) FROM UNNEST(a) t(e))
      ARRAY_INCLUDES(a, x) IF(a IS NULL OR x IS NULL, NULL, (x IN UNNEST(a)) IS TRUE)
      ARRAY_INCLUDES_ANY(a, b) IF(a IS NULL OR b IS NULL, NULL, EXISTS(SELECT 1 FROM UNNEST(b) t(e) WHERE e IN UNNEST(a)))
      ARRAY_INCLUDES_ALL(a, b) IF(a IS NULL OR b IS NULL, NULL, NOT EXISTS(SELECT 1 FROM UNNEST(b) t(e) WHERE (e IN UNNEST(a)) IS NOT TRUE))
      ARRAY_IS_DISTINCT(a) (SELECT COUNT(*) FROM (SELECT DISTINCT e FROM UNNEST(a) t(e))) = ARRAY_LENGTH(a)
      BIT_LENGTH(x) 8 * BYTE_LENGTH(x)
      BOOL_ARRAY(j JSON) ARRAY_TRANSFORM(`$JSON_ITEMS`(j), e -> BOOL(e))
      FLOAT64_ARRAY(j JSON) ARRAY_TRANSFORM(`$JSON_ITEMS`(j), e -> FLOAT64(e))
      INT64_ARRAY(j JSON) ARRAY_TRANSFORM(`$JSON_ITEMS`(j), e -> INT64(e))
      STRING_ARRAY(j JSON) ARRAY_TRANSFORM(`$JSON_ITEMS`(j), e -> STRING(e))
      LAX_BOOL_ARRAY(j JSON) ARRAY_TRANSFORM(JSON_QUERY_ARRAY(j), e -> LAX_BOOL(e))
      LAX_FLOAT64_ARRAY(j JSON) ARRAY_TRANSFORM(JSON_QUERY_ARRAY(j), e -> LAX_FLOAT64(e))
      LAX_INT64_ARRAY(j JSON) ARRAY_TRANSFORM(JSON_QUERY_ARRAY(j), e -> LAX_INT64(e))
      LAX_STRING_ARRAY(j JSON) ARRAY_TRANSFORM(JSON_QUERY_ARRAY(j), e -> LAX_STRING(e))
      CONTAINS(s STRING, part STRING) STRPOS(s, part) > 0
      DEGREES(x FLOAT64) x * (180 / PI())
      RADIANS(x FLOAT64) x * (PI() / 180)
      ISFINITE(x FLOAT64) NOT (IS_INF(x) OR IS_NAN(x))
      NULLIFZERO(x) NULLIF(x, 0)
      ZEROIFNULL(x) IFNULL(x, 0)
      SPLIT_PART(s STRING, delimiter STRING, n INT64) WITH(p AS SPLIT(s, delimiter), IF(p IS NULL OR n IS NULL, NULL, IFNULL(p[SAFE_ORDINAL(IF(n < 0, ARRAY_LENGTH(p) + 1 + n, n))], '')))
      WIDTH_BUCKET(x, low, high, n INT64) IF(n > 0 AND low <> high OR (n + low + high) IS NULL, CAST(GREATEST(0, LEAST(n + 1, FLOOR((x - low) * n / (high - low)) + 1)) AS INT64), ERROR('WIDTH_BUCKET needs at least one bucket, and bounds that differ'))
      $SHARE(percent FLOAT64) IF(percent BETWEEN 0 AND 100, percent / 100, ERROR('A sample takes from 0 to 100 percent'))
      $SEARCH(x, s STRING, scope STRING) IF(x IS NULL, NULL, TRUE IN UNNEST(ARRAY_TRANSFORM(`$JSON_TEXTS`(TO_JSON_STRING(x), scope, TYPEOF(x) != 'JSON'), e -> CONTAINS_SUBSTR(e, s))))
      """;

  private static final Map<String, Routine.Sql> BY_NAME =
      DEFINITIONS
          .lines()
          .map(SpeltFunctions::read)
          .collect(
              Collectors.toUnmodifiableMap(routine -> routine.name().last(), routine -> routine));

  private SpeltFunctions() {}

  private static Routine.Sql read(String line) {
    int open = line.indexOf('(');
    int close = line.indexOf(')');
    List<Routine.Parameter> parameters = new ArrayList<>();
    for (String parameter : line.substring(open + 1, close).split(", ", -1)) {
      String[] words = parameter.split(" ", -1);
      parameters.add(
          new Routine.Parameter(
              words[0], words.length == 1 ? null : Type.of(Kind.valueOf(words[1]))));
    }
    return new Routine.Sql(
        new Name(List.of(line.substring(0, open))),
        List.copyOf(parameters),
        null,
        SqlText.of("(" + line.substring(close + 1) + ")", Dialect.GOOGLESQL));
  }

  static Routine.@Nullable Sql find(String upperCaseName) {
    return BY_NAME.get(upperCaseName);
  }

  static boolean has(Routine routine) {
    return BY_NAME.get(routine.name().last()) == routine;
  }

  static List<String> names() {
    return BY_NAME.keySet().stream().filter(name -> !name.startsWith("$")).toList();
  }
}
