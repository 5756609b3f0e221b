package dev.slotwise.planner.validate;

import com.google.common.collect.Lists;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Lexer;
import dev.slotwise.planner.text.Spelling;
import dev.slotwise.planner.text.Tokens;
import dev.slotwise.planner.text.TypeNames;
import dev.slotwise.planner.typing.AggregateFunction;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.LibraryCalls;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.jspecify.annotations.Nullable;

/** Rewrites what is written as a function: casts, aggregates, date arithmetic and plain calls. */
final class FunctionRewriter {
  static final Map<String, AggregateFunction> AGGREGATES = aggregates();

  private static final Pattern DATE_FUNCTION =
      Pattern.compile("(DATE|DATETIME|TIME|TIMESTAMP)_(ADD|SUB|DIFF|TRUNC)");
  private static final Pattern LATER =
      Pattern.compile(
          "(ARRAY|ST|S2|RANGE)_\\w+|(AEAD|KEYS|KLL_QUANTILES|ML)\\.\\w+|RANGE|GENERATE_RANGE_ARRAY"
              + "|PARSE_BIGNUMERIC|SESSION_USER|SEARCH|FLATTEN|IS_FIRST|IS_LAST|OVERLAY");

  private final ExpressionRewriter expressions;
  private final Syntax syntax;
  private final Calls calls;

  FunctionRewriter(ExpressionRewriter expressions) {
    this.expressions = expressions;
    this.syntax = expressions.syntax;
    this.calls = expressions.calls;
  }

  SqlNode rewrite(SqlCall call) {
    if (Syntax.is(call, Syntax.EXTRACT)) {
      SqlNode respelt = new Synonyms(expressions, call).respell(Syntax.EXTRACT);
      return respelt != null
          ? expressions.rewrite(respelt)
          : new LibraryRewriter(expressions).extract(call);
    }
    if (Syntax.is(call, Syntax.TYPED)) {
      return typedConstant(call);
    }
    if (Syntax.is(call, Syntax.INTERVAL)) {
      return new LibraryRewriter(expressions).interval(call);
    }
    return switch (call.getKind()) {
      case FILTER, WITHIN_GROUP -> {
        SqlNode respelt = new AggregateForms(syntax, call).respell();
        yield respelt != null
            ? expressions.rewrite(respelt)
            : aggregate(call.operand(0), call.operand(1));
      }
      case CAST, SAFE_CAST -> cast(call);

      case TRIM -> trim(call);
      case POSITION ->
          expressions.call(
              "STRPOS", call, expressions.rewrite(Lists.reverse(call.getOperandList())));
      default -> named(call);
    };
  }

  static boolean isAggregate(String name) {
    return AGGREGATES.containsKey(name)
        || StateAggregates.has(name)
        || SpeltAggregates.NAMES.contains(name)
        || CollectingAggregates.NAMES.contains(name);
  }

  static String name(SqlCall call) {
    return String.join(".", call.getOperator().getNameAsId().names).toUpperCase(Locale.ROOT);
  }

