package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.NestedSyntax;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.LibraryCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLambda;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Respells the calls that standard SQL and other engines write in another way than GoogleSQL. */
final class Synonyms {
  private static final Map<String, String> NAMES =
      pairs(
          """
          ARG_MAX=MAX_BY ARG_MIN=MIN_BY BOOL_AND=LOGICAL_AND BOOL_OR=LOGICAL_OR COUNT_IF=COUNTIF
          EVERY=LOGICAL_AND GROUPING_ID=GROUPING LISTAGG=STRING_AGG DOUBLE=FLOAT64
          LAX_DOUBLE=LAX_FLOAT64 ISINF=IS_INF ISNAN=IS_NAN LCASE=LOWER UCASE=UPPER LEN=LENGTH
          MAKE_DATE=DATE NOW=CURRENT_TIMESTAMP NVL=IFNULL RANDOM=RAND REGEXP_MATCHES=REGEXP_CONTAINS
          TIMESTAMP_FROM_UNIX_MICROS=TIMESTAMP_MICROS TIMESTAMP_FROM_UNIX_MILLIS=TIMESTAMP_MILLIS
          TIMESTAMP_FROM_UNIX_SECONDS=TIMESTAMP_SECONDS LOCALTIME=CURRENT_TIME
          LOCALTIMESTAMP=CURRENT_DATETIME""");

  /** SAFE before these changes nothing, since no value makes them fail. */
  private static final Pattern ALWAYS_SAFE =
      Pattern.compile(
          "SAFE\\.(COUNT|COUNTIF|M(IN|AX)(_BY)?|AVG|ANY_VALUE|LOGICAL_(AND|OR)|BIT_(AND|X?OR)|(ARRAY|STRING)_AGG)");

