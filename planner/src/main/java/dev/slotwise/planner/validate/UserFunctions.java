package dev.slotwise.planner.validate;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Expr.Column;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.UserCalls;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.catalog.Catalog;
import dev.slotwise.planner.catalog.Lookup;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.logical.Bound;
import dev.slotwise.planner.logical.Node;
import dev.slotwise.planner.logical.PlanBuilder;
import dev.slotwise.planner.logical.Subqueries;
import dev.slotwise.planner.parse.Syntax;
import dev.slotwise.planner.parse.grammar.Trees;
import dev.slotwise.planner.typing.Calls;
import dev.slotwise.planner.typing.Coercion;
import dev.slotwise.planner.typing.LibraryCalls;
import dev.slotwise.planner.typing.NestedCalls;
import dev.slotwise.planner.typing.NestedTypes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/**
 * The users' functions in one statement. The body of an SQL function is bound as a query over one
 * row of arguments. If that query only computes, its expression takes the place of the call, and
 * otherwise it is bound again over the caller's rows.
 */
final class UserFunctions {
  private static final String ARGUMENTS = "$arguments";
  private static final String BODY = "$BODY";

  /** A body over columns that stand for the arguments. */
  private record Body(Node.Constants input, Bound plan) {}

  private final Catalog catalog;
  private final PlanBuilder builder;
  private final Sources sources;
  private final Consumer<Lookup> lookups;
  private final Map<Name, Lookup.Called> found = new HashMap<>();
  private final Map<List<?>, Body> bodies = new HashMap<>();
  private final Set<Routine> inProgress = new HashSet<>();
  private @Nullable Source arguments;

  UserFunctions(Catalog catalog, PlanBuilder builder, Sources sources, Consumer<Lookup> lookups) {
    this.catalog = catalog;
    this.builder = builder;
    this.sources = sources;
    this.lookups = lookups;
  }

  /** The operator of one function's calls. */
  final class Call extends Operators.Typed {
    private final Routine routine;
    private final Place place;

    private Call(String identity, Routine routine, Place place) {
      super(identity, SqlKind.OTHER);
      this.routine = routine;
      this.place = place;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      List<Expr> samples = Operators.samples(validator, scope, call.getOperandList());
      return CalciteTypes.toCalcite(
          place.run(() -> resultType(routine, converted(routine, samples))),
          validator.getTypeFactory());
    }

    /** {@code repeatable} gives a form of an expression that may be written several times. */
    Expr translate(
        List<Expr> operands, Subqueries plan, boolean conditional, UnaryOperator<Expr> repeatable) {
      return place.run(
          () -> {
            List<Expr> values = converted(routine, operands);
            return routine instanceof Routine.Java java
                ? callJava(java, values)
                : callSql((Routine.Sql) routine, values, plan, conditional, repeatable);
          });
    }
  }

  /** The rewritten call, or null if it is not of a user's function. Those hide built-in ones. */
  @Nullable SqlNode rewrite(ExpressionRewriter expressions, SqlCall call) {
    Syntax syntax = expressions.syntax;
    if (Syntax.is(call, BODY)) {
      SqlNode body = expressions.rewrite(call.<SqlNode>operand(0));
      if (Validator.hasAggregate(body)) {
        throw syntax.error(
            SqlState.INVALID_STATEMENT,
            "In a function, an aggregate must be inside a subquery",
            call);
      }
      return body;
    }
    Name name =
        new Name(
            List.of(
                String.join(".", call.getOperator().getNameAsId().names)
                    .toLowerCase(Locale.ROOT)
                    .split("\\.", -1)));
    Lookup.Called lookup = found.get(name);
    if (lookup == null) {
      lookup = new Lookup.Called(name, catalog.function(name));
      found.put(name, lookup);
      lookups.accept(lookup);
    }
    Routine routine = lookup.routine();
    return routine == null || isInBuiltIn()
        ? null
        : call(expressions, routine, call, arguments(expressions, routine, call));
  }

  /** The rewritten call, or null if it is not of one of the {@link SpeltFunctions}. */
  @Nullable SqlNode builtIn(ExpressionRewriter expressions, String name, SqlCall call) {
    Routine routine =
        name.startsWith("$") && !Syntax.is(call, name) ? null : SpeltFunctions.find(name);
    return routine == null
        ? null
        : call(expressions, routine, call, arguments(expressions, routine, call));
  }

