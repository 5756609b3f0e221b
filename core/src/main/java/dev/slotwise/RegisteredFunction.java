package dev.slotwise;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.UserCode;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.internal.plan.Arguments;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.typing.Coercion;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link JavaFunction} as the executor calls it, with its values converted and checked. */
final class RegisteredFunction implements UserCode, Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final Type result;
  private final JavaFunction function;

  private RegisteredFunction(String name, Type result, JavaFunction function) {
    this.name = name;
    this.result = result;
    this.function = function;
  }

  static Routine routine(
      String name, List<SqlType> parameters, SqlType result, JavaFunction function) {
    if (!name.matches("[\\p{L}_][\\p{L}\\p{N}_]*(\\.[\\p{L}_][\\p{L}\\p{N}_]*)*")) {
      throw new QueryException(
          SqlState.SYNTAX,
          "A function's name is letters, digits and underscores, which '" + name + "' is not");
    }
    Type type = type(result);
    return new Routine.Java(
        Name.of(name.split("\\.", -1)),
        parameters.stream().map(parameter -> new Routine.Parameter("", type(parameter))).toList(),
        type,
        new RegisteredFunction(name, type, requireNonNull(function)));
  }

  private static Type type(SqlType type) {
    Kind kind = Kind.valueOf(type.name());
    if (kind.isView() && kind != Kind.STRING && kind != Kind.BYTES) {
      throw new QueryException(
          SqlState.UNSUPPORTED, "A Java function cannot take or return " + type + " yet");
    }
    return Type.of(kind);
  }

  @Override
  public @Nullable Object call(List<@Nullable Object> arguments, FunctionContext context) {
    arguments.replaceAll(value -> value instanceof ByteString bytes ? bytes.toArray() : value);
    Object value;
    try {
      value = function.apply(arguments);
    } catch (Throwable thrown) {
      throw new QueryException(
          SqlState.FUNCTION_FAILED, "Function " + name + " threw " + thrown, thrown);
    }
    try {
      Arguments returned =
          new Arguments(Collections.<@Nullable Object>singletonList(value), unused -> subject());
      Type type = returned.hints().get(0);
      if (type != null && !Coercion.coerces(new Expr.Column(0, type), result.kind())) {
        throw new QueryException(
            SqlState.TYPE_MISMATCH, subject() + " is " + type + ", not " + result);
      }
      return returned.convert(List.of(result), context).get(0);
    } catch (QueryException e) {
      throw new QueryException(SqlState.FUNCTION_FAILED, e.getMessage(), e);
    }
  }

  /** A plan is serialized only to be sent to a cluster. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    try {
      out.defaultWriteObject();
    } catch (NotSerializableException e) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "The Java function %s cannot be sent to Spark's executors, because %s is not Serializable. Register one that is, such as a lambda cast to (JavaFunction & Serializable)"
              .formatted(name, function instanceof Serializable ? e.getMessage() : "it"),
          e);
    }
  }

  private String subject() {
    return "The result of function " + name;
  }

  @Override
  public String toString() {
    return name;
  }
}
