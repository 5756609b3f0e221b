package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.LibraryCalls;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Rewrites the calls of the library whose arguments are not all plain values in order. */
final class LibraryRewriter {
  private static final List<String> WEEKDAYS =
      Arrays.stream(DayOfWeek.values()).map(DayOfWeek::name).toList();

  private final ExpressionRewriter expressions;
  private final DateRewriter dates;
  private final Syntax syntax;
  private final Calls calls;

  LibraryRewriter(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.dates = new DateRewriter(expressions);
    this.syntax = expressions.syntax;
    this.calls = expressions.calls;
  }

  /** The rewritten call, or null if it has no part, period or normal form that only this reads. */
  @Nullable SqlNode rewrite(String name, SqlCall call) {
    List<SqlNode> given = call.getOperandList();
    int count = given.size();
    if (count == 2 && name.matches("(COSINE|EUCLIDEAN)_DISTANCE")) {
      List<SqlNode> vectors = expressions.rewrite(given);
      if (vectors.stream()
          .map(expressions::typeOf)
          .anyMatch(type -> type.kind() == Kind.ARRAY && type.element().kind() == Kind.STRUCT)) {
        return expressions.call(name, call, vectors, a -> LibraryCalls.sparse(calls, name, a));
      }
    }
    if (name.equals("CONTAINS_SUBSTR")
        && (count == 2 || count == 3)
        && (count == 3
            || !expressions.typeOf(expressions.rewrite(given.get(0))).equals(Type.STRING))) {
      List<SqlNode> operands = arguments(name, call);
      return expressions
          .userFunctions()
          .call(
              expressions,
              requireNonNull(SpeltFunctions.find("$SEARCH")),
              call,
              count == 3 ? operands : Plans.concat(operands, List.of(text("JSON_VALUES", call))));
    }
    if (name.startsWith("$JSON_") && expressions.userFunctions().isInBuiltIn()) {
      return hidden(name, name, call, expressions.rewrite(given));
    }
    SqlNode generated = new NestedRewriter(expressions).generated(call, name);
    if (generated != null) {
      return generated;
    }
    Kind family = family(name);
    if (family != null
        && name.endsWith("_TRUNC")
        && (count == 3 || (count == 2 && isWeek(given.get(1))))) {
      List<SqlNode> operands = List.of(dates.moment(given.get(0), family), word(given.get(1)));
      return hidden(
          "$TRUNC", name, call, Plans.concat(operands, expressions.rewrite(Util.skip(given, 2))));
    }
    if (family != null && name.endsWith("_DIFF") && count == 3 && isWeek(given.get(2))) {
      return hidden(
          "$WEEKS",
          name,
          call,
          List.of(
              dates.moment(given.get(0), family),
              dates.moment(given.get(1), family),
              word(given.get(2))));
    }
    if (family != null && name.endsWith("_BUCKET")) {
      return bucket(name, family, call);
    }
    if (count == 2
        && (name.equals("LAST_DAY")
            || name.equals("NORMALIZE")
            || name.equals("NORMALIZE_AND_CASEFOLD"))) {
      return hidden(
          name.equals("LAST_DAY") ? "$LAST_DAY" : name,
          name,
          call,
          List.of(expressions.rewrite(given.get(0)), word(given.get(1))));
    }
    return null;
  }

  private static @Nullable Kind family(String name) {
    return name.matches("(DATE|DATETIME|TIMESTAMP)_[A-Z]+")
        ? Kind.valueOf(name.substring(0, name.indexOf('_')))
        : null;
  }