  /** Whether the body of a built-in function is being bound, whose names no user can hide. */
  boolean isInBuiltIn() {
    return inProgress.stream().anyMatch(SpeltFunctions::has);
  }

  /** The rewritten arguments, with those that are named in their places. */
  private static List<SqlNode> arguments(
      ExpressionRewriter expressions, Routine routine, SqlCall call) {
    List<String> names =
        routine.parameters().stream().map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    SqlNode[] placed = new SqlNode[call.operandCount()];
    for (int i = 0; i < placed.length; i++) {
      SqlNode operand = call.operand(i);
      SqlCall named = operand.getKind() == SqlKind.ARGUMENT_ASSIGNMENT ? (SqlCall) operand : null;
      int position =
          named == null ? i : names.indexOf(named.operand(1).toString().toLowerCase(Locale.ROOT));
      if (position < 0 || position >= placed.length || placed[position] != null) {
        throw expressions.syntax.error(
            SqlState.UNKNOWN_FUNCTION,
            routine.name() + " takes each of " + String.join(", ", names) + " once",
            operand);
      }
      placed[position] = expressions.rewrite(named == null ? operand : named.<SqlNode>operand(0));
    }
    return List.of(placed);
  }

  SqlNode call(
      ExpressionRewriter expressions, Routine routine, SqlCall call, List<SqlNode> operands) {
    Syntax syntax = expressions.syntax;
    Name name = routine.name();
    if (call.getFunctionQuantifier() != null) {
      throw syntax.error(
          SqlState.INVALID_STATEMENT, name + " is not an aggregate, so it takes no DISTINCT", call);
    }
    // Two calls that read no column may be of something like RAND(), and so be two values.
    String identity =
        "USER "
            + name
            + (operands.stream().allMatch(Constant.class::isInstance)
                ? " at " + syntax.offset(call)
                : "");
    return new Call(identity, routine, Place.of(syntax, call))
        .createCall(call.getParserPosition(), operands);
  }

  /** Fails if a function could never be called. With ANY TYPE, only its syntax can be known. */
  void check(Routine.Sql routine) {
    List<Type> types = new ArrayList<>();
    routine
        .parameters()
        .forEach(parameter -> Stream.ofNullable(parameter.type()).forEach(types::add));
    if (types.size() < routine.parameters().size()) {
      new Syntax(routine.body()).parseExpression();
    } else {
      bind(routine, Node.ONE_ROW, List.copyOf(builder.newColumns(types)));
    }
  }

  /** The row of arguments, if a body that is just starting to be bound asks for it. */
  @Nullable Source arguments(Name name) {
    Source source = name.toString().equals(ARGUMENTS) ? arguments : null;
    arguments = null;
    return source;
  }

  private List<Expr> converted(Routine routine, List<Expr> given) {
    int count = routine.parameters().size();
    List<Expr> values = new ArrayList<>();
    for (Expr argument : Calls.counted(routine.name().toString(), given, count, count)) {
      values.add(
          fitted(
              argument,
              routine.parameters().get(values.size()).type(),
              "Argument " + (values.size() + 1) + " of " + routine.name()));
    }
    return values;
  }

