package dev.slotwise.exec.compile;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.Functions;
import dev.slotwise.exec.function.Overload;
import dev.slotwise.exec.function.UserCode;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes the statements that evaluate expressions for one row. */
final class ExprWriter {
  /** The most nodes in one method. The JIT compiles no method above 8,000 bytes. */
  static final int METHOD_NODES = 64;

  private static final int LONGEST_INLINE_LIST = 4;
  private static final Set<String> COMPARISONS = Set.of("=", "<>", "<", "<=", ">", ">=");

  private final Code code;

  /** The expressions already evaluated in each open block, innermost first. */
  private final Deque<Map<Expr, Value>> scopes = new ArrayDeque<>();

  ExprWriter(Code code) {
    this.code = code;
    scopes.push(new HashMap<>());
  }

  /** Whether an expression has a decimal that is known to need 128 bits on such a batch. */
  static boolean needsWide(Expr expr, Batch sample) {
    if (expr.type().kind() == Kind.DECIMAL) {
      if (expr instanceof Expr.Column column) {
        return sample.column(column.index()).valueWidth() == 16;
      }
      if (expr instanceof Expr.Literal literal) {
        return literal.value() != null
            && !Values.unboxDecimal(literal.type(), literal.value()).fitsLong();
      }
    }
    if (expr instanceof Expr.Call call && Functions.resolve(call).narrow() == null) {
      return true;
    }
    for (Expr argument : Exprs.arguments(expr)) {
      if (needsWide(argument, sample)) {
        return true;
      }
    }
    return false;
  }

  static int size(Expr expr) {
    List<Expr> arguments = Exprs.arguments(expr);
    if (Exprs.is(expr, Expr.Form.IN)) {
      return LONGEST_INLINE_LIST + size(arguments.get(0));
    }
    int size = 1;
    for (Expr argument : arguments) {
      size += size(argument);
    }
    return size;
  }

  /** Writes an expression of any size, moving parts of a large one into methods of their own. */
  Value write(Expr expr) {
    if (size(expr) <= METHOD_NODES) {
      return evaluate(expr);
    }
    if (Exprs.is(expr, Expr.Form.FAILS)) {
      return fails(Exprs.arguments(expr).get(0), this::outline);
    }
    if (Exprs.is(expr, Expr.Form.SAFE)) {
      return call((Expr.Call) Exprs.arguments(expr).get(0), true, this::outline);
    }
    return compute(halve(expr), this::outline);
  }

  /** Regroups a long list of operands into two, so that no method makes too many calls. */
  private static Expr halve(Expr expr) {
    if (!(expr instanceof Expr.Special special)
        || special.form() == Expr.Form.IN
        || special.arguments().size() <= 16) {
      return expr;
    }
    List<Expr> all = special.arguments();
    Expr.Form form = special.form();
    if (form == Expr.Form.CASE) {
      List<Expr> first = new ArrayList<>(all.subList(0, 14));
      first.add(new Expr.Special(form, all.subList(14, all.size()), expr.type()));
      return new Expr.Special(form, first, expr.type());
    }
    int middle = all.size() / 2;
    if (form == Expr.Form.NEST) {
      return Exprs.call(
          "$APPEND",
          expr.type(),
          new Expr.Special(form, all.subList(0, middle), expr.type()),
          new Expr.Special(form, all.subList(middle, all.size()), expr.type()));
    }
    return Exprs.special(
        form,
        expr.type(),
        new Expr.Special(form, all.subList(0, middle), expr.type()),
        new Expr.Special(form, all.subList(middle, all.size()), expr.type()));
  }

  private Value outline(Expr expr) {
    if (size(expr) <= 4) {
      return evaluate(expr);
    }
    Code method = new Code(code.source);
    Value result = new ExprWriter(method).write(expr);
    if (result.nullable()) {
      method.line("if (" + result.isNull() + ") context.returnNull();");
    }
    method.line("return " + result.code() + ";");
    String javaType = code.javaType(expr.type());
    String value = code.let(javaType, code.source.addMethod(javaType, method, "0L"));
    return new Value(
        value, result.nullable() ? code.let("boolean", "context.takeNull()") : Value.NEVER);
  }