  private SqlNode named(SqlCall call) {
    SqlNode user = expressions.userFunctions().rewrite(expressions, call);
    if (user != null) {
      return user;
    }
    String name = name(call);
    SqlNode respelt = new AggregateForms(syntax, call).respell();
    respelt = respelt != null ? respelt : new Synonyms(expressions, call).respell(name);
    if (respelt != null) {
      return expressions.rewrite(respelt);
    }
    if (isAggregate(name)) {
      return aggregate(call, null);
    }
    SqlNode spelt = expressions.userFunctions().builtIn(expressions, name, call);
    if (spelt != null) {
      return spelt;
    }
    boolean safe = name.startsWith("SAFE.") && name.length() > "SAFE.".length();
    String plain = safe ? name.substring("SAFE.".length()) : name;
    LibraryRewriter library = new LibraryRewriter(expressions);
    SqlNode special = library.rewrite(plain, call);
    Matcher date = DATE_FUNCTION.matcher(plain);
    if (special == null && date.matches()) {
      special =
          new DateRewriter(expressions)
              .dateFunction(call, Kind.valueOf(date.group(1)), date.group(2));
    }
    if (special == null && !Calls.isFunction(plain)) {
      throw unknown(call, plain);
    }
    if (call.getFunctionQuantifier() != null) {
      throw notAggregate(call);
    }
    if (special != null) {
      return safe ? orNull(special, call) : special;
    }
    List<SqlNode> operands = library.arguments(plain, call);
    SqlNode power = new ExactNumbers(expressions).power(plain, call, operands);
    if (power != null) {
      return safe ? orNull(power, call) : power;
    }
    SqlNode rounded = new ExactNumbers(expressions).rounding(plain, call, operands, safe);
    if (rounded != null) {
      return rounded;
    }
    if (LibraryCalls.editsJson(plain) && !operands.isEmpty()) {
      return expressions.call(
          name, call, operands, a -> LibraryCalls.edited(calls, plain, a, safe));
    }
    return safe
        ? expressions.call(name, call, operands, arguments -> calls.safe(plain, arguments))
        : expressions.call(name, call, operands);
  }

  private SqlNode orNull(SqlNode rewritten, SqlNode origin) {
    return expressions.call(
        "SAFE", origin, List.of(rewritten), a -> LibraryCalls.orNull(calls, a.get(0)));
  }

  private QueryException notAggregate(SqlCall call) {
    return syntax.error(
        SqlState.INVALID_STATEMENT,
        name(call) + " is not an aggregate, so it takes neither DISTINCT nor FILTER",
        call);
  }

  private QueryException unknown(SqlCall call, String name) {
    if (WindowRewriter.NAMES.contains(name)) {
      return syntax.error(
          SqlState.INVALID_STATEMENT, name + " needs OVER, and takes no FILTER", call);
    }
    if (LATER.matcher(name).matches()
        || DATE_FUNCTION.matcher(name).matches()
        || AGGREGATES.containsKey(name)) {
      return syntax.unsupported("The function " + name(call), call);
    }
    return syntax.error(
        SqlState.UNKNOWN_FUNCTION,
        "Unknown function " + name + Spelling.suggest(name, FunctionNames.all()),
        call);
  }

  private List<SqlNode> operands(SqlCall call, int least, int most) {
    return syntax.at(call, () -> Calls.counted(name(call), call.getOperandList(), least, most));
  }

  /** FILTER becomes a condition around the argument, which then cannot fail on a dropped row. */
  private SqlNode aggregate(SqlCall call, @Nullable SqlNode filter) {
    String name = name(call);
    SpeltAggregates spelt = new SpeltAggregates(expressions, call, filter);
    SqlNode composed = spelt.rewrite(name);
    if (composed != null) {
      return composed;
    }
    if (name.equals(SpeltAggregates.APPROXIMATE) && spelt.hasNoSketch()) {
      return spelt.exactCount();
    }
    if (StateAggregates.has(name)) {
      return StateAggregates.rewrite(expressions, name, call, filter);
    }
    if (CollectingAggregates.NAMES.contains(name)) {
      return new CollectingAggregates(expressions, name, call, filter).rewrite();
    }
    AggregateFunction function = AGGREGATES.get(name);
    if (function == null || (function == AggregateFunction.GROUPING && filter != null)) {
      throw function == null && !Calls.isFunction(name) ? unknown(call, name) : notAggregate(call);
    }
    boolean grouping = function == AggregateFunction.GROUPING;
    ExpressionRewriter inner = grouping ? expressions : expressions.insideAggregate();
    List<SqlNode> given = operands(call, 1, grouping ? Long.SIZE - 1 : 1);
    boolean star =
        name.equals("COUNT")
            && given.get(0) instanceof SqlIdentifier id
            && id.isStar()
            && id.names.size() == 1;
    SqlNode yes = ExpressionRewriter.constant(Expr.TRUE, call);
    SqlNode none = ExpressionRewriter.constant(Coercion.NULL, call);
    List<SqlNode> operands = new ArrayList<>();
    if (name.equals("COUNTIF")) {
      operands.add(inner.call("IF", call, List.of(inner.condition(given.get(0), name), yes, none)));
    } else if (name.startsWith("LOGICAL_")) {
      operands.add(inner.condition(given.get(0), name));
    } else if (!star) {
      operands.addAll(inner.rewrite(given));
    }
    if (function == AggregateFunction.SUM || function == AggregateFunction.AVG) {
      composed = spelt.inParts(function, operands.get(0));
      if (composed != null) {
        return composed;
      }
    }
    if (filter != null) {
      operands =
          List.of(
              inner.call(
                  "IF",
                  call,
                  List.of(inner.condition(filter, "FILTER"), star ? yes : operands.get(0), none)));
    }
    return new Operators.Aggregate(function, Place.of(syntax, call))
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
  }