  private SqlNode bucket(String name, Kind family, SqlCall call) {
    List<SqlNode> given = syntax.at(call, () -> Calls.counted(name, call.getOperandList(), 2, 3));
    boolean absent = given.get(1) instanceof SqlLiteral literal && literal.getValue() == null;
    if (!absent && !Syntax.is(given.get(1), Syntax.INTERVAL)) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH,
          name + " takes an interval, such as INTERVAL 7 DAY",
          given.get(1));
    }
    DateRewriter.Interval width =
        absent
            ? new DateRewriter.Interval(expressions.rewrite(given.get(1)), "DAY")
            : dates.interval((SqlCall) given.get(1));
    List<SqlNode> operands =
        new ArrayList<>(
            List.of(dates.moment(given.get(0), family), width.amount(), text(width.part(), call)));
    Util.skip(given, 2).forEach(origin -> operands.add(dates.moment(origin, family)));
    return hidden("$BUCKET", name, call, operands);
  }

  /** An INTERVAL as a value. */
  SqlNode interval(SqlCall call) {
    if (call.operandCount() == 3) {
      SqlNode to = word(call.operand(2));
      return hidden(
          "$INTERVAL_OF",
          "INTERVAL",
          call,
          List.of(expressions.rewrite(call.<SqlNode>operand(0)), word(call.operand(1)), to));
    }
    List<DateRewriter.Interval> units = dates.units(call);
    return (units.size() > 1 ? units : List.of(dates.interval(call)))
        .stream()
            .map(
                unit ->
                    hidden(
                        "$INTERVAL_OF",
                        "INTERVAL",
                        call,
                        List.of(unit.amount(), text(unit.part(), call))))
            .reduce((a, b) -> expressions.call("+", call, List.of(a, b)))
            .orElseThrow();
  }

  /** EXTRACT, whose operands are the part, the value and perhaps a time zone. */
  SqlNode extract(SqlCall call) {
    List<SqlNode> operands = expressions.rewrite(Util.skip(call.getOperandList()));
    String part = name(call.operand(0));
    if (Set.of("DATE", "DATETIME", "TIME").contains(part)) {
      return expressions.call(part, call, operands);
    }
    SqlNode value =
        operands.size() == 1 ? operands.get(0) : hidden("$WALL", "AT TIME ZONE", call, operands);
    return isWeek(call.operand(0))
        ? hidden("$WEEK", "EXTRACT", call, List.of(value, text(part, call)))
        : dates.withPart("$EXTRACT_", part, "EXTRACT", call, List.of(value));
  }

  private static boolean isWeek(SqlNode part) {
    return part instanceof SqlCall call && call.getOperator().getName().equalsIgnoreCase("WEEK");
  }

  /** A bare word, or the day in {@code WEEK(day)}. */
  private String name(SqlNode part) {
    SqlNode word =
        isWeek(part) && ((SqlCall) part).operandCount() == 1 ? ((SqlCall) part).operand(0) : part;
    if (word instanceof SqlIdentifier identifier && identifier.isSimple()) {
      String name = identifier.getSimple().toUpperCase(Locale.ROOT);
      if (WEEKDAYS.contains(name) == isWeek(part)) {
        return name;
      }
    }
    throw syntax.error(
        SqlState.TYPE_MISMATCH,
        "Expected a word without quotes here, such as DAY, WEEK(MONDAY) or NFC",
        part);
  }

  private SqlNode word(SqlNode part) {
    return text(name(part), part);
  }

  private static SqlNode text(String value, SqlNode origin) {
    return ExpressionRewriter.constant(LibraryCalls.text(value), origin);
  }

  private SqlNode hidden(String function, String shown, SqlNode origin, List<SqlNode> operands) {
    return expressions.call(function, origin, operands, a -> calls.builtIn(function, shown, a));
  }

  /** The rewritten arguments, with those that are named or left out put in their places. */
  List<SqlNode> arguments(String function, SqlCall call) {
    List<SqlNode> arguments = new ArrayList<>();
    Map<String, SqlNode> named = new LinkedHashMap<>();
    for (SqlNode operand : call.getOperandList()) {
      if (operand.getKind() == SqlKind.ARGUMENT_ASSIGNMENT) {
        SqlCall pair = (SqlCall) operand;
        if (named.put(pair.operand(1).toString().toLowerCase(Locale.ROOT), pair.operand(0))
            != null) {
          throw syntax.error(
              SqlState.SYNTAX, "Argument " + pair.operand(1) + " is given twice", pair);
        }
      } else {
        arguments.add(expressions.rewrite(operand));
      }
    }
    SqlNode last =
        arguments.size() == 2
            ? named.remove(
                function.equals("ROUND")
                    ? "rounding_mode"
                    : function.equals("CONTAINS_SUBSTR") ? "json_scope" : "")
            : null;
    if (last != null) {
      arguments.add(expressions.rewrite(last));
    }
    LibraryCalls.Options optional = LibraryCalls.options(function);
    if (optional != null && arguments.size() >= optional.first()) {
      int given = optional.first() < 0 ? 0 : arguments.size() - optional.first();
      optional.options().stream()
          .skip(given)
          .forEach(
              option -> {
                SqlNode value = named.remove(option.name());
                arguments.add(
                    value == null
                        ? ExpressionRewriter.constant(option.absent(), call)
                        : expressions.rewrite(value));
              });
    }
    named.forEach(
        (name, value) -> {
          throw syntax.error(
              SqlState.UNKNOWN_FUNCTION,
              function + " takes no further argument named " + name,
              value);
        });
    return arguments;
  }
}