  private Expr fitted(Expr value, @Nullable Type type, String what) {
    Coercion coercion = builder.calls().coercion();
    if (type == null) {
      Expr settled = coercion.settle(value);
      return coercion.convert(settled, NestedTypes.settled(settled.type()));
    }
    boolean number =
        type.kind() == Kind.DECIMAL
            && value instanceof Expr.Literal
            && value.type().equals(Type.FLOAT64);
    if (!number && !NestedTypes.coerces(value, type)) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH, what + " must be " + type + ", but is " + value.type());
    }
    return coercion.convert(value, type);
  }

  private Type resultType(Routine routine, List<Expr> values) {
    return routine instanceof Routine.Java java
        ? java.result()
        : body((Routine.Sql) routine, Exprs.types(values)).plan().values().get(0).type();
  }

  private Expr callJava(Routine.Java routine, List<Expr> values) {
    NestedCalls nested = builder.calls().nested();
    Expr code = new Expr.Literal(routine.code(), Type.INT64);
    Expr packed = nested.struct(Collections.nCopies(values.size(), ""), values);
    Type result = Type.struct(List.of(""), List.of(routine.result()));
    return nested.field(Exprs.call(UserCalls.JAVA, result, code, packed), 0);
  }

  private Expr callSql(
      Routine.Sql routine,
      List<Expr> given,
      Subqueries plan,
      boolean conditional,
      UnaryOperator<Expr> repeatable) {
    Body body = body(routine, Exprs.types(given));
    Deque<Node.Compute> steps = new ArrayDeque<>();
    Node node = body.plan().node();
    for (; node instanceof Node.Compute compute; node = compute.input()) {
      steps.push(compute);
    }
    Expr value;
    if (node.equals(body.input()) || node.equals(Node.ONE_ROW)) {
      value = inline(body, steps, given, repeatable);
    } else {
      List<Expr> values = given.stream().map(repeatable).toList();
      // In a branch, only a subquery of its own keeps the body's checks from rows that skip it.
      value =
          conditional || values.isEmpty()
              ? plan.scalar(bind(routine, Node.ONE_ROW, values), conditional)
              : plan.continueWith(bind(routine, plan.plan(), values));
    }
    return SpeltFunctions.has(routine)
        ? value
        : builder
            .folder()
            .fold(
                Exprs.call(
                    UserCalls.SQL,
                    value.type(),
                    LibraryCalls.text(routine.name().toString()),
                    value));
  }

  private Expr inline(
      Body body, Deque<Node.Compute> steps, List<Expr> given, UnaryOperator<Expr> repeatable) {
    List<Expr> readers = new ArrayList<>(body.plan().values());
    steps.forEach(step -> readers.addAll(step.values()));
    Map<Column, Expr> known = new HashMap<>();
    BiConsumer<Column, Expr> define =
        (column, value) ->
            known.put(column, uses(readers, column) > 1 ? repeatable.apply(value) : value);
    for (int i = 0; i < given.size(); i++) {
      define.accept(body.input().columns().get(i), given.get(i));
    }
    for (Node.Compute step : steps) {
      step.targets()
          .forEach(
              target ->
                  define.accept(
                      target, builder.folder().substitute(step.valueOf(target), known::get)));
    }
    Expr value = builder.folder().substitute(body.plan().values().get(0), known::get);
    return Functions.isVolatile(value) ? value : repeatable.apply(value);
  }

  private static int uses(List<Expr> exprs, Column column) {
    return exprs.stream()
        .mapToInt(expr -> expr.equals(column) ? 1 : uses(Exprs.arguments(expr), column))
        .sum();
  }

  private Body body(Routine.Sql routine, List<Type> types) {
    Body body = bodies.get(List.of(routine, types));
    if (body == null) {
      Node.Constants input = new Node.Constants(builder.newColumns(types), List.of());
      try {
        body = new Body(input, bind(routine, input, List.copyOf(input.columns())));
      } catch (QueryException e) {
        throw new QueryException(
            e.state(),
            "In function "
                + routine.name()
                + ": "
                + e.getMessage()
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceFirst("^Line \\d+, column \\d+: ", ""),
            e);
      }
      bodies.put(List.of(routine, types), body);
    }
    return body;
  }

  private Bound bind(Routine.Sql routine, Node input, List<Expr> values) {
    if (!inProgress.add(routine)) {
      throw new QueryException(SqlState.INVALID_STATEMENT, routine.name() + " calls itself");
    }
    try {
      Syntax syntax = new Syntax(routine.body());
      SqlNode expression = syntax.parseExpression();
      SqlParserPos nowhere = SqlParserPos.ZERO;
      SqlNode item = Trees.at(expression).function(BODY, expression);
      SqlNode from = values.isEmpty() ? null : new SqlIdentifier(ARGUMENTS, nowhere);
      arguments =
          new Source(
              routine.parameters().stream().map(Routine.Parameter::name).toList(),
              Exprs.types(values),
              () -> new Bound(input, values));
      SqlSelect select = new Trees(nowhere).select(List.of(item), from, null);
      Bound plan = Binder.bind(syntax, select, null, builder, sources).plan();
      Expr value = plan.values().get(0);
      // A constant has the conversions of one, such as from a string to a date.
      if (plan.node() instanceof Node.Compute last
          && value instanceof Column column
          && last.valueOf(column) instanceof Expr.Literal literal) {
        value = literal;
      }
      return new Bound(
          plan.node(), List.of(fitted(value, routine.result(), "The result of " + routine.name())));
    } finally {
      arguments = null;
      inProgress.remove(routine);
    }
  }
}