  private SqlNode cast(SqlCall call) {
    Type type = TypeNames.parse(syntax.source(call.operand(1)));
    boolean safe = call.getKind() == SqlKind.SAFE_CAST;
    if (call.operandCount() > 2) {
      List<SqlNode> operands = new ArrayList<>(call.getOperandList());
      operands.remove(1);
      return expressions.call(
          call.getKind() + " FORMAT " + type,
          call,
          expressions.rewrite(operands),
          a -> LibraryCalls.castWithFormat(calls, a, type, safe));
    }
    return expressions.call(
        call.getKind() + " AS " + type,
        call,
        List.of(
            new ExactNumbers(expressions)
                .castTo(type, expressions.rewrite(call.<SqlNode>operand(0)))),
        arguments -> calls.coercion().cast(arguments.get(0), type, safe));
  }

  private SqlNode typedConstant(SqlCall call) {
    Expr.Literal text = syntax.constant(call.operand(1));
    String word = call.operand(0).toString().toUpperCase(Locale.ROOT);
    if (text.type().kind() != Kind.STRING || !TypeNames.isKnown(word)) {
      throw Tokens.syntaxError(syntax.text(), new Lexer(syntax.source(call.operand(1))).next(), "");
    }
    Type type = TypeNames.parse(syntax.source(call.operand(0)));
    return ExpressionRewriter.constant(
        syntax.at(
            call,
            () ->
                type.equals(Type.JSON)
                    ? LibraryCalls.jsonLiteral(calls, text)
                    : calls.coercion().convert(text, type)),
        call);
  }

  private SqlNode trim(SqlCall call) {
    String name =
        switch (call.<SqlLiteral>operand(0).getValueAs(SqlTrimFunction.Flag.class)) {
          case BOTH -> "TRIM";
          case LEADING -> "LTRIM";
          case TRAILING -> "RTRIM";
        };
    List<SqlNode> operands = new ArrayList<>(List.of(call.<SqlNode>operand(2)));
    // The parser supplies a blank where no characters are given.
    if (!(call.operand(1) instanceof SqlCharStringLiteral)) {
      operands.add(call.operand(1));
    }
    return expressions.call(name, call, expressions.rewrite(operands));
  }

  private static Map<String, AggregateFunction> aggregates() {
    Map<String, AggregateFunction> byName = new TreeMap<>();
    for (AggregateFunction function : AggregateFunction.values()) {
      byName.put(function.name(), function);
    }
    byName.remove(AggregateFunction.COMBINE.name());
    byName.put("COUNTIF", AggregateFunction.COUNT);
    byName.put("LOGICAL_AND", AggregateFunction.MIN);
    byName.put("LOGICAL_OR", AggregateFunction.MAX);
    return Collections.unmodifiableMap(byName);
  }
}
