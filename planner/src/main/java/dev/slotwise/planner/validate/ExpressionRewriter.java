package dev.slotwise.planner.validate;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.logical.Plans;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.text.Literals;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/** Rewrites the expressions of one clause: looks up their columns and chooses their operators. */
final class ExpressionRewriter {
  /** An entry of a select list; {@code name} is empty if it has none. */
  record SelectItem(String name, Supplier<SqlNode> value) {}

  /** Stands in a parsed expression for a part that is rewritten in some other way. */
  static final class Rewritten extends SqlIdentifier {
    private final Supplier<SqlNode> value;

    Rewritten(Supplier<SqlNode> value, SqlNode origin) {
      super("", origin.getParserPosition());
      this.value = value;
    }
  }

  /** Starts the name of a call that adds many terms to its first operand. */
  static final String SUM_OF = "SUM OF ";

  private static final int LONG_SUM = 50;

  final Syntax syntax;
  final Calls calls;
  private final QueryRewriter queries;
  final Scope scope;
  private final List<SelectItem> aliases;
  private final Predicate<SelectItem> hidesColumn;

  /** The variables of the WITH expressions around, the innermost first. */
  private final List<SelectItem> variables;

  /** Whether an aggregate here can only be one of an enclosing query. */
  private final boolean inWhere;

  ExpressionRewriter(QueryRewriter queries, Scope scope) {
    this(queries, scope, List.of(), item -> false, List.of(), false);
  }

  private ExpressionRewriter(
      QueryRewriter queries,
      Scope scope,
      List<SelectItem> aliases,
      Predicate<SelectItem> hidesColumn,
      List<SelectItem> variables,
      boolean inWhere) {
    this.syntax = queries.syntax;
    this.calls = queries.calls;
    this.queries = queries;
    this.scope = scope;
    this.aliases = aliases;
    this.hidesColumn = hidesColumn;
    this.variables = variables;
    this.inWhere = inWhere;
  }

  ExpressionRewriter inWhere() {
    return new ExpressionRewriter(queries, scope, aliases, hidesColumn, variables, true);
  }

  /** With one more variable. */
  ExpressionRewriter knowing(String name, Supplier<SqlNode> value) {
    return new ExpressionRewriter(
        queries,
        scope,
        aliases,
        hidesColumn,
        Plans.concat(List.of(new SelectItem(name, value)), variables),
        inWhere);
  }

  /** For a clause that sees the select list; those items that pass a test hide a column. */
  ExpressionRewriter seeing(List<SelectItem> items, Predicate<SelectItem> hides) {
    return new ExpressionRewriter(queries, scope, items, hides, variables, inWhere);
  }

  /** For the arguments of an aggregate, where a column always comes before an alias. */
  ExpressionRewriter insideAggregate() {
    return seeing(aliases, item -> false);
  }

  NameLookup names() {
    return new NameLookup(this, aliases, hidesColumn, variables);
  }

  UserFunctions userFunctions() {
    return queries.sources.functions;
  }

  WindowSpecs windows() {
    return new WindowSpecs(syntax, scope.windows);
  }

  SqlNode condition(SqlNode node, String clause) {
    return call(
        "CONDITION",
        node,
        List.of(rewrite(node)),
        a -> calls.condition(a.get(0), "The condition of " + clause));
  }

  List<SqlNode> rewrite(Collection<SqlNode> nodes) {
    List<SqlNode> rewritten = new ArrayList<>();
    for (SqlNode node : nodes) {
      rewritten.add(rewrite(node));
    }
    return rewritten;
  }

  SqlNode rewrite(SqlNode node) {
    if (node instanceof Rewritten given) {
      return given.value.get();
    }
    if (node instanceof Constant) {
      return node;
    }
    if (Syntax.is(node, Syntax.WITH)) {
      return Variables.with(this, ((SqlCall) node).getOperandList());
    }
    if (node instanceof SqlIdentifier identifier) {
      return names().column(identifier);
    }
    if (node instanceof SqlDynamicParam parameter) {
      return constant(calls.coercion().parameter(parameter.getIndex()), node);
    }
    if (node instanceof SqlLiteral literal) {
      return constant(literal(literal), node);
    }
    if (Syntax.is(node, Syntax.CONSTANT)) {
      return constant(syntax.constant(node), node);
    }
    if (node.isA(SqlKind.QUERY)) {
      return subquery(Operators.Use.SCALAR, "", List.of(), node, node);
    }
    if (node instanceof SqlCase choice) {
      return choice(choice);
    }
    if (node instanceof SqlCall call) {
      SqlNode nested = new NestedRewriter(this).rewrite(call);
      if (nested != null) {
        return nested;
      }
      return call.getOperator() instanceof SqlFunction
              || call.isA(Set.of(SqlKind.FILTER, SqlKind.WITHIN_GROUP))
          ? function(call)
          : operator(call);
    }
    throw syntax.error(SqlState.SYNTAX, "Syntax error: expected one value here", node);
  }

