package dev.slotwise.planner.validate;

import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.text.Dialect;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Folder;
import dev.slotwise.planner.typing.LibraryCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * GoogleSQL's rules for NUMERIC that the standard dialect has no need of, since there 1.5 is a
 * DECIMAL: a FLOAT64 literal becomes NUMERIC beside one, and its powers and logarithms are NUMERIC.
 */
final class ExactNumbers {
  private static final Pattern LITERAL =
      Pattern.compile("[(\\s]*+([+-]?[0-9.]++(?:[eE][+-]?[0-9]{1,3})?)[)\\s]*+");
  private static final Set<String> POWERS =
      Set.of("POW", "POWER", "SQRT", "EXP", "LN", "LOG", "LOG10");
  private static final Set<String> ROUNDINGS =
      Set.of("ROUND", "TRUNC", "CEIL", "CEILING", "FLOOR", "SIGN", "DIV");
  private static final Set<String> OF_ONE_TYPE =
      Set.of(
          "+",
          "-",
          "*",
          "/",
          "=",
          "<",
          "<=",
          ">",
          ">=",
          "IS NOT DISTINCT FROM",
          "BETWEEN",
          "IN",
          "IF",
          "CASE",
          "COALESCE",
          "IFNULL",
          "NULLIF",
          "GREATEST",
          "LEAST",
          "MOD",
          "DIV",
          "SAFE_ADD",
          "SAFE_SUBTRACT",
          "SAFE_MULTIPLY",
          "SAFE_DIVIDE");

  private final ExpressionRewriter expressions;

  ExactNumbers(ExpressionRewriter expressions) {
    this.expressions = expressions;
  }

  /** The operands of a function or operator, with their literals as it will take them. */
  List<SqlNode> operands(String function, List<SqlNode> operands) {
    return OF_ONE_TYPE.contains(function) || POWERS.contains(function)
        ? together(operands)
        : operands;
  }

  /** Values that will have one type. Their literals become NUMERIC if that keeps all of them so. */
  List<SqlNode> together(List<SqlNode> operands) {
    if (!isGoogle() || operands.stream().allMatch(operand -> digits(operand) == null)) {
      return operands;
    }
    List<Kind> others =
        operands.stream()
            .filter(operand -> digits(operand) == null)
            .map(operand -> expressions.typeOf(operand).kind())
            .toList();
    if (!others.contains(Kind.DECIMAL) || others.contains(Kind.FLOAT64)) {
      return operands;
    }
    List<SqlNode> converted = new ArrayList<>();
    for (SqlNode operand : operands) {
      String digits = digits(operand);
      Expr exact =
          digits == null
              ? null
              : expressions.calls.coercion().cast(LibraryCalls.text(digits), Type.NUMERIC, true);
      if (exact != null && Folder.isNull(exact)) {
        return operands;
      }
      converted.add(exact == null ? operand : ExpressionRewriter.constant(exact, operand));
    }
    return converted;
  }

  /** The operand of a cast; a literal that is cast to DECIMAL keeps all its written digits. */
  SqlNode castTo(Type type, SqlNode operand) {
    String digits = isGoogle() && type.kind() == Kind.DECIMAL ? digits(operand) : null;
    return digits == null
        ? operand
        : ExpressionRewriter.constant(LibraryCalls.text(digits), operand);
  }

  /** A value for a column; a literal for a DECIMAL one keeps all its written digits. */
  SqlNode storedAs(Type type, SqlNode value) {
    String digits = isGoogle() && type.kind() == Kind.DECIMAL ? digits(value) : null;
    if (digits == null) {
      return value;
    }
    Expr exact =
        expressions.syntax.at(
            value, () -> expressions.calls.coercion().convert(LibraryCalls.text(digits), type));
    return ExpressionRewriter.constant(exact, value);
  }

  /** A power or logarithm of DECIMALs, or null for any other call. */
  @Nullable SqlNode power(String function, SqlNode origin, List<SqlNode> given) {
    if (!isGoogle() || !POWERS.contains(function)) {
      return null;
    }
    List<SqlNode> operands = together(given);
    List<Kind> kinds =
        operands.stream().map(operand -> expressions.typeOf(operand).kind()).toList();
    if (!kinds.contains(Kind.DECIMAL) || !Set.of(Kind.DECIMAL, Kind.INT64).containsAll(kinds)) {
      return null;
    }
    String name = "$NUMERIC_" + function;
    return expressions.call(
        name, origin, operands, a -> expressions.calls.builtIn(name, function, a));
  }

  /** Rounding a NUMERIC gives a NUMERIC, which may overflow. Null for any other call. */
  @Nullable SqlNode rounding(
      String function, SqlNode origin, List<SqlNode> operands, boolean safe) {
    if (!isGoogle()
        || !ROUNDINGS.contains(function)
        || operands.stream()
            .noneMatch(operand -> expressions.typeOf(operand).equals(Type.NUMERIC))) {
      return null;
    }
    Calls calls = expressions.calls;
    return expressions.call(
        "NUMERIC " + function + safe,
        origin,
        operands(function, operands),
        a -> {
          Expr value = safe ? calls.safe(function, a) : calls.bind(function, a);
          return value.type().kind() == Kind.DECIMAL
              ? calls.coercion().cast(value, Type.NUMERIC, safe)
              : value;
        });
  }

  private boolean isGoogle() {
    return expressions.syntax.text().dialect() == Dialect.GOOGLESQL;
  }

  /** The text of a FLOAT64 literal; null for anything else. */
  private @Nullable String digits(SqlNode node) {
    if (!(node instanceof Constant constant) || !constant.expr().type().equals(Type.FLOAT64)) {
      return null;
    }
    Matcher literal = LITERAL.matcher(expressions.syntax.source(node).sql());
    return literal.matches() ? literal.group(1) : null;
  }
}
