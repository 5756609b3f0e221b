package dev.slotwise.planner.text;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the values of number, string and quoted-name tokens. */
public final class Literals {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}+");
  private static final String ESCAPES = "abfnrtv\\?\"'`";
  private static final String ESCAPED = "\u0007\b\f\n\r\t\u000b\\?\"'`";

  private Literals() {}

  /** The value of a NUMBER or STRING token. */
  public static Expr.Literal value(SqlText text, Token token) {
    return token.category() == Token.Category.NUMBER ? number(text, token) : string(text, token);
  }

  /** The value of a QUOTED_NAME token. */
  public static String name(SqlText text, Token token) {
    if (token.end() - token.start() == 2) {
      throw text.error(SqlState.SYNTAX, "A name cannot be empty", token.start());
    }
    return utf8(text, token, unquote(text, token.start(), token.end(), false, false));
  }

  /** A whole number: INT64 if it fits, and otherwise DECIMAL. */
  public static Expr.Literal integer(BigDecimal value) {
    return value.toBigInteger().bitLength() < Long.SIZE
        ? new Expr.Literal(value.longValueExact(), Type.INT64)
        : decimal(value);
  }

  /** A DECIMAL of just the digits that the value has. */
  public static Expr.Literal decimal(BigDecimal value) {
    BigDecimal plain = value.scale() < 0 ? value.setScale(0) : value;
    int precision = Math.max(plain.precision(), plain.scale());
    if (precision > Type.MAX_PRECISION) {
      throw new QueryException(
          SqlState.OUT_OF_RANGE,
          "A number has at most 38 digits; write an exponent, as in 1.5e0, to make it a FLOAT64");
    }
    return new Expr.Literal(plain, Type.decimal(precision, plain.scale()));
  }

  private static Expr.Literal number(SqlText text, Token token) {
    String source = text.script().substring(token.start(), token.end());
    boolean hex = HEX.matcher(source).matches();
    if (!hex && !NUMBER.matcher(source).matches()) {
      throw Tokens.syntaxError(text, token, ", which is not a number");
    }
    return text.at(
        token.start(),
        () -> {
          if (hex) {
            return integer(new BigDecimal(new BigInteger(source.substring(2), 16)));
          }
          boolean point = source.contains(".");
          if (source.contains("e")
              || source.contains("E")
              || (point && text.dialect() == Dialect.GOOGLESQL)) {
            double value = Double.parseDouble(source);
            if (Double.isInfinite(value)) {
              throw new QueryException(
                  SqlState.OUT_OF_RANGE, "The number is too large for FLOAT64");
            }
            return new Expr.Literal(value, Type.FLOAT64);
          }
          return point ? decimal(new BigDecimal(source)) : integer(new BigDecimal(source));
        });
  }

  private static Expr.Literal string(SqlText text, Token token) {
    int open = token.start();
    while (Character.isLetter(text.script().charAt(open))) {
      open++;
    }
    String prefix = text.script().substring(token.start(), open).toLowerCase(Locale.ROOT);
    boolean binary = prefix.contains("b");
    byte[] bytes = unquote(text, open, token.end(), prefix.contains("r"), binary);
    if (prefix.equals("x")) {
      try {
        byte[] parsed = HexFormat.of().parseHex(new String(bytes, StandardCharsets.UTF_8));
        return new Expr.Literal(new ByteString(parsed), Type.BYTES);
      } catch (IllegalArgumentException e) {
        throw Tokens.syntaxError(text, token, "; expected pairs of hexadecimal digits");
      }
    }
    return binary
        ? new Expr.Literal(new ByteString(bytes), Type.BYTES)
        : new Expr.Literal(utf8(text, token, bytes), Type.STRING);
  }

  private static String utf8(SqlText text, Token token, byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw Tokens.syntaxError(text, token, ", which is not valid UTF-8");
    }
  }

  private static byte[] unquote(SqlText text, int open, int end, boolean raw, boolean binary) {
    String script = text.script();
    String quote = script.substring(open, open + 1);
    if (text.dialect() == Dialect.STANDARD) {
      return encode(
          text, open + 1, script.substring(open + 1, end - 1).replace(quote + quote, quote));
    }
    int width = end - open >= 6 && script.startsWith(quote.repeat(3), open) ? 3 : 1;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int last = end - width;
    int plain = open + width;
    int at = plain;
    while (at < last) {
      if (script.charAt(at) == '\\' && !raw) {
        out.writeBytes(encode(text, plain, script.substring(plain, at)));
        at = escape(text, at, last, binary, out);
        plain = at;
      } else {
        at++;
      }
    }
    out.writeBytes(encode(text, plain, script.substring(plain, last)));
    return out.toByteArray();
  }

  /** Java would turn half of a surrogate pair into a question mark. */
  private static byte[] encode(SqlText text, int offset, String part) {
    if (part.codePoints().anyMatch(Literals::isSurrogate)) {
      throw text.error(SqlState.BAD_VALUE, "The text is not valid Unicode", offset);
    }
    return part.getBytes(StandardCharsets.UTF_8);
  }

  /** Decodes the escape at {@code at}, and returns where it ends. */
  private static int escape(
      SqlText text, int at, int last, boolean binary, ByteArrayOutputStream out) {
    char letter = text.script().charAt(at + 1);
    if (ESCAPES.indexOf(letter) >= 0) {
      out.write(ESCAPED.charAt(ESCAPES.indexOf(letter)));
      return at + 2;
    }
    boolean octal = letter >= '0' && letter <= '3';
    boolean unicode = letter == 'u' || letter == 'U';
    int from = octal ? at + 1 : at + 2;
    int to = at + (letter == 'U' ? 10 : letter == 'u' ? 6 : 4);
    int radix = octal ? 8 : 16;
    boolean valid = to <= last && (octal || letter == 'x' || letter == 'X' || (unicode && !binary));
    long code = 0;
    for (int i = from; valid && i < to; i++) {
      int digit = Character.digit(text.script().charAt(i), radix);
      valid = digit >= 0;
      code = code * radix + digit;
    }
    if (!valid || code > Character.MAX_CODE_POINT || isSurrogate((int) code)) {
      throw text.error(
          SqlState.SYNTAX, "Invalid escape; write \\\\ for a backslash, or use r'...'", at);
    }
    if (binary) {
      out.write((int) code);
    } else {
      out.writeBytes(Character.toString((int) code).getBytes(StandardCharsets.UTF_8));
    }
    return to;
  }

  private static boolean isSurrogate(int code) {
    return code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE;
  }
}
