package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.text.Needle;
import dev.slotwise.exec.text.Utf8;

/** Functions that measure, search or take part of a STRING or BYTES. Parts share the bytes. */
public final class Slicing {
  private Slicing() {}

  @SqlFunction(
      value = {
        "LENGTH(STRING) -> INT64",
        "CHAR_LENGTH(STRING) -> INT64",
        "CHARACTER_LENGTH(STRING) -> INT64"
      },
      doc = "The number of characters, or of bytes in BYTES.")
  public static long length(long view) {
    return Utf8.count(Views.data(view), Views.length(view));
  }

  @SqlFunction(
      value = {
        "BYTE_LENGTH(STRING) -> INT64",
        "BYTE_LENGTH(BYTES) -> INT64",
        "OCTET_LENGTH(STRING) -> INT64",
        "OCTET_LENGTH(BYTES) -> INT64"
      },
      doc = "The number of bytes.")
  public static long byteLength(long view) {
    return Views.length(view);
  }

  @SqlFunction("LENGTH(BYTES) -> INT64")
  public static long lengthOfBytes(long view) {
    return Views.length(view);
  }

  @SqlFunction(
      value = {"SUBSTR(STRING, INT64) -> STRING", "SUBSTRING(STRING, INT64) -> STRING"},
      doc =
          "The part from a position, with at most the given length. Positions count from 1, or back from the end if negative.")
  public static long substr(FunctionContext context, long view, long position) {
    return slice(context, start(view, position), end(view));
  }

  @SqlFunction(
      value = {
        "SUBSTR(STRING, INT64, INT64) -> STRING",
        "SUBSTRING(STRING, INT64, INT64) -> STRING"
      },
      fails = true)
  public static long substr(FunctionContext context, long view, long position, long length) {
    long start = start(view, position);
    return slice(context, start, Utf8.forward(start, end(view), count("SUBSTR", length)));
  }

  @SqlFunction({"SUBSTR(BYTES, INT64) -> BYTES", "SUBSTRING(BYTES, INT64) -> BYTES"})
  public static long substrOfBytes(FunctionContext context, long view, long position) {
    return substrOfBytes(context, view, position, Long.MAX_VALUE);
  }

  @SqlFunction(
      value = {"SUBSTR(BYTES, INT64, INT64) -> BYTES", "SUBSTRING(BYTES, INT64, INT64) -> BYTES"},
      fails = true)
  public static long substrOfBytes(FunctionContext context, long view, long position, long length) {
    long size = Views.length(view);
    long skipped = Math.max(0, position < 0 ? size + position : Math.min(size, position - 1));
    long start = Views.data(view) + skipped;
    return slice(context, start, start + Math.min(size - skipped, count("SUBSTR", length)));
  }

  @SqlFunction(value = "LEFT(STRING, INT64) -> STRING", fails = true, doc = "The first characters.")
  public static long left(FunctionContext context, long view, long length) {
    return substr(context, view, 1, count("LEFT", length));
  }

  @SqlFunction(value = "LEFT(BYTES, INT64) -> BYTES", fails = true)
  public static long leftOfBytes(FunctionContext context, long view, long length) {
    return substrOfBytes(context, view, 1, count("LEFT", length));
  }

  @SqlFunction(value = "RIGHT(STRING, INT64) -> STRING", fails = true, doc = "The last characters.")
  public static long right(FunctionContext context, long view, long length) {
    long end = end(view);
    return slice(context, Utf8.backward(Views.data(view), end, count("RIGHT", length)), end);
  }

  @SqlFunction(value = "RIGHT(BYTES, INT64) -> BYTES", fails = true)
  public static long rightOfBytes(FunctionContext context, long view, long length) {
    return substrOfBytes(context, view, -count("RIGHT", length), length);
  }

  @SqlFunction(
      value = {"STARTS_WITH(STRING, STRING) -> BOOL", "STARTS_WITH(BYTES, BYTES) -> BOOL"},
      doc = "Whether the first value starts with the second.")
  public static boolean startsWith(long view, long prefix) {
    int length = Views.length(prefix);
    return length <= Views.length(view)
        && Views.equalBytes(Views.data(view), Views.data(prefix), length);
  }

  @SqlFunction(
      value = {"ENDS_WITH(STRING, STRING) -> BOOL", "ENDS_WITH(BYTES, BYTES) -> BOOL"},
      doc = "Whether the first value ends with the second.")
  public static boolean endsWith(long view, long suffix) {
    int length = Views.length(suffix);
    return length <= Views.length(view)
        && Views.equalBytes(end(view) - length, Views.data(suffix), length);
  }

  @SqlFunction(
      value = "STRPOS(STRING, STRING) -> INT64",
      doc = "Where the second value first occurs in the first, counting from 1, or 0 if nowhere.")
  public static long strpos(long view, Needle needle) {
    long position = strposOfBytes(view, needle);
    return position == 0 ? 0 : Utf8.count(Views.data(view), (int) position - 1) + 1L;
  }

  @SqlFunction("STRPOS(BYTES, BYTES) -> INT64")
  public static long strposOfBytes(long view, Needle needle) {
    long found = needle.find(Views.data(view), end(view));
    return found == Needle.NOT_FOUND ? 0 : found - Views.data(view) + 1;
  }

  @SqlFunction(
      value = "UNICODE(STRING) -> INT64",
      doc = "The first character's code point, or 0 for an empty string.")
  public static long unicode(long view) {
    return Views.length(view) == 0 ? 0 : Utf8.codePoint(Views.data(view));
  }

  static long end(long view) {
    return Views.data(view) + Views.length(view);
  }

  static long slice(FunctionContext context, long start, long end) {
    return Views.of(start, (int) (end - start), context.arena());
  }

  static long count(String function, long count) {
    if (count < 0) {
      throw negative(function, count);
    }
    return count;
  }

  private static long start(long view, long position) {
    return position < 0
        ? Utf8.backward(Views.data(view), end(view), -Math.max(position, -Long.MAX_VALUE))
        : Utf8.forward(Views.data(view), end(view), position - 1);
  }

  private static QueryException negative(String function, long count) {
    return Failures.badArgument(function + " takes a length or count of 0 or more, not " + count);
  }
}
