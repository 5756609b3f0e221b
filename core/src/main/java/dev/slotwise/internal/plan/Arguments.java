package dev.slotwise.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.expr.Exprs;
import dev.slotwise.exec.function.FunctionContext;
import dev.slotwise.exec.function.Interpreter;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import dev.slotwise.planner.typing.Coercion;
import java.lang.reflect.Array;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values that a caller gave for a statement's parameters, checked and typed. */
public final class Arguments {
  private static final LocalDateTime EARLIEST = LocalDateTime.of(1, 1, 1, 0, 0);
  private static final LocalDateTime END = LocalDateTime.of(10_000, 1, 1, 0, 0);

  /** Null for a NULL, which has no type of its own. */
  private final List<Expr.@Nullable Literal> values = new ArrayList<>();

  private int depth;

  /** What an error calls the value at a position. */
  private final IntFunction<String> subject;

  public Arguments(List<@Nullable Object> given) {
    this(given, Arguments::parameter);
  }

  public Arguments(List<@Nullable Object> given, IntFunction<String> subject) {
    this.subject = subject;
    for (Object value : given) {
      values.add(value == null ? null : literal(value));
    }
  }

  /** The type of the value of the parameter at a position, and null for a NULL. */
  public static @Nullable Type typeOf(@Nullable Object value, int position) {
    return new Arguments(Collections.singletonList(value), unused -> parameter(position))
        .hints()
        .get(0);
  }

  /** The conversion of a program's values to a column's type; null if there is none. */
  public static @Nullable Expr storing(Expr value, Type type) {
    // Programs hold JSON and INTERVAL values as text.
    boolean parsed =
        value.type().kind() == Kind.STRING
            && (type.kind() == Kind.JSON || type.kind() == Kind.INTERVAL);
    return parsed || Coercion.assignable(value, type) ? conversion(value, type) : null;
  }

  /** A value as a column of a type stores it. */
  public static Object stored(
      Object value, Type type, FunctionContext context, Supplier<String> subject) {
    Arguments one = new Arguments(Collections.singletonList(value), unused -> subject.get());
    Expr.Literal literal = requireNonNull(one.values.get(0));
    if (storing(literal, type) == null) {
      throw one.mismatch(0, literal, type);
    }
    return requireNonNull(one.convert(List.of(type), context).get(0));
  }

  /** The type of each value, and null for a NULL. */
  public List<@Nullable Type> hints() {
    List<@Nullable Type> hints = new ArrayList<>();
    for (Expr.Literal value : values) {
      hints.add(value == null ? null : value.type());
    }
    return hints;
  }