  /** In the WHERE of a subquery, an aggregate of outer columns is one of the query around it. */
  private SqlNode function(SqlCall call) {
    SqlNode rewritten = new FunctionRewriter(this).rewrite(call);
    Variables captured = scope.parent == null ? null : scope.parent.captured;
    boolean belongsOutside =
        inWhere
            && captured != null
            && Validator.hasAggregate(rewritten)
            && SqlNodes.columns(rewritten, scope.items).isEmpty()
            && !SqlNodes.columns(rewritten, captured.outer.scope.items).isEmpty();
    return captured != null && belongsOutside
        ? captured.read(captured.outer.rewrite(call), call)
        : rewritten;
  }

  private Expr literal(SqlLiteral literal) {
    if (literal instanceof SqlNumericLiteral number) {
      return Literals.integer(number.getValueAs(BigDecimal.class));
    }
    return literal.getTypeName() == SqlTypeName.BOOLEAN
        ? new Expr.Literal(literal.getValue(), Type.BOOL)
        : Coercion.NULL;
  }

  /** The type of a rewritten expression of this clause. */
  Type typeOf(SqlNode rewritten) {
    return queries.types().of(rewritten, scope);
  }

  static Constant constant(Expr expr, SqlNode origin) {
    return new Constant(expr, origin.getParserPosition());
  }

  /** A call of what {@link Calls#bind} knows by that name. */
  SqlNode call(String name, SqlNode origin, List<SqlNode> operands) {
    return call(
        name,
        origin,
        new ExactNumbers(this).operands(name, operands),
        arguments -> calls.bind(name, arguments));
  }

  /** A call, or its value if the operands are constant. The name must identify the binder. */
  SqlNode call(
      String name, SqlNode origin, List<SqlNode> operands, Function<List<Expr>, Expr> binder) {
    Place place = Place.of(syntax, origin);
    String identity = name;
    if (operands.stream().allMatch(Constant.class::isInstance)) {
      Expr value =
          place.run(() -> binder.apply(operands.stream().map(o -> ((Constant) o).expr()).toList()));
      if (!Functions.isVolatile(value)) {
        return constant(value, origin);
      }
      // Two calls of RAND() are two values.
      identity = name + " at " + place.offset();
    }
    return new Operators.Scalar(identity, arguments -> place.run(() -> binder.apply(arguments)))
        .createCall(
            origin.getParserPosition(),
            Branch.CHOICES.contains(name) ? new BranchAggregates(this).guard(operands) : operands);
  }

  private SqlNode negate(boolean negated, SqlNode test) {
    return negated ? call("NOT", test, List.of(test)) : test;
  }

  private SqlNode operator(SqlCall call) {
    SqlNode comparison = new Comparisons(this, call).rewrite();
    if (comparison != null) {
      return comparison;
    }
    SqlOperator operator = call.getOperator();
    List<SqlNode> operands = call.getOperandList();
    String name = operator.getName();
    boolean negated = name.startsWith("NOT ") || name.startsWith("IS NOT ");
    return switch (call.getKind()) {
      case AND, OR -> call(name, call, rewrite(flatten(call)));
      case NOT, TIMES, DIVIDE -> call(name, call, rewrite(operands));
      case PLUS, MINUS -> sum(call);
      case LAMBDA ->
          throw syntax.error(
              SqlState.INVALID_STATEMENT,
              "Only ARRAY_FILTER, ARRAY_TRANSFORM and ARRAY_INCLUDES take a function",
              call);
      case MOD -> call("MOD", call, rewrite(operands));
      case MINUS_PREFIX -> call("NEGATE", call, rewrite(operands));
      case PLUS_PREFIX -> call("UNARY +", call, rewrite(operands), this::unaryPlus);
      case IS_NULL, IS_NOT_NULL, IS_TRUE, IS_NOT_TRUE, IS_FALSE, IS_NOT_FALSE ->
          negate(negated, call(name.replace(" NOT", ""), call, rewrite(operands)));
      case IS_DISTINCT_FROM, IS_NOT_DISTINCT_FROM ->
          negate(!negated, call("IS NOT DISTINCT FROM", call, rewrite(operands)));

      case OVER -> new WindowRewriter(this, call).rewrite();
      case EXISTS -> subquery(Operators.Use.EXISTS, "", List.of(), call.operand(0), call);

      default -> {
        if (Set.of("&", "|", "^", "~", "<<", ">>").contains(name)) {
          yield call(name, call, rewrite(operands));
        }
        if (!name.equals("||")) {
          throw syntax.unsupported("The operator " + name, call);
        }
        yield call("CONCAT", call, rewrite(operands));
      }
    };
  }

