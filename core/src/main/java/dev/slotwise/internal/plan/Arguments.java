package dev.slotwise.internal.plan;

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
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values that a caller gave for a statement's parameters, checked and typed. */
public final class Arguments {
  private static final LocalDateTime EARLIEST = LocalDateTime.of(1, 1, 1, 0, 0);
  private static final LocalDateTime END = LocalDateTime.of(10_000, 1, 1, 0, 0);

  /** Null for a NULL, which has no type of its own. */
  private final List<Expr.@Nullable Literal> values = new ArrayList<>();

  private int depth;

  public Arguments(List<@Nullable Object> given) {
    for (Object value : given) {
      values.add(value == null ? null : literal(value));
    }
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
        converted.add(Interpreter.evaluate(Exprs.cast(value, type), List.of(), context));
      } catch (QueryException e) {
        throw e.state() == SqlState.INTERNAL
            ? refusal(
                i, SqlState.TYPE_MISMATCH, "is " + value.type() + " where " + type + " is needed")
            : refusal(i, e.state(), "is not a valid " + type + ": " + e.getMessage());
      }
    }
    return converted;
  }

  private Expr.Literal literal(Object value) {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return new Expr.Literal(((Number) value).longValue(), Type.INT64);
    } else if (value instanceof String || value instanceof Character) {
      return text(value.toString());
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

  private static QueryException refusal(int index, SqlState state, String problem) {
    return new QueryException(state, "Parameter " + (index + 1) + " " + problem);
  }
}
