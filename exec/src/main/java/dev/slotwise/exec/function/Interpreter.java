package dev.slotwise.exec.function;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.nested.ElementLoops;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates an expression for one row of boxed values, through the methods that compiled loops
 * call. It folds constants, and is what those loops are tested against.
 */
public final class Interpreter {
  private final List<? extends @Nullable Object> row;
  private final FunctionContext context;

  private Interpreter(List<? extends @Nullable Object> row, FunctionContext context) {
    this.row = row;
    this.context = context;
  }

  /**
   * Evaluates an expression whose parameters are bound. Strings pass through the context's arena,
   * which the caller may reset afterwards.
   */
  public static @Nullable Object evaluate(
      Expr expr, List<? extends @Nullable Object> row, FunctionContext context) {
    return new Interpreter(row, context).value(expr);
  }

  private @Nullable Object value(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value();
    }
    if (expr instanceof Expr.Column column) {
      return row.get(column.index());
    }
    if (expr instanceof Expr.Call call) {
      return apply(call, values(call.arguments()));
    }
    if (expr instanceof Expr.Special special) {
      return special(special);
    }
    throw new QueryException(SqlState.INTERNAL, "Internal error: " + expr + " has no value");
  }

  private List<@Nullable Object> values(List<Expr> exprs) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Expr expr : exprs) {
      values.add(value(expr));
    }
    return values;
  }

  private @Nullable Object special(Expr.Special special) {
    List<Expr> operands = special.arguments();
    return switch (special.form()) {
      case AND -> connective(operands, false);
      case OR -> connective(operands, true);
      case IS_NULL -> value(operands.get(0)) == null;
      case NOT_DISTINCT -> notDistinct(value(operands.get(0)), value(operands.get(1)));
      case CASE -> choose(operands);
      case COALESCE -> coalesce(operands);
      case IN -> in(operands);
      case SAFE -> safe(operands.get(0), null);
      case FAILS -> safe(operands.get(0), this) == this;
      case EACH -> each(operands, special.type());
      case NEST -> BoxedNested.of(special.type(), values(operands));
    };
  }

  private Object each(List<Expr> operands, Type type) {
    long array = Values.unboxView(requireNonNull(value(operands.get(1))), context.arena());
    ElementLoops.Loop loop =
        context
            .loops()
            .enter((Long) requireNonNull(value(operands.get(0))), array, Nested.widthIn(type));
    try {
      while (loop.next()) {
        if (value(operands.get(2)) instanceof Boolean passes && passes) {
          loop.out.addBoxed(type.element(), value(operands.get(3)));
        }
      }
      return box(type, loop.out.finish());
    } finally {
      context.loops().leave();
    }
  }

  private @Nullable Boolean connective(List<Expr> operands, boolean deciding) {
    boolean unknown = false;
    for (Expr operand : operands) {
      Object value = value(operand);
      if (value == null) {
        unknown = true;
      } else if (value.equals(deciding)) {
        return deciding;
      }
    }
    return unknown ? null : !deciding;
  }

  private static boolean notDistinct(@Nullable Object left, @Nullable Object right) {
    return (left == null || right == null)
        ? (left == null && right == null)
        : Values.compare(left, right) == 0;
  }

  private @Nullable Object choose(List<Expr> operands) {
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      if (value(operands.get(i)) instanceof Boolean taken && taken) {
        return value(operands.get(i + 1));
      }
    }
    return value(operands.get(operands.size() - 1));
  }

  private @Nullable Object coalesce(List<Expr> operands) {
    for (Expr operand : operands) {
      Object value = value(operand);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  private @Nullable Boolean in(List<Expr> operands) {
    Object value = value(operands.get(0));
    if (value == null) {
      return null;
    }
    boolean nan = value instanceof Double number && number.isNaN();
    boolean unknown = false;
    for (Expr operand : operands.subList(1, operands.size())) {
      Object item = value(operand);
      if (item == null) {
        unknown = true;
      } else if (!nan && Values.compare(value, item) == 0) {
        return true;
      }
    }
    return unknown ? null : false;
  }

  private @Nullable Object safe(Expr operand, @Nullable Object onFailure) {
    if (!(operand instanceof Expr.Call call)) {
      return value(operand);
    }
    List<@Nullable Object> arguments = values(call.arguments());
    try {
      return apply(call, arguments);
    } catch (QueryException e) {
      if (e.state().code().startsWith("22")) {
        return onFailure;
      }
      throw e;
    }
  }

  private @Nullable Object apply(Expr.Call call, List<@Nullable Object> values) {
    Method method = Functions.resolve(call).wide();
    Class<?>[] parameters = method.getParameterTypes();
    List<Object> arguments = new ArrayList<>();
    if (parameters.length > 0 && parameters[0] == FunctionContext.class) {
      arguments.add(context);
    }
    List<Type> types = Exprs.types(call.arguments());
    for (int i = 0; i < types.size(); i++) {
      Object value = values.get(i);
      if (value == null) {
        return null;
      }
      arguments.add(unbox(types.get(i), value, parameters[arguments.size()]));
    }
    if (arguments.size() < parameters.length && parameters[arguments.size()] == Type.class) {
      List<Type> all = new ArrayList<>(types);
      all.add(call.type());
      arguments.addAll(all.subList(0, parameters.length - arguments.size()));
    } else if (arguments.size() < parameters.length) {
      types.stream().filter(t -> t.kind() == Kind.DECIMAL).forEach(t -> arguments.add(t.scale()));
      if (call.type().kind() == Kind.DECIMAL) {
        arguments.add(call.type().precision());
        arguments.add(call.type().scale());
      }
    }
    Object result = invoke(method, arguments.toArray());
    return context.takeNull() ? null : box(call.type(), result);
  }

  private Object unbox(Type type, Object value, Class<?> parameter) {
    if (value instanceof UserCode) {
      return value;
    }
    return switch (type.kind()) {
      case BOOL, FLOAT64 -> value;
      case DECIMAL -> Values.unboxDecimal(type, value);
      case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT -> {
        long view = Values.unboxView(value, context.arena());
        yield parameter == long.class ? (Object) view : prepare(parameter, view);
      }
      default -> Values.unbox(type, value);
    };
  }

  private static Object box(Type type, Object value) {
    return switch (type.kind()) {
      case BOOL, FLOAT64 -> value;
      case DECIMAL -> Decimals.big((Int128) value, type.scale());
      case STRING, JSON -> Views.toText((Long) value);
      case BYTES, INTERVAL, ARRAY, STRUCT -> new ByteString(Views.toBytes((Long) value));
      default -> Values.box(type, (Long) value);
    };
  }

  private static Object prepare(Class<?> prepared, long view) {
    try {
      return invoke(prepared.getMethod("prepare", long.class), view);
    } catch (NoSuchMethodException e) {
      throw QueryException.of(e);
    }
  }

  private static Object invoke(Method method, Object... arguments) {
    try {
      return requireNonNull(method.invoke(null, arguments));
    } catch (InvocationTargetException e) {
      throw QueryException.of(requireNonNull(e.getCause()));
    } catch (IllegalAccessException e) {
      throw QueryException.of(e);
    }
  }
}
