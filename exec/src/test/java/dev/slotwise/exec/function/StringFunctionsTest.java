package dev.slotwise.exec.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class StringFunctionsTest extends FunctionTestBase {
  private static final String MIXED = "aaaabbbZ é€😀";

  @Test
  void likeAgreesWithRegularExpressions() {
    int matches = 0;
    for (int i = 0; i < 15_000; i++) {
      String text = randomText(i % 2 == 0 ? "aab" : "aaab%_\\é€😀\n", i % 3 == 0 ? 60 : 8);
      String pattern = i % 5 == 0 ? randomText("ab%%_\\é", 6) : patternNear(text);
      Object expected = byRegex(text, pattern);
      assertEquals(expected, call("LIKE", text, pattern), text + " LIKE " + pattern);
      assertEquals(
          expected, call("LIKE", text.replace('\\', 'ß'), pattern.replace('\\', 'ß'), "ß"));
      assertEquals(byRegex(latin(text), latin(pattern)), call("LIKE", bytes(text), bytes(pattern)));
      matches += expected.equals(true) ? 1 : 0;
    }
    assertThat(matches).isBetween(2500, 12_500);
    assertEquals(true, call("LIKE", "a\\", "a\\", ""));
    assertEquals(SqlState.BAD_ARGUMENT, call("LIKE", "a", "a", "ab"));
  }

  @Test
  void likeDoesNotBacktrack() {
    assertEquals(false, call("LIKE", "a".repeat(5000), "%a_".repeat(200) + "%b%"));
  }

  @Test
  void partsAgreeWithJavaStrings() {
    for (int i = 0; i < 5000; i++) {
      String text = randomText(i % 2 == 0 ? MIXED : "ab Z@[`{", 30);
      int size = text.codePointCount(0, text.length());
      int position = random.nextInt(-33, 33);
      int length = random.nextInt(33);
      int start = Math.max(0, position < 0 ? size + position : position - 1);
      assertEquals((long) size, call("LENGTH", text));
      assertEquals(part(text, start, size), call("SUBSTR", text, position));
      assertEquals(part(text, start, length), call("SUBSTR", text, position, length));
      assertEquals(part(text, 0, length), call("LEFT", text, length));
      assertEquals(part(text, Math.max(0, size - length), size), call("RIGHT", text, length));
      assertEquals(text.strip(), call("TRIM", text));
      assertEquals(text.replaceAll("^[a€]+", ""), call("LTRIM", text, "€a"));
      assertEquals(text.replaceAll("[a😀]+$", ""), call("RTRIM", text, "a😀"));
      if (i % 2 == 1) {
        assertEquals(
            bytes(part(text, start, length)), call("SUBSTR", bytes(text), position, length));
        assertEquals(
            bytes((String) call("RIGHT", text, length)), call("RIGHT", bytes(text), length));
        assertEquals(bytes(text.strip()), call("TRIM", bytes(text), bytes(" ")));
      }
    }
    assertEquals("abc", call("SUBSTR", "abc", Long.MIN_VALUE, Long.MAX_VALUE));
    assertEquals("", call("SUBSTR", "abc", Long.MAX_VALUE));
    assertEquals(SqlState.BAD_ARGUMENT, call("SUBSTR", "abc", 1, -1));
  }

  @Test
  void searchesAndRewritesAgreeWithJavaStrings() {
    for (int i = 0; i < 5000; i++) {
      String text = randomText(i % 2 == 0 ? MIXED : "aaAbz@[`{", 50);
      String other =
          i % 3 == 0 ? part(text, random.nextInt(30), random.nextInt(25)) : randomText(MIXED, 2);
      int found = text.indexOf(other);
      int count = random.nextInt(60);
      assertEquals(
          found < 0 ? 0L : text.codePointCount(0, found) + 1L, call("STRPOS", text, other));
      assertEquals(text.startsWith(other), call("STARTS_WITH", text, other));
      assertEquals(text.endsWith(other), call("ENDS_WITH", text, other));
      assertEquals(text + other, call("CONCAT", text, other));
      assertEquals(
          other.isEmpty() ? text : text.replace(other, "<é>"), call("REPLACE", text, other, "<é>"));
      assertEquals(text.toUpperCase(Locale.ROOT), call("UPPER", text));
      assertEquals(text.toLowerCase(Locale.ROOT), call("LOWER", text));
      assertEquals(new StringBuilder(text).reverse().toString(), call("REVERSE", text));
      assertEquals(other.repeat(count), call("REPEAT", other, count));
      String padding =
          part(other.repeat(count), 0, Math.max(0, count - text.codePointCount(0, text.length())));
      assertEquals(
          other.isEmpty() ? SqlState.BAD_ARGUMENT : padding + part(text, 0, count),
          call("LPAD", text, count, other));
      assertEquals(part(text + " ".repeat(count), 0, count), call("RPAD", text, count));
      assertEquals(
          Arrays.compare(text.codePoints().toArray(), other.codePoints().toArray()) < 0,
          call("<", text, other));
    }
  }

  @Test
  void hugeResultsAreRefused() {
    assertEquals(SqlState.STRING_TOO_LONG, call("REPEAT", "ab", Long.MAX_VALUE));
    assertEquals(SqlState.STRING_TOO_LONG, call("LPAD", "ab", Long.MAX_VALUE, "€"));
    assertEquals(
        SqlState.STRING_TOO_LONG, call("REPLACE", "a".repeat(10_000), "a", "b".repeat(10_000)));
    assertEquals("", call("REPEAT", "", Long.MAX_VALUE));
  }

  @Test
  void bytesBecomeStringsOnlyIfWellFormed() {
    for (int i = 0; i < 15_000; i++) {
      byte[] raw =
          randomText(
                  "a\u0080\u0080\u008f\u0090\u009f\u00a0\u00bf\u00c0\u00c2\u00e0\u00ed\u00f0\u00f4\u00f8",
                  4)
              .getBytes(StandardCharsets.ISO_8859_1);
      Object expected;
      try {
        expected = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(raw)).toString();
      } catch (CharacterCodingException e) {
        expected = SqlState.BAD_CAST;
      }
      assertEquals(expected, cast(new ByteString(raw), Type.STRING));
    }
  }

  /** The text with a few parts turned into wildcards, and now and then a wrong character. */
  private String patternNear(String text) {
    StringBuilder pattern = new StringBuilder();
    int[] points = text.codePoints().toArray();
    int wildcards = 0;
    for (int i = 0; i < points.length; i++) {
      int choice = random.nextInt(24);
      if (choice < 4 && wildcards++ < 4) {
        pattern.append('%');
        i += random.nextInt(-1, 20);
      } else if (choice == 4 || choice == 5) {
        pattern.append(choice == 4 ? '_' : 'b');
      } else {
        pattern.append("%_\\".indexOf(points[i]) < 0 ? "" : "\\").appendCodePoint(points[i]);
      }
    }
    return pattern.toString();
  }

  private static Object byRegex(String text, String pattern) {
    StringBuilder regex = new StringBuilder();
    int[] points = pattern.codePoints().toArray();
    for (int i = 0; i < points.length; i++) {
      if (points[i] == '%' || points[i] == '_') {
        regex.append(points[i] == '%' ? ".*" : ".");
      } else if (points[i] == '\\' && ++i == points.length) {
        return SqlState.BAD_ARGUMENT;
      } else {
        regex.append("\\x{").append(Integer.toHexString(points[i])).append('}');
      }
    }
    return Pattern.compile(regex.toString(), Pattern.DOTALL).matcher(text).matches();
  }

  private static String part(String text, int skipped, int length) {
    int[] points = text.codePoints().skip(skipped).limit(length).toArray();
    return new String(points, 0, points.length);
  }

  private static ByteString bytes(String text) {
    return new ByteString(text.getBytes(StandardCharsets.UTF_8));
  }

  /** One character for each byte. */
  private static String latin(String text) {
    return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
  }
}
