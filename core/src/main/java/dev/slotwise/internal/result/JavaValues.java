package dev.slotwise.internal.result;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.lang.reflect.ParameterizedType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Converts values, as a page gives them, to the Java types that a program asks for. */
public final class JavaValues {
  private static final Map<Class<?>, Class<?>> BOXES =
      Map.of(
          boolean.class, Boolean.class,
          byte.class, Byte.class,
          short.class, Short.class,
          int.class, Integer.class,
          long.class, Long.class,
          float.class, Float.class,
          double.class, Double.class);

  /** Converts a value, or NULL. */
  public interface Conversion {
    @Nullable Object apply(@Nullable Object value);
  }

  private JavaValues() {}

  /**
   * Refuses at once a target that no value of the type fits, and later a value that does not.
   *
   * @param place what errors call the value, such as {@code Column qty}
   */
  public static Conversion of(Type type, java.lang.reflect.Type target, String place) {
    Class<?> raw = rawClass(target);
    if (raw == Optional.class) {
      Conversion inner = of(type, argumentOf(target), place);
      return value -> value == null ? Optional.empty() : Optional.ofNullable(inner.apply(value));
    }
    UnaryOperator<Object> present = present(type, BOXES.getOrDefault(raw, raw), target, place);
    if (present == null) {
      throw new QueryException(
          SqlState.TYPE_MISMATCH,
          "%s is %s, which cannot be read as %s".formatted(place, type, target.getTypeName()));
    }
    return value -> {
      if (value == null && raw.isPrimitive()) {
        throw new QueryException(
            SqlState.BAD_VALUE,
            "%s is NULL in this row, which a %s cannot hold".formatted(place, raw));
      }
      try {
        return value == null ? null : present.apply(value);
      } catch (ArithmeticException e) {
        throw new QueryException(
            SqlState.OUT_OF_RANGE,
            "%s is %s, which does not fit in %s".formatted(place, value, raw.getSimpleName()));
      }
    };
  }

  private static @Nullable UnaryOperator<Object> present(
      Type type, Class<?> raw, java.lang.reflect.Type target, String place) {
    if (raw == Object.class) {
      return value -> value;
    }
    return switch (type.kind()) {
      case BOOL -> same(raw, Boolean.class);
      case BYTES -> same(raw, byte[].class);
      case DATE -> same(raw, LocalDate.class);
      case TIME -> same(raw, LocalTime.class);
      case DATETIME -> same(raw, LocalDateTime.class);
      case JSON, INTERVAL -> same(raw, String.class);
      case STRING -> text(raw, place);
      case INT64, DECIMAL ->
          exactNumber(raw, type.kind() == Kind.INT64 ? Long.class : BigDecimal.class);
      case FLOAT64 -> raw == Float.class ? JavaValues::toFloat : same(raw, Double.class);
      case TIMESTAMP ->
          raw == OffsetDateTime.class
              ? value -> ((Instant) value).atOffset(ZoneOffset.UTC)
              : same(raw, Instant.class);
      case ARRAY ->
          raw.isAssignableFrom(List.class)
              ? list(of(type.element(), argumentOf(target), place + "[]"))
              : null;
      case STRUCT ->
          raw.isRecord()
              ? new RecordMaker(type.fields(), raw, place + ".")::make
              : argumentOf(target) == Object.class ? same(raw, List.class) : null;
    };
  }

  private static @Nullable UnaryOperator<Object> same(Class<?> wanted, Class<?> own) {
    return wanted.isAssignableFrom(own) ? value -> value : null;
  }

  private static @Nullable UnaryOperator<Object> exactNumber(Class<?> wanted, Class<?> own) {
    if (wanted.isAssignableFrom(own)) {
      return value -> value;
    }
    return switch (wanted.getName()) {
      case "java.lang.Long" -> value -> decimal(value).longValueExact();
      case "java.lang.Integer" -> value -> decimal(value).intValueExact();
      case "java.lang.Short" -> value -> decimal(value).shortValueExact();
      case "java.lang.Byte" -> value -> decimal(value).byteValueExact();
      case "java.math.BigInteger" -> value -> decimal(value).toBigIntegerExact();
      case "java.math.BigDecimal" -> JavaValues::decimal;
      case "java.lang.Double" -> value -> ((Number) value).doubleValue();
      case "java.lang.Float" -> JavaValues::toFloat;
      default -> null;
    };
  }

  private static BigDecimal decimal(Object number) {
    return number instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) number;
  }

  private static Object toFloat(Object value) {
    Number number = (Number) value;
    if (Float.isInfinite(number.floatValue()) && Double.isFinite(number.doubleValue())) {
      throw new ArithmeticException();
    }
    return number.floatValue();
  }

  private static @Nullable UnaryOperator<Object> text(Class<?> wanted, String place) {
    Function<String, Object> parser;
    if (wanted.isEnum()) {
      Map<String, Object> constants = new HashMap<>();
      for (Object constant : wanted.getEnumConstants()) {
        constants.put(((Enum<?>) constant).name(), constant);
      }
      parser =
          name ->
              Optional.ofNullable(constants.get(name)).orElseThrow(IllegalArgumentException::new);
    } else if (wanted == UUID.class) {
      parser = UUID::fromString;
    } else {
      return same(wanted, String.class);
    }
    return value -> {
      try {
        return parser.apply((String) value);
      } catch (IllegalArgumentException e) {
        throw new QueryException(
            SqlState.BAD_CAST,
            "%s is '%s', which is no %s".formatted(place, value, wanted.getSimpleName()));
      }
    };
  }

  private static UnaryOperator<Object> list(Conversion element) {
    return value -> ((List<?>) value).stream().map(element::apply).toList();
  }

  private static Class<?> rawClass(java.lang.reflect.Type type) {
    if (type instanceof ParameterizedType generic) {
      return (Class<?>) generic.getRawType();
    }
    if (type instanceof java.lang.reflect.WildcardType wildcard) {
      return rawClass(wildcard.getUpperBounds()[0]);
    }
    return type instanceof Class<?> plain ? plain : Object.class;
  }

  private static java.lang.reflect.Type argumentOf(java.lang.reflect.Type type) {
    return type instanceof ParameterizedType generic
        ? generic.getActualTypeArguments()[0]
        : Object.class;
  }
}