  private Value evaluate(Expr expr) {
    // Sharing between equal literals would make the source depend on their values.
    if (expr instanceof Expr.Literal literal) {
      return literal(literal);
    }
    for (Map<Expr, Value> scope : scopes) {
      Value known = scope.get(expr);
      if (known != null) {
        return known;
      }
    }
    Value value = compute(expr, this::evaluate);
    if (!Functions.isVolatile(expr)) {
      scopes.element().put(expr, value);
    }
    return value;
  }

  private Value compute(Expr expr, Function<Expr, Value> operand) {
    if (expr instanceof Expr.Column column) {
      return code.read(column.index());
    }
    if (expr instanceof Expr.Call call) {
      return call(call, false, operand);
    }
    Expr.Special special = (Expr.Special) expr;
    List<Expr> arguments = special.arguments();
    return switch (special.form()) {
      case AND -> connective(arguments, "", operand);
      case OR -> connective(arguments, "!", operand);
      case IS_NULL ->
          new Value(code.let("boolean", operand.apply(arguments.get(0)).isNull()), Value.NEVER);
      case NOT_DISTINCT -> notDistinct(arguments.get(0), arguments.get(1), operand);
      case CASE -> choose(special, operand);
      case COALESCE -> coalesce(special, operand);
      case IN -> in(arguments, operand);
      case NEST -> new NestedWriter(code).nest(special, arguments.stream().map(operand).toList());
      case EACH -> each(special, operand);
      case FAILS -> fails(arguments.get(0), operand);
      case SAFE ->
          arguments.get(0) instanceof Expr.Call call
              ? call(call, true, operand)
              : operand.apply(arguments.get(0));
    };
  }

  private Value literal(Expr.Literal literal) {
    Type type = literal.type();
    Object value = literal.value();
    if (value == null) {
      return new Value(
          code.hoist(code.javaType(type), code.zero(type)), code.hoist("boolean", "true"));
    }
    if (value instanceof UserCode user) {
      return new Value(code.constant(UserCode.class, user), Value.NEVER);
    }
    String name =
        switch (code.javaType(type)) {
          case "boolean" ->
              code.hoist("boolean", code.constant(Values.unbox(type, value)) + " != 0");
          case "double" ->
              code.hoist(
                  "double",
                  "Double.longBitsToDouble("
                      + code.constant(Double.doubleToRawLongBits((Double) value))
                      + ")");
          case "Int128" -> code.constant(Int128.class, Values.unboxDecimal(type, value));
          default ->
              code.constant(
                  type.kind().isView()
                      ? Values.unboxView(value, code.source.scratch.constants)
                      : Values.unbox(type, value));
        };
    return new Value(name, Value.NEVER);
  }

  private Value fails(Expr call, Function<Expr, Value> operand) {
    String failed = code.let("boolean", "false");
    call((Expr.Call) call, failed + " = true; ", operand);
    return new Value(failed, Value.NEVER);
  }

  private Value call(Expr.Call call, boolean safe, Function<Expr, Value> operand) {
    return call(call, safe ? "" : null, operand);
  }

  /** Unless {@code onFailure} is null, a bad value gives NULL and runs that code. */
  private Value call(Expr.Call call, @Nullable String onFailure, Function<Expr, Value> operand) {
    boolean safe = onFailure != null;
    Overload overload = Functions.resolve(call);
    List<Value> operands = new ArrayList<>();
    StringJoiner anyNull = new StringJoiner(" | ").setEmptyValue(Value.NEVER);
    for (Expr argument : call.arguments()) {
      Value value = operand.apply(argument);
      operands.add(value);
      if (value.nullable()) {
        anyNull.add(value.isNull());
      }
    }
    String invocation =
        invocation(
            call, code.source.wide ? overload.wide() : requireNonNull(overload.narrow()), operands);
    String javaType = code.javaType(call.type());
    boolean nullArgument = !anyNull.toString().equals(Value.NEVER);
    if (!safe && !overload.nullable() && (!nullArgument || isCheap(call))) {
      return new Value(
          code.let(javaType, invocation),
          nullArgument ? code.let("boolean", anyNull.toString()) : Value.NEVER);
    }
    Value result =
        new Value(
            code.let(javaType, code.zero(call.type())), code.let("boolean", anyNull.toString()));
    String assign =
        result.code()
            + " = "
            + invocation
            + ";"
            + (overload.nullable() ? result.isNull() + " = context.takeNull();" : "");
    if (safe) {
      assign =
          "try { "
              + assign
              + " } catch (QueryException e) { Intrinsics.swallow(e); "
              + onFailure
              + result.isNull()
              + " = true; }";
    }
    code.line("if (!" + result.isNull() + ") { " + assign + " }");
    return result;
  }