  /** A long chain of + and - becomes a few calls, since each level of a tree takes much stack. */
  private SqlNode sum(SqlCall chain) {
    Deque<SqlNode> terms = new ArrayDeque<>();
    StringBuilder signs = new StringBuilder();
    SqlNode rest = chain;
    while (terms.size() < LONG_SUM
        && rest instanceof SqlCall link
        && link.isA(Set.of(SqlKind.PLUS, SqlKind.MINUS))
        && link.getOperandList().stream().noneMatch(term -> Syntax.is(term, Syntax.INTERVAL))) {
      terms.addFirst(link.operand(1));
      signs.insert(0, link.getOperator().getName());
      rest = link.operand(0);
    }
    if (terms.size() < LONG_SUM) {
      return new DateRewriter(this).addition(chain);
    }
    terms.addFirst(rest);
    return call(
        SUM_OF + signs,
        chain,
        rewrite(terms),
        operands -> {
          Expr total = operands.get(0);
          for (int i = 1; i < operands.size(); i++) {
            total = calls.bind(signs.substring(i - 1, i), total, operands.get(i));
          }
          return total;
        });
  }

  private Expr unaryPlus(List<Expr> operand) {
    if (!Coercion.coerces(operand.get(0), Kind.FLOAT64)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, "The operator + cannot take (" + operand.get(0).type() + ")");
    }
    return calls.coercion().settle(operand.get(0));
  }

  /** The operands of a chain of one operator, which may be thousands long. */
  private static Collection<SqlNode> flatten(SqlCall chain) {
    Deque<SqlNode> operands = new ArrayDeque<>();
    SqlNode rest = chain;
    while (rest.getKind() == chain.getKind()) {
      operands.addFirst(((SqlCall) rest).operand(1));
      rest = ((SqlCall) rest).operand(0);
    }
    operands.addFirst(rest);
    return operands;
  }

  private SqlNode choice(SqlCase choice) {
    List<SqlNode> operands = new ArrayList<>();
    SqlNode value = choice.getValueOperand();
    if (value != null) {
      operands.add(rewrite(value));
    }
    for (int i = 0; i < choice.getWhenOperands().size(); i++) {
      operands.add(rewrite(choice.getWhenOperands().get(i)));
      operands.add(rewrite(choice.getThenOperands().get(i)));
    }
    SqlNode otherwise = choice.getElseOperand();
    operands.add(otherwise == null ? constant(Coercion.NULL, choice) : rewrite(otherwise));
    return call(value == null ? "CASE" : "SWITCH", choice, operands);
  }

  SqlNode subquery(
      Operators.Use use, String comparison, List<SqlNode> values, SqlNode query, SqlNode origin) {
    Variables captured = new Variables(this, query);
    Scope around = new Scope(scope, List.of(), List.of());
    around.captured = captured;
    QueryRewriter.Query rewritten = queries.query(query, around);
    // A list in parentheses is compared with as many columns, or else as a struct with one.
    List<SqlNode> left =
        values.size() > 1 && rewritten.names().size() == 1
            ? List.of(
                new NestedRewriter(this)
                    .struct(Collections.nCopies(values.size(), ""), values, origin))
            : values;
    int wanted = Math.max(1, left.size());
    if (use != Operators.Use.EXISTS && rewritten.names().size() != wanted) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT,
          "This subquery must return %d column%s, not %d"
              .formatted(wanted, wanted == 1 ? "" : "s", rewritten.names().size()),
          query);
    }
    SqlNode wrapped = new Operators.Query().createCall(query.getParserPosition(), rewritten.node());
    return new Operators.Subquery(use, comparison, calls, Place.of(syntax, origin), captured)
        .createCall(
            origin.getParserPosition(),
            Plans.concat(Plans.concat(left, captured.values), List.of(wrapped)));
  }

  /** Reads a column of this clause's FROM or, if {@code outer}, of an enclosing query's. */
  SqlNode reference(Scope.Entry entry, boolean outer, SqlNode origin) {
    SqlParserPos position = origin.getParserPosition();
    List<SqlNode> columns = new ArrayList<>();
    for (Scope.Origin source : entry.origins()) {
      SqlNode column =
          new SqlIdentifier(List.of(source.item().id(), Scope.columnId(source.column())), position);
      columns.add(
          outer
              ? new Operators.Outer(
                      source.item().id(),
                      source.column(),
                      () -> NameErrors.notGrouped(syntax, entry.name(), origin))
                  .createCall(position, column)
              : column);
      if (source.field() >= 0) {
        columns.add(
            new NestedRewriter(this)
                .field(
                    columns.remove(columns.size() - 1),
                    requireNonNull(source.item().value()),
                    source.field(),
                    origin));
      }
    }
    return columns.size() == 1 ? columns.get(0) : call("COALESCE", origin, columns);
  }
}
