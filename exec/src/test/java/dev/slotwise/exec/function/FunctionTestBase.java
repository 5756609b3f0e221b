package dev.slotwise.exec.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;

/**
 * Calls functions on boxed values. Every call of a DECIMAL function also checks its narrow twin.
 */
abstract class FunctionTestBase {
  static final Instant NOW = Instant.parse("2024-03-01T02:03:04.000005Z");

  final Random random = new Random(20_240_301);

  private final MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
  final MemoryAccount account = arbiter.newAccount("test");
  final Arena arena = new Arena(account);
  FunctionContext context = new FunctionContext(arena, ZoneOffset.UTC, NOW);

  @AfterEach
  void close() {
    arena.close();
    account.close();
    arbiter.close();
  }

  void useZone(ZoneId zone) {
    context = new FunctionContext(arena, zone, NOW);
  }

  /** An expression as it is, or a literal of a Java value's natural type. */
  static Expr expr(Object value) {
    if (value instanceof Expr expr) {
      return expr;
    }
    if (value instanceof Integer number) {
      return new Expr.Literal((long) number, Type.INT64);
    }
    if (value instanceof BigDecimal number) {
      return new Expr.Literal(
          number, Type.decimal(Math.max(number.precision(), number.scale()), number.scale()));
    }
    Map<Class<?>, Type> types =
        Map.of(
            Boolean.class,
            Type.BOOL,
            Long.class,
            Type.INT64,
            Double.class,
            Type.FLOAT64,
            String.class,
            Type.STRING,
            ByteString.class,
            Type.BYTES,
            LocalDate.class,
            Type.DATE,
            LocalTime.class,
            Type.TIME,
            LocalDateTime.class,
            Type.DATETIME,
            Instant.class,
            Type.TIMESTAMP);
    return new Expr.Literal(value, types.get(value.getClass()));
  }

  static Expr.Call callOf(String name, Object... values) {
    List<Expr> arguments = Arrays.stream(values).map(FunctionTestBase::expr).toList();
    List<Type> types = Exprs.types(arguments);
    List<Kind> kinds = types.stream().map(Type::kind).toList();
    Overload overload =
        Functions.overloads(name).stream()
            .filter(o -> o.arguments().equals(kinds))
            .findFirst()
            .orElseThrow();
    return new Expr.Call(name, arguments, overload.resultType(types));
  }

  /** The result, or the {@link SqlState} of the failure. */
  Object call(String name, Object... values) {
    return outcome(callOf(name, values));
  }

  Object cast(Object value, Type type) {
    return outcome(new Expr.Call("CAST", List.of(expr(value)), type));
  }

  Object evaluate(Expr expr) {
    arena.reset();
    return Interpreter.evaluate(expr, List.of(), context);
  }

  Object outcome(Expr.Call call) {
    Object result;
    try {
      result = evaluate(call);
    } catch (QueryException e) {
      if (e.state() == SqlState.INTERNAL || !Functions.fails(call)) {
        throw new AssertionError(call + " must not fail so", e);
      }
      result = e.state();
    }
    if (result instanceof BigDecimal number) {
      assertTrue(number.precision() <= call.type().precision(), () -> call + " outgrew its type");
    }
    checkNarrowTwin(call, result);
    return result;
  }

  private void checkNarrowTwin(Expr.Call call, Object expected) {
    Overload overload = Functions.resolve(call);
    Method method = overload.narrow();
    if (method == null || method.equals(overload.wide())) {
      return;
    }
    List<Object> arguments = new ArrayList<>();
    if (method.getParameterTypes()[0] == FunctionContext.class) {
      arguments.add(context);
    }
    List<Integer> scales = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      Object value = ((Expr.Literal) argument).value();
      if (value instanceof BigDecimal number) {
        if (number.unscaledValue().bitLength() > 63) {
          return;
        }
        scales.add(argument.type().scale());
      }
      if (value instanceof String text) {
        arguments.add(Views.of(text, arena));
      } else {
        arguments.add(
            value instanceof Double ? value : (Object) Values.unbox(argument.type(), value));
      }
    }
    if (arguments.size() < method.getParameterCount()) {
      arguments.addAll(scales);
      if (call.type().kind() == Kind.DECIMAL) {
        arguments.addAll(List.of(call.type().precision(), call.type().scale()));
      }
    }
    Object actual;
    try {
      actual = method.invoke(null, arguments.toArray());
      if (actual instanceof Long stored) {
        actual =
            call.type().kind() == Kind.BYTES
                ? new ByteString(Views.toBytes(stored))
                : call.type().kind().isView()
                    ? Views.toText(stored)
                    : Values.box(call.type(), stored);
      }
      actual = context.takeNull() ? null : actual;
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof ArithmeticException && call.type().kind() != Kind.BOOL) {
        return;
      }
      actual = QueryException.of(e.getCause()).state();
    }
    assertEquals(expected, actual, () -> "the narrow twin of " + call);
  }

  /** A decimal of a random type, often at the edge of that type or of 64 bits. */
  Expr.Literal randomDecimal() {
    Type type = randomDecimalType();
    BigInteger limit = BigInteger.TEN.pow(type.precision());
    BigInteger magnitude =
        switch (random.nextInt(8)) {
          case 0 -> limit.subtract(BigInteger.ONE);
          case 1 ->
              BigInteger.ONE
                  .shiftLeft(random.nextBoolean() ? 63 : random.nextInt(127))
                  .subtract(BigInteger.valueOf(random.nextInt(2)));
          case 2 ->
              BigInteger.TEN
                  .pow(random.nextInt(type.precision()))
                  .multiply(BigInteger.valueOf(5L * random.nextInt(4)));
          case 3, 4 -> new BigInteger(random.nextInt(40), random);
          default -> new BigInteger(random.nextInt(128), random);
        };
    BigDecimal value = new BigDecimal(magnitude.mod(limit), type.scale());
    return new Expr.Literal(random.nextBoolean() ? value : value.negate(), type);
  }

  Type randomDecimalType() {
    int precision = random.nextInt(3) == 0 ? 38 : 1 + random.nextInt(38);
    return Type.decimal(
        precision, random.nextInt(1 + (random.nextBoolean() ? precision : Math.min(precision, 9))));
  }

  /** What a DECIMAL result must be, given its exact value. */
  static Object fitted(BigDecimal exact, Type type) {
    BigDecimal rounded = exact.setScale(type.scale(), RoundingMode.HALF_UP);
    return rounded.precision() <= type.precision() ? rounded : SqlState.OUT_OF_RANGE;
  }

  String randomText(String alphabet, int longest) {
    int[] points = alphabet.codePoints().toArray();
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(longest + 1); i > 0; i--) {
      text.appendCodePoint(points[random.nextInt(points.length)]);
    }
    return text.toString();
  }
}