  private String invocation(Expr.Call call, Method method, List<Value> operands) {
    Class<?>[] parameters = method.getParameterTypes();
    List<String> passed = new ArrayList<>();
    if (parameters.length > 0 && parameters[0] == FunctionContext.class) {
      passed.add("context");
    }
    for (int i = 0; i < operands.size(); i++) {
      Class<?> parameter = parameters[passed.size()];
      boolean plain =
          parameter.isPrimitive() || parameter == Int128.class || parameter == UserCode.class;
      passed.add(
          plain
              ? operands.get(i).code()
              : prepared(parameter, call.arguments().get(i), operands.get(i)));
    }
    if (passed.size() < parameters.length && parameters[passed.size()] == Type.class) {
      call.arguments().forEach(argument -> passed.add(code.constant(Type.class, argument.type())));
      passed.add(code.constant(Type.class, call.type()));
    } else if (passed.size() < parameters.length) {
      for (Expr argument : call.arguments()) {
        if (argument.type().kind() == Kind.DECIMAL) {
          passed.add(Integer.toString(argument.type().scale()));
        }
      }
      if (call.type().kind() == Kind.DECIMAL) {
        passed.add(Integer.toString(call.type().precision()));
        passed.add(Integer.toString(call.type().scale()));
      }
    }
    return method.getDeclaringClass().getCanonicalName()
        + "."
        + method.getName()
        + "("
        + String.join(", ", passed.subList(0, parameters.length))
        + ")";
  }

  private String prepared(Class<?> type, Expr argument, Value value) {
    PreparedArgument holder = new PreparedArgument(type);
    if (argument instanceof Expr.Literal literal && literal.value() != null) {
      try {
        return code.constant(
            type, holder.get(Values.unboxView(literal.value(), code.source.scratch.constants)));
      } catch (QueryException expected) {
        // A bad pattern is an error only if a row reaches it, so it is prepared again there.
      }
    }
    return "("
        + type.getCanonicalName()
        + ") "
        + code.constant(PreparedArgument.class, holder)
        + ".get("
        + value.code()
        + ")";
  }

  /** Whether evaluating it on any bits is harmless, and costs less than a branch around it. */
  private static boolean isCheap(Expr expr) {
    if (!(expr instanceof Expr.Call call)) {
      return expr instanceof Expr.Column;
    }
    for (Expr argument : call.arguments()) {
      if (argument.type().kind().isView() || !Exprs.arguments(argument).isEmpty()) {
        return false;
      }
    }
    return COMPARISONS.contains(call.name());
  }

  /** AND, or with {@code negation} OR. {@code open} holds until an operand decides the result. */
  private Value connective(List<Expr> operands, String negation, Function<Expr, Value> operand) {
    String open = code.let("boolean", "true");
    String sawNull = code.let("boolean", "false");
    boolean nullable = false;
    for (int i = 0; i < operands.size(); i++) {
      boolean guarded = i > 0 && !isCheap(operands.get(i));
      if (guarded) {
        openBlock("if (" + open + ")");
      }
      Value value = operand.apply(operands.get(i));
      nullable |= value.nullable();
      code.line(
          value.nullable()
              ? open
                  + " &= "
                  + negation
                  + value.code()
                  + " | "
                  + value.isNull()
                  + "; "
                  + sawNull
                  + " |= "
                  + value.isNull()
                  + ";"
              : open + " &= " + negation + value.code() + ";");
      if (guarded) {
        closeBlock();
      }
    }
    return new Value(
        code.let("boolean", negation + open),
        nullable ? code.let("boolean", open + " & " + sawNull) : Value.NEVER);
  }