  /** The values in the boxed forms of the types that a plan gave its parameters. */
  public List<@Nullable Object> convert(List<Type> types, FunctionContext context) {
    List<@Nullable Object> converted = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      Expr.Literal value = values.get(i);
      Type type = types.get(i);
      if (value == null || value.type().equals(type)) {
        converted.add(value == null ? null : value.value());
        continue;
      }
      try {
        converted.add(Interpreter.evaluate(conversion(value, type), List.of(), context));
      } catch (QueryException e) {
        throw e.state() == SqlState.INTERNAL
            ? mismatch(i, value, type)
            : refusal(i, e.state(), "is not a valid " + type + ": " + e.getMessage());
      }
    }
    return converted;
  }

  private static Expr conversion(Expr value, Type type) {
    return type.kind() == Kind.JSON && value.type().kind() == Kind.STRING
        ? Exprs.call("PARSE_JSON", type, value, new Expr.Literal("exact", Type.STRING))
        : Exprs.cast(value, type);
  }

  private Expr.Literal literal(Object value) {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return new Expr.Literal(((Number) value).longValue(), Type.INT64);
    } else if (value instanceof String || value instanceof Character || value instanceof UUID) {
      return text(value.toString());
    } else if (value instanceof Enum<?> constant) {
      return text(constant.name());
    } else if (value instanceof Double || value instanceof Float) {
      return new Expr.Literal(((Number) value).doubleValue(), Type.FLOAT64);
    } else if (value instanceof BigDecimal decimal) {
      return decimal(decimal);
    } else if (value instanceof BigInteger integer) {
      return integer.bitLength() < Long.SIZE
          ? literal(integer.longValue())
          : decimal(new BigDecimal(integer));
    } else if (value instanceof Boolean) {
      return new Expr.Literal(value, Type.BOOL);
    } else if (value instanceof byte[] bytes) {
      return new Expr.Literal(new ByteString(bytes), Type.BYTES);
    } else if (value instanceof Collection<?> elements) {
      return array(new ArrayList<>(elements));
    } else if (value.getClass().isArray()) {
      return array(
          IntStream.range(0, Array.getLength(value))
              .<@Nullable Object>mapToObj(i -> Array.get(value, i))
              .toList());
    } else if (value instanceof Map<?, ?> fields) {
      return struct(fields);
    } else if (value instanceof Record record) {
      return struct(componentsOf(record));
    }
    return temporal(value);
  }

  /** The elements take the narrowest type that holds them all; with none, any that is wanted. */
  private Expr.Literal array(List<? extends @Nullable Object> elements) {
    List<Expr.Literal> items = items(elements);
    Type element = Coercion.UNTYPED;
    for (Expr.Literal item : items) {
      Type common = Coercion.common(element, item.type());
      if (common == null) {
        throw refusal(
            SqlState.TYPE_MISMATCH, "has elements of both " + element + " and " + item.type());
      }
      element = common;
    }
    List<@Nullable Object> boxed = new ArrayList<>();
    for (Expr.Literal item : items) {
      boxed.add(widened(item.value(), item.type(), element));
    }
    return new Expr.Literal(BoxedNested.of(Type.array(element), boxed), Type.array(element));
  }

  private Expr.Literal struct(Map<?, ?> fields) {
    List<Expr.Literal> items = items(new ArrayList<>(fields.values()));
    List<@Nullable Object> boxed = new ArrayList<>();
    items.forEach(item -> boxed.add(item.value()));
    Type type =
        Type.struct(fields.keySet().stream().map(String::valueOf).toList(), Exprs.types(items));
    return new Expr.Literal(BoxedNested.of(type, boxed), type);
  }

  private Map<String, @Nullable Object> componentsOf(Record record) {
    Map<String, @Nullable Object> components = new LinkedHashMap<>();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      try {
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        components.put(component.getName(), accessor.invoke(record));
      } catch (ReflectiveOperationException | InaccessibleObjectException e) {
        throw refusal(
            SqlState.BAD_VALUE,
            "is a record whose " + component.getName() + " cannot be read: " + e);
      }
    }
    return components;
  }

  private List<Expr.Literal> items(List<? extends @Nullable Object> given) {
    if (++depth > Type.MAX_DEPTH) {
      throw refusal(SqlState.LIMIT_EXCEEDED, "nests more than " + Type.MAX_DEPTH + " deep");
    }
    List<Expr.Literal> items = new ArrayList<>();
    for (Object item : given) {
      items.add(item == null ? new Expr.Literal(null, Coercion.UNTYPED) : literal(item));
    }
    depth--;
    return items;
  }

  /** Only numbers widen here, since a date or time would need the session's zone. */
  private @Nullable Object widened(@Nullable Object value, Type from, Type to) {
    if (value == null || from.equals(to)) {
      return value;
    }
    if (to.kind().isNested()) {
      List<@Nullable Object> items = BoxedNested.items(from, value);
      for (int i = 0; i < items.size(); i++) {
        items.set(i, widened(items.get(i), from.item(i), to.item(i)));
      }
      return BoxedNested.of(to, items);
    }
    if (!(value instanceof Number number)) {
      throw refusal(SqlState.TYPE_MISMATCH, "has elements of both " + from + " and " + to);
    }
    if (to.kind() == Kind.FLOAT64) {
      return number.doubleValue();
    }
    BigDecimal decimal = new BigDecimal(number.toString()).setScale(to.scale());
    if (decimal.precision() > to.precision()) {
      throw refusal(
          SqlState.OUT_OF_RANGE, "has elements that need more than " + to.precision() + " digits");
    }
    return decimal;
  }

  private Expr.Literal temporal(Object value) {
    if (value instanceof LocalDate date) {
      checkYear(date.atStartOfDay().toInstant(ZoneOffset.UTC));
      return new Expr.Literal(date, Type.DATE);
    } else if (value instanceof LocalTime time) {
      return new Expr.Literal(time.truncatedTo(ChronoUnit.MICROS), Type.TIME);
    } else if (value instanceof LocalDateTime dateTime) {
      checkYear(dateTime.toInstant(ZoneOffset.UTC));
      return new Expr.Literal(dateTime.truncatedTo(ChronoUnit.MICROS), Type.DATETIME);
    } else if (value instanceof Instant instant) {
      checkYear(instant);
      return new Expr.Literal(instant.truncatedTo(ChronoUnit.MICROS), Type.TIMESTAMP);
    } else if (value instanceof OffsetDateTime dateTime) {
      return temporal(dateTime.toInstant());
    } else if (value instanceof ZonedDateTime dateTime) {
      return temporal(dateTime.toInstant());
    }
    throw refusal(
        SqlState.UNSUPPORTED, "is a " + value.getClass().getTypeName() + ", which has no SQL type");
  }

  private Expr.Literal text(String text) {
    if (text.codePoints()
        .anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
      throw refusal(SqlState.BAD_VALUE, "is not valid Unicode: it holds half of a surrogate pair");
    }
    return new Expr.Literal(text, Type.STRING);
  }

  /** There are only two precisions, so that values of different sizes share a plan. */
  private Expr.Literal decimal(BigDecimal given) {
    BigDecimal value = digits(given) > Type.MAX_PRECISION ? given.stripTrailingZeros() : given;
    if (digits(value) > Type.MAX_PRECISION) {
      throw refusal(SqlState.OUT_OF_RANGE, "has more than " + Type.MAX_PRECISION + " digits");
    }
    int scale = Math.max(0, value.scale());
    int precision =
        digits(value) > Type.MAX_NARROW_PRECISION ? Type.MAX_PRECISION : Type.MAX_NARROW_PRECISION;
    return new Expr.Literal(value.setScale(scale), Type.decimal(precision, scale));
  }

  private static long digits(BigDecimal value) {
    return Math.max(0, (long) value.precision() - value.scale()) + Math.max(0, value.scale());
  }

  private void checkYear(Instant instant) {
    if (instant.isBefore(EARLIEST.toInstant(ZoneOffset.UTC))
        || !instant.isBefore(END.toInstant(ZoneOffset.UTC))) {
      throw refusal(SqlState.DATETIME_OVERFLOW, "is outside the years 1 to 9999");
    }
  }

  /** Refuses the value that is being added. */
  private QueryException refusal(SqlState state, String problem) {
    return refusal(values.size(), state, problem);
  }

  private QueryException refusal(int index, SqlState state, String problem) {
    return new QueryException(state, subject.apply(index) + " " + problem);
  }

  private QueryException mismatch(int index, Expr.Literal value, Type type) {
    return refusal(
        index, SqlState.TYPE_MISMATCH, "is " + value.type() + " where " + type + " is needed");
  }

  private static String parameter(int position) {
    return "Parameter " + (position + 1);
  }
}