  private static final Set<String> PART_FUNCTIONS =
      Set.of("YEAR", "QUARTER", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND");
  private static final Set<String> OTHER_FORMS =
      Set.of("CONCAT_WS", "DATEDIFF", "DATE_PART", "ARRAY_FILTER", "ARRAY_TRANSFORM");

  private final ExpressionRewriter expressions;
  private final Trees trees;
  private final SqlCall call;
  private final List<SqlNode> operands;

  Synonyms(ExpressionRewriter expressions, SqlCall call) {
    this.expressions = expressions;
    this.trees = Trees.at(call);
    this.call = call;
    this.operands = call.getOperandList();
  }

  private static Map<String, String> pairs(String list) {
    return Stream.of(list.split("\\s+"))
        .map(pair -> pair.split("=", 2))
        .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));
  }

  /** The function's own name. */
  static String of(String name) {
    return ALWAYS_SAFE.matcher(name).matches()
        ? name.substring("SAFE.".length())
        : NAMES.getOrDefault(name, name);
  }

  static List<String> names() {
    return Stream.of(NAMES.keySet(), PART_FUNCTIONS, OTHER_FORMS).flatMap(Set::stream).toList();
  }

  /** What to rewrite in place of the call; null if it is to be taken as it is. */
  @Nullable SqlNode respell(String name) {
    if (operands.size() == 2
        && operands.get(1) instanceof SqlLambda lambda
        && name.matches("ARRAY_(FILTER|TRANSFORM|INCLUDES)")) {
      return eachElement(name, lambda);
    }
    if (PART_FUNCTIONS.contains(name)) {
      return trees.function(Syntax.EXTRACT, trees.name(name), counted(name, 1).get(0));
    }
    String part = operands.isEmpty() ? null : quotedPart(operands.get(0));
    return switch (name) {
      case "ROW" -> trees.call(SqlStdOperatorTable.ROW, operands.toArray(SqlNode[]::new));
      case "CONCAT_WS" -> joined();
      case "ARRAY_FILTER", "ARRAY_TRANSFORM" ->
          throw expressions.syntax.error(
              SqlState.TYPE_MISMATCH,
              name + " takes an array and a function such as e -> e > 0",
              call);
      case "DATE_PART", Syntax.EXTRACT -> extracted(name, part);
      case "DATE_TRUNC" ->
          part == null ? null : trees.function(name, counted(name, 2).get(1), trees.name(part));
      case "DATE_DIFF", "DATEDIFF" ->
          part == null && name.equals("DATE_DIFF")
              ? null
              : trees.function(
                  "DATE_DIFF",
                  counted(name, 3).get(2),
                  operands.get(1),
                  part == null ? operands.get(0) : trees.name(part));
      default -> null;
    };
  }

  private List<SqlNode> counted(String name, int count) {
    return expressions.syntax.at(call, () -> Calls.counted(name, operands, count, count));
  }

  /**
   * The part that a string names, as in {@code DATE_TRUNC('month', x)}. Its weeks start on Monday.
   */
  private @Nullable String quotedPart(SqlNode node) {
    return Syntax.is(node, Syntax.CONSTANT)
            && expressions.syntax.constant(node).value() instanceof String text
            && text.matches("\\p{Alpha}+")
        ? text.toUpperCase(Locale.ROOT).replaceFirst("S$", "").replaceFirst("^WEEK$", "ISOWEEK")
        : null;
  }

  private @Nullable SqlNode extracted(String name, @Nullable String quoted) {
    List<SqlNode> given = name.equals(Syntax.EXTRACT) ? operands : counted(name, 2);
    String part = quoted != null ? quoted : given.get(0).toString().toUpperCase(Locale.ROOT);
    Function<String, SqlNode> extract =
        other ->
            trees.function(
                Syntax.EXTRACT, null, Plans.concat(List.of(trees.name(other)), Util.skip(given)));
    SqlNode fromSunday = extract.apply("DAYOFWEEK");
    return switch (part) {
      case "DOY" -> extract.apply("DAYOFYEAR");
      case "DOW" -> trees.call(SqlStdOperatorTable.MINUS, fromSunday, trees.number(1));
      case "ISODOW" -> plus(trees.function("MOD", plus(fromSunday, 5), trees.number(7)), 1);
      case "EPOCH" ->
          trees.call(
              SqlStdOperatorTable.DIVIDE,
              trees.function("UNIX_MICROS", given.get(1)),
              trees.number(1_000_000));
      default -> quoted == null && name.equals(Syntax.EXTRACT) ? null : extract.apply(part);
    };
  }

  private SqlNode plus(SqlNode value, int number) {
    return trees.call(SqlStdOperatorTable.PLUS, value, trees.number(number));
  }

  /** CONCAT_WS, which passes over NULLs. */
  private SqlNode joined() {
    expressions.syntax.at(call, () -> Calls.counted("CONCAT_WS", operands, 2, Integer.MAX_VALUE));
    List<SqlNode> array = new ArrayList<>(List.of(trees.name("ARRAY")));
    SqlNode empty = ExpressionRewriter.constant(LibraryCalls.text(""), call);
    Util.skip(operands).forEach(value -> array.add(trees.function("CONCAT", empty, value)));
    return trees.function(
        "ARRAY_TO_STRING", trees.function(NestedSyntax.ARRAY, null, array), operands.get(0));
  }

  /** A function with a lambda is a subquery over the array. */
  private SqlNode eachElement(String name, SqlLambda lambda) {
    SqlNodeList parameters = lambda.getParameters();
    if (parameters.isEmpty() || parameters.size() > 2) {
      throw expressions.syntax.error(
          SqlState.INVALID_STATEMENT,
          "This function takes the element, and perhaps its offset",
          lambda);
    }
    Trees inner = Trees.at(parameters.get(0));
    SqlNode array = inner.name("$array");
    SqlNode table =
        inner.function(
            NestedSyntax.WITH_OFFSET,
            inner.as(
                inner.call(SqlStdOperatorTable.UNNEST, array),
                inner.name("$elements"),
                parameters.get(0)),
            parameters.size() > 1 ? parameters.get(1) : inner.name("$offset"));
    SqlNode query =
        name.endsWith("TRANSFORM")
            ? inner.select(List.of(lambda.getExpression()), table, null)
            : inner.select(List.of(parameters.get(0)), table, lambda.getExpression());
    SqlNode result =
        name.endsWith("INCLUDES")
            ? inner.call(SqlStdOperatorTable.EXISTS, query)
            : inner.function(NestedSyntax.ARRAY_QUERY, query);
    return trees.function(
        Syntax.WITH,
        array,
        operands.get(0),
        trees.function("IF", trees.isNotNull(array), result, trees.none()));
  }
}