  private Value notDistinct(Expr leftExpr, Expr rightExpr, Function<Expr, Value> operand) {
    Value left = operand.apply(leftExpr);
    Value right = operand.apply(rightExpr);
    String same;
    if (leftExpr.type().kind() == Kind.FLOAT64) {
      same = "Hashing.word(" + left.code() + ") == Hashing.word(" + right.code() + ")";
    } else if (leftExpr.type().kind().isNested()) {
      same = "Views.equal(" + left.code() + ", " + right.code() + ")";
    } else {
      Expr.Call equals = new Expr.Call("=", List.of(leftExpr, rightExpr), Type.BOOL);
      Overload overload = Functions.resolve(equals);
      same =
          invocation(
              equals,
              code.source.wide ? overload.wide() : requireNonNull(overload.narrow()),
              List.of(left, right));
    }
    String result =
        "("
            + left.isNull()
            + " | "
            + right.isNull()
            + ") ? "
            + left.isNull()
            + " & "
            + right.isNull()
            + " : "
            + same;
    return new Value(code.let("boolean", result), Value.NEVER);
  }

  private Value choose(Expr.Special choice, Function<Expr, Value> operand) {
    List<Expr> arguments = choice.arguments();
    Value result =
        new Value(
            code.let(code.javaType(choice.type()), code.zero(choice.type())),
            code.let("boolean", "false"));
    boolean nullable = false;
    for (int i = 0; i + 1 < arguments.size(); i += 2) {
      openBlock("if (" + operand.apply(arguments.get(i)).isTrue() + ")");
      nullable |= assign(result, operand.apply(arguments.get(i + 1)));
      closeBlock();
      openBlock("else");
    }
    nullable |= assign(result, operand.apply(arguments.get(arguments.size() - 1)));
    for (int i = 0; i < arguments.size() / 2; i++) {
      closeBlock();
    }
    return nullable ? result : new Value(result.code(), Value.NEVER);
  }

  private Value coalesce(Expr.Special choice, Function<Expr, Value> operand) {
    Value result =
        new Value(
            code.let(code.javaType(choice.type()), code.zero(choice.type())),
            code.let("boolean", "true"));
    for (Expr argument : choice.arguments()) {
      openBlock("if (" + result.isNull() + ")");
      boolean nullable = assign(result, operand.apply(argument));
      closeBlock();
      if (!nullable) {
        return new Value(result.code(), Value.NEVER);
      }
    }
    return result;
  }

  /** Returns whether the assigned value may be NULL. */
  private boolean assign(Value target, Value value) {
    code.line(
        target.code()
            + " = "
            + value.code()
            + "; "
            + target.isNull()
            + " = "
            + value.isNull()
            + ";");
    return value.nullable();
  }

  private Value in(List<Expr> arguments, Function<Expr, Value> operand) {
    Type type = arguments.get(0).type();
    Value needle = operand.apply(arguments.get(0));
    List<Object> values = new ArrayList<>();
    for (Expr item : arguments.subList(1, arguments.size())) {
      Object value = code.source.scratch.environment.evaluate(item);
      if (value != null) {
        values.add(value);
      }
    }
    boolean view = type.kind().isView();
    String test;
    if (values.size() <= LONGEST_INLINE_LIST && code.javaType(type).equals("long")) {
      StringJoiner any = new StringJoiner(view ? " || " : " | ", "(", ")").setEmptyValue("false");
      for (Object value : values) {
        String item = literal(new Expr.Literal(value, type)).code();
        any.add(
            view
                ? "Views.equal(" + needle.code() + ", " + item + ")"
                : needle.code() + " == " + item);
      }
      test = any.toString();
    } else {
      test =
          code.constant(ValueSet.class, new ValueSet(type, values, code.source.scratch.constants))
              + (view ? ".containsView(" : ".contains(")
              + needle.code()
              + ")";
    }
    String found =
        code.let("boolean", needle.nullable() ? "!" + needle.isNull() + " && " + test : test);
    boolean listsNull = values.size() < arguments.size() - 1;
    return new Value(found, listsNull ? code.let("boolean", "!" + found) : needle.isNull());
  }

  private Value each(Expr.Special each, Function<Expr, Value> operand) {
    List<Expr> operands = each.arguments();
    NestedWriter writer = new NestedWriter(code);
    String loop =
        writer.enter(operand.apply(operands.get(0)), operand.apply(operands.get(1)), each.type());
    openBlock("while (" + loop + ".next())");
    openBlock("if (" + operand.apply(operands.get(2)).isTrue() + ")");
    writer.add(loop + ".out", each.type().element(), operand.apply(operands.get(3)));
    closeBlock();
    closeBlock();
    return writer.leave(loop);
  }

  private void openBlock(String head) {
    code.line(head + " {");
    scopes.push(new HashMap<>());
  }

  private void closeBlock() {
    code.line("}");
    scopes.pop();
  }
}
