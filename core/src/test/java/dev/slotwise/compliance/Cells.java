package dev.slotwise.compliance;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slotwise.Row;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares values with the cells of a case.
 *
 * @param display whether the cells are as the documentation prints them
 */
record Cells(boolean display) {
  private static final double TOLERANCE = 1e-9;

  /** Whether the elements of a JSON array pair off with some values. */
  static <T extends @Nullable Object> boolean pair(
      JsonNode expected, List<T> actual, boolean ordered, BiPredicate<JsonNode, T> same) {
    if (expected.size() != actual.size()) {
      return false;
    }
    List<T> rest = new ArrayList<>(actual);
    for (JsonNode wanted : expected) {
      int found =
          IntStream.range(0, ordered ? 1 : rest.size())
              .filter(i -> same.test(wanted, rest.get(i)))
              .findFirst()
              .orElse(-1);
      if (found < 0) {
        return false;
      }
      rest.remove(found);
    }
    return true;
  }

  /** The values of a row, an array or a struct; null for anything else. */
  static @Nullable List<@Nullable Object> parts(@Nullable Object value) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (value instanceof Row row) {
      IntStream.range(0, row.size()).forEach(i -> parts.add(row.getObject(i)));
    } else if (value instanceof Map<?, ?> map) {
      parts.addAll(map.values());
    } else if (value instanceof Iterable<?> elements) {
      elements.forEach(parts::add);
    } else {
      return null;
    }
    return parts;
  }

  static String text(@Nullable Object value) {
    List<@Nullable Object> parts = parts(value);
    if (parts != null) {
      return parts.stream().map(Cells::text).toList().toString();
    }
    return value instanceof byte[] bytes
        ? Base64.getEncoder().encodeToString(bytes)
        : String.valueOf(value);
  }

  boolean same(JsonNode expected, @Nullable Object actual) {
    if (expected.isNull() || actual == null) {
      return expected.isNull() && actual == null;
    }
    if (expected.isContainerNode()) {
      List<@Nullable Object> parts = parts(actual);
      JsonNode wanted =
          expected.isArray() ? expected : expected.path(expected.has("array") ? "array" : "struct");
      return parts != null
          && Cells.<@Nullable Object>pair(
              wanted, parts, expected.path("ordered").asBoolean(true), this::same);
    }
    try {
      return sameScalar(expected.asText(), actual);
    } catch (IllegalArgumentException | DateTimeParseException otherType) {
      return false;
    }
  }

  private boolean sameScalar(String text, Object actual) {
    if (actual instanceof Double number) {
      double wanted = number(text);
      return Double.isFinite(wanted)
          ? Math.abs(wanted - number) <= TOLERANCE * Math.abs(wanted)
              || (wanted == 0 && Math.abs(number) < 1e-14)
          : Double.compare(wanted, number) == 0;
    }
    if (actual instanceof Number) {
      return new BigDecimal(text).compareTo(new BigDecimal(actual.toString())) == 0;
    }
    if (actual instanceof byte[] bytes) {
      return Arrays.equals(bytes, display ? printedBytes(text) : Base64.getDecoder().decode(text));
    }
    String iso = text.replaceFirst(" ", "T").replace(" ", "");
    if (actual instanceof Instant) {
      return actual.equals(
          iso.matches(".*T.*[-+].*")
              ? OffsetDateTime.parse(iso).toInstant()
              : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC));
    }
    if (actual instanceof LocalDateTime) {
      return actual.equals(LocalDateTime.parse(iso));
    }
    if (actual instanceof LocalTime) {
      return actual.equals(LocalTime.parse(text));
    }
    return actual instanceof Boolean
        ? text.equalsIgnoreCase(actual.toString())
        : text.equals(actual.toString());
  }

  private static double number(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf" -> Double.POSITIVE_INFINITY;
      case "-inf" -> Double.NEGATIVE_INFINITY;
      default -> Double.parseDouble(text);
    };
  }

  /** Reads {@code b"a\x00"}, or the bare characters. */
  private static byte[] printedBytes(String text) {
    String body = text.matches("b\".*\"") ? text.substring(2, text.length() - 1) : text;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int at = 0;
    while (at < body.length()) {
      boolean escaped = body.startsWith("\\x", at);
      bytes.write(escaped ? Integer.parseInt(body, at + 2, at + 4, 16) : body.charAt(at));
      at += escaped ? 4 : 1;
    }
    return bytes.toByteArray();
  }
}
