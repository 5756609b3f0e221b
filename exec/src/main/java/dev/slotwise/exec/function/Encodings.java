package dev.slotwise.exec.function;

import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.text.Utf8;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Function;

/** Bytes as text, and hashes of them. */
public final class Encodings {
  private Encodings() {}

  @SqlFunction(
      value = "TO_HEX(BYTES) -> STRING",
      fails = true,
      doc = "The bytes in hexadecimal, in lower case.")
  public static long toHex(FunctionContext context, long view) {
    return Texts.write(context, "TO_HEX", HexFormat.of().formatHex(Views.toBytes(view)));
  }

  @SqlFunction(
      value = "FROM_HEX(STRING) -> BYTES",
      fails = true,
      doc =
          "The bytes that hexadecimal digits stand for. An odd number of digits gets a leading zero.")
  public static long fromHex(FunctionContext context, long view) {
    return decode(
        context,
        view,
        "hexadecimal",
        text -> HexFormat.of().parseHex(text.length() % 2 == 0 ? text : "0" + text));
  }

  @SqlFunction(value = "TO_BASE32(BYTES) -> STRING", fails = true, doc = "The bytes in base 32.")
  public static long toBase32(FunctionContext context, long view) {
    return Texts.write(context, "TO_BASE32", BaseEncoding.base32().encode(Views.toBytes(view)));
  }

  @SqlFunction(
      value = "FROM_BASE32(STRING) -> BYTES",
      fails = true,
      doc = "The bytes that base 32 stands for.")
  public static long fromBase32(FunctionContext context, long view) {
    return decode(
        context,
        view,
        "base 32",
        text -> BaseEncoding.base32().decode(text.toUpperCase(Locale.ROOT)));
  }

  @SqlFunction(
      value = "TO_BASE64(BYTES) -> STRING",
      fails = true,
      doc = "The bytes in base 64, with padding.")
  public static long toBase64(FunctionContext context, long view) {
    return Texts.write(context, "TO_BASE64", Base64.getEncoder().encode(Views.toBytes(view)));
  }

  @SqlFunction(
      value = "FROM_BASE64(STRING) -> BYTES",
      fails = true,
      doc = "The bytes that base 64 stands for, in the standard alphabet or the one for URLs.")
  public static long fromBase64(FunctionContext context, long view) {
    return decode(
        context,
        view,
        "base 64",
        text ->
            Base64.getDecoder()
                .decode(
                    text.replace('-', '+')
                        .replace('_', '/')
                        .replace("\r", "")
                        .replace("\n", "")
                        .replace(" ", "")));
  }

  private static long decode(
      FunctionContext context, long view, String encoding, Function<String, byte[]> decoder) {
    try {
      return Views.of(decoder.apply(Views.toText(view)), context.arena());
    } catch (IllegalArgumentException e) {
      throw new QueryException(
          SqlState.BAD_ARGUMENT, Failures.quote(view) + " is not valid " + encoding, e);
    }
  }

  @SqlFunction(
      value = "SAFE_CONVERT_BYTES_TO_STRING(BYTES) -> STRING",
      fails = true,
      doc = "The bytes as UTF-8, with U+FFFD for what is not valid.")
  public static long safeConvert(FunctionContext context, long view) {
    return Texts.write(context, "SAFE_CONVERT_BYTES_TO_STRING", Views.toText(view));
  }

  @SqlFunction(value = "$CAST_FORMAT(BYTES, STRING) -> STRING", fails = true)
  public static long encode(FunctionContext context, long view, long format) {
    return switch (Views.toText(format).toUpperCase(Locale.ROOT)) {
      case "HEX", "BASE16" -> toHex(context, view);
      case "BASE32" -> toBase32(context, view);
      case "BASE64" -> toBase64(context, view);
      case "BASE64M" ->
          Texts.write(
              context,
              "CAST",
              Base64.getMimeEncoder(76, new byte[] {'\n'}).encode(Views.toBytes(view)));
      case "BASE2" -> toDigits(context, view, 1);
      case "BASE8" -> toDigits(context, view, 3);
      default -> TextCasts.bytesToString(plain(view, format));
    };
  }

  @SqlFunction(value = "$CAST_FORMAT(STRING, STRING) -> BYTES", fails = true)
  public static long decodeAs(FunctionContext context, long view, long format) {
    return switch (Views.toText(format).toUpperCase(Locale.ROOT)) {
      case "HEX", "BASE16" -> fromHex(context, view);
      case "BASE32" -> fromBase32(context, view);
      case "BASE64", "BASE64M" -> fromBase64(context, view);
      case "BASE2" -> decode(context, view, "base 2", text -> fromDigits(text, 1));
      case "BASE8" -> decode(context, view, "base 8", text -> fromDigits(text, 3));
      default -> plain(view, format);
    };
  }

