package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;

/** Rewrites intervals, and the arithmetic of dates and times. */
final class DateRewriter {
  private static final Pattern INTERVAL_TEXT =
      Pattern.compile("\\s*([+-]?\\d{1,18})\\s*(\\p{Alpha}*)\\s*");

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final Calls calls;

  DateRewriter(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
    this.calls = expressions.calls;
  }

  SqlNode dateFunction(SqlCall call, Kind family, String verb) {
    String name = FunctionRewriter.name(call);
    int count = verb.equals("DIFF") ? 3 : 2;
    List<SqlNode> operands =
        syntax.at(call, () -> Calls.counted(name, call.getOperandList(), count, count));
    SqlNode last = operands.get(count - 1);
    if (verb.equals("ADD") || verb.equals("SUB")) {
      if (!Syntax.is(last, Syntax.INTERVAL)) {
        throw syntax.error(
            SqlState.TYPE_MISMATCH, name + " takes an interval, such as INTERVAL 1 DAY", last);
      }
      return shift(moment(operands.get(0), family), (SqlCall) last, verb.equals("SUB"), call);
    }
    if (!(last instanceof SqlIdentifier part && part.isSimple())) {
      throw syntax.error(
          SqlState.TYPE_MISMATCH,
          "The last argument of " + name + " is a part such as DAY, without quotes",
          last);
    }
    return withPart(
        "$DATE_" + verb + "_",
        part.getSimple().toUpperCase(Locale.ROOT),
        name,
        call,
        Util.skipLast(operands).stream().map(operand -> moment(operand, family)).toList());
  }

  /** A constant string or NULL takes the type that the function is named for. */
  SqlNode moment(SqlNode operand, Kind family) {
    SqlNode node = expressions.rewrite(operand);
    if (node instanceof Constant constant
        && (constant.expr().type().equals(Type.STRING) || Coercion.isUntyped(constant.expr()))
        && Coercion.coerces(constant.expr(), family)) {
      return ExpressionRewriter.constant(
          syntax.at(operand, () -> calls.coercion().convert(constant.expr(), family)), operand);
    }
    return node;
  }

  /** {@code +} or {@code -}, of which one operand may be an interval. */
  SqlNode addition(SqlCall call) {
    boolean minus = call.getKind() == SqlKind.MINUS;
    int at = hasOneUnit(call.operand(1)) ? 1 : !minus && hasOneUnit(call.operand(0)) ? 0 : -1;
    if (at >= 0) {
      SqlNode other = expressions.rewrite(call.<SqlNode>operand(1 - at));
      return expressions.typeOf(other).equals(Type.INTERVAL)
          ? expressions.call(
              minus ? "-" : "+",
              call,
              List.of(other, expressions.rewrite(call.<SqlNode>operand(at))))
          : shift(other, call.operand(at), minus, call);
    }
    return expressions.call(minus ? "-" : "+", call, expressions.rewrite(call.getOperandList()));
  }

  /**
   * The amounts and units in a text such as {@code '1 day 2 hours'}; none for any other interval.
   */
  List<Interval> units(SqlCall interval) {
    List<Interval> units = new ArrayList<>();
    if (interval.operandCount() == 1
        && Syntax.is(interval.operand(0), Syntax.CONSTANT)
        && syntax.constant(interval.operand(0)).value() instanceof String text) {
      Matcher matcher = INTERVAL_TEXT.matcher(text);
      for (;
          matcher.lookingAt() && !matcher.group(2).isEmpty();
          matcher.region(matcher.end(), text.length())) {
        units.add(
            new Interval(
                ExpressionRewriter.constant(
                    Plans.integer(Long.parseLong(matcher.group(1))), interval),
                matcher.group(2).toUpperCase(Locale.ROOT).replaceFirst("S$", "")));
      }
      return matcher.regionStart() == text.length() ? units : List.of();
    }
    return units;
  }

  private boolean hasOneUnit(SqlNode node) {
    return Syntax.is(node, Syntax.INTERVAL)
        && ((SqlCall) node).operandCount() < 3
        && units((SqlCall) node).size() < 2;
  }

  /** A number of units, such as DAY. */
  record Interval(SqlNode amount, String part) {}

  Interval interval(SqlCall interval) {
    if (!hasOneUnit(interval)) {
      throw syntax.unsupported("Here, an interval of several units", interval);
    }
    SqlNode amount = expressions.rewrite(interval.<SqlNode>operand(0));
    String unit = interval.operandCount() > 1 ? interval.operand(1).toString() : "";
    if (amount instanceof Constant constant
        && constant.expr() instanceof Expr.Literal literal
        && literal.value() instanceof String text) {
      if (unit.equalsIgnoreCase("SECOND") && text.matches("[+-]?\\d{0,12}\\.\\d{1,6}")) {
        long micros = new BigDecimal(text).movePointRight(6).longValueExact();
        return new Interval(
            ExpressionRewriter.constant(Plans.integer(micros), amount), "MICROSECOND");
      }
      Matcher matcher = INTERVAL_TEXT.matcher(text);
      if (!matcher.matches() || !(unit.isEmpty() || matcher.group(2).isEmpty())) {
        throw syntax.unsupported("An interval other than a whole number of one unit", interval);
      }
      amount = ExpressionRewriter.constant(Plans.integer(Long.parseLong(matcher.group(1))), amount);
      unit += matcher.group(2);
    }
    if (unit.isEmpty()) {
      throw syntax.error(
          SqlState.SYNTAX, "An interval needs a unit, such as DAY or MONTH", interval);
    }
    return new Interval(amount, unit.toUpperCase(Locale.ROOT).replaceFirst("S$", ""));
  }

  private SqlNode shift(SqlNode moment, SqlCall interval, boolean back, SqlNode origin) {
    Interval given = interval(interval);
    SqlNode amount = given.amount();
    if (back) {
      amount = expressions.call("NEGATE", interval, List.of(amount));
    }
    return withPart("$DATE_ADD_", given.part(), "INTERVAL", origin, List.of(moment, amount));
  }

  /** Calls one of a family of hidden functions whose names end in a part of a date. */
  SqlNode withPart(
      String family, String part, String shown, SqlNode origin, List<SqlNode> operands) {
    String name = family + part;
    if (Functions.overloads(name).isEmpty()) {
      String parts =
          Functions.names().stream()
              .filter(n -> n.startsWith(family))
              .map(n -> n.substring(family.length()))
              .collect(Collectors.joining(", "));
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "%s has no part %s; it has %s".formatted(shown, part, parts),
          origin);
    }
    return expressions.call(
        name,
        origin,
        operands,
        arguments -> calls.builtIn(name, shown + " with " + part, arguments));
  }
}