  /** The bytes as one number, in digits of so many bits. */
  private static long toDigits(FunctionContext context, long view, int bits) {
    byte[] bytes = Views.toBytes(view);
    long count = (8L * bytes.length + bits - 1) / bits;
    Texts.check("CAST", count);
    BigInteger number = new BigInteger(1, bytes);
    byte[] digits = new byte[(int) count];
    Arrays.fill(digits, (byte) '0');
    for (int bit = 0; bit < number.bitLength(); bit++) {
      digits[digits.length - 1 - bit / bits] |=
          (byte) (number.testBit(bit) ? 1 << (bit % bits) : 0);
    }
    return Views.of(digits, context.arena());
  }

  /** The first digit may have bits to spare, which must then be zeros. */
  private static byte[] fromDigits(String text, int bits) {
    byte[] bytes = new byte[(text.length() * bits + (bits == 1 ? 7 : 0)) / 8];
    for (int i = 0; i < text.length(); i++) {
      int digit = text.charAt(text.length() - 1 - i) - '0';
      if (digit < 0
          || digit >= 1 << bits
          || (digit > 0
              && i * bits + 32 - Integer.numberOfLeadingZeros(digit) > 8L * bytes.length)) {
        throw new IllegalArgumentException();
      }
      for (int bit = i * bits; digit != 0; bit++, digit >>= 1) {
        bytes[bytes.length - 1 - bit / 8] |= (byte) ((digit & 1) << (bit % 8));
      }
    }
    return bytes;
  }

  private static long plain(long view, long format) {
    String name = Views.toText(format).toUpperCase(Locale.ROOT);
    if (!List.of("ASCII", "UTF-8", "UTF8").contains(name)) {
      throw Failures.badArgument(
          "The FORMAT of bytes is HEX, BASE2, BASE8, BASE32, BASE64, BASE64M, ASCII or UTF-8, not "
              + Failures.quote(format));
    }
    if (name.equals("ASCII") && !Utf8.isAscii(Views.data(view), Views.length(view))) {
      throw Failures.badArgument("The value is not ASCII");
    }
    return view;
  }

  @SqlFunction(
      value = {"MD5(STRING) -> BYTES", "MD5(BYTES) -> BYTES"},
      doc = "The MD5 hash, of 16 bytes.")
  public static long md5(FunctionContext context, long view) {
    return digest(context, "MD5", view);
  }

  @SqlFunction(
      value = {"SHA1(STRING) -> BYTES", "SHA1(BYTES) -> BYTES"},
      doc = "The SHA-1 hash, of 20 bytes.")
  public static long sha1(FunctionContext context, long view) {
    return digest(context, "SHA-1", view);
  }

  @SqlFunction(
      value = {"SHA256(STRING) -> BYTES", "SHA256(BYTES) -> BYTES"},
      doc = "The SHA-256 hash, of 32 bytes.")
  public static long sha256(FunctionContext context, long view) {
    return digest(context, "SHA-256", view);
  }

  @SqlFunction(
      value = {"SHA512(STRING) -> BYTES", "SHA512(BYTES) -> BYTES"},
      doc = "The SHA-512 hash, of 64 bytes.")
  public static long sha512(FunctionContext context, long view) {
    return digest(context, "SHA-512", view);
  }

  private static long digest(FunctionContext context, String algorithm, long view) {
    try {
      return Views.of(
          MessageDigest.getInstance(algorithm).digest(Views.toBytes(view)), context.arena());
    } catch (NoSuchAlgorithmException e) {
      throw new QueryException(SqlState.UNSUPPORTED, "This Java has no " + algorithm, e);
    }
  }

  @SqlFunction(
      value = {"FARM_FINGERPRINT(STRING) -> INT64", "FARM_FINGERPRINT(BYTES) -> INT64"},
      doc = "FarmHash's Fingerprint64.")
  public static long farmFingerprint(long view) {
    return Hashing.farmHashFingerprint64().hashBytes(Views.toBytes(view)).asLong();
  }

  @SqlFunction(
      value = "GENERATE_UUID() -> STRING",
      volatility = Volatility.VOLATILE,
      doc = "A random UUID, in lower case.")
  public static long generateUuid(FunctionContext context) {
    return Views.of(UUID.randomUUID().toString(), context.arena());
  }
}
