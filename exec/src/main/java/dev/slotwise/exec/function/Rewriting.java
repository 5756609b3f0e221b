package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Needle;
import dev.slotwise.exec.text.Utf8;
import java.util.Locale;

/** Functions that build a new STRING or BYTES. */
public final class Rewriting {
  /** The most bytes of a value that a function makes longer. */
  static final int MAX_BYTES = 64 << 20;

  private Rewriting() {}

  @SqlFunction(
      value = {"CONCAT(STRING, STRING) -> STRING", "CONCAT(BYTES, BYTES) -> BYTES"},
      fails = true,
      doc = "Any number of values joined end to end. Also written `x || y`.")
  public static long concat(FunctionContext context, long left, long right) {
    long start = allocate(context, "CONCAT", (long) Views.length(left) + Views.length(right));
    return Slicing.slice(context, start, append(append(start, left), right));
  }

  @SqlFunction(
      value = "UPPER(STRING) -> STRING",
      doc = "The value in upper case. In BYTES, only ASCII letters change.")
  public static long upper(FunctionContext context, long view) {
    return isAscii(view)
        ? upperBytes(context, view)
        : Views.of(Views.toText(view).toUpperCase(Locale.ROOT), context.arena());
  }

  @SqlFunction("UPPER(BYTES) -> BYTES")
  public static long upperBytes(FunctionContext context, long view) {
    return flipCase(context, view, 'a', 'z');
  }

  @SqlFunction(
      value = "LOWER(STRING) -> STRING",
      doc = "The value in lower case. In BYTES, only ASCII letters change.")
  public static long lower(FunctionContext context, long view) {
    return isAscii(view)
        ? lowerBytes(context, view)
        : Views.of(Views.toText(view).toLowerCase(Locale.ROOT), context.arena());
  }

  @SqlFunction("LOWER(BYTES) -> BYTES")
  public static long lowerBytes(FunctionContext context, long view) {
    return flipCase(context, view, 'A', 'Z');
  }

  @SqlFunction(
      value = {
        "REPLACE(STRING, STRING, STRING) -> STRING",
        "REPLACE(BYTES, BYTES, BYTES) -> BYTES"
      },
      fails = true,
      doc = "The first value with each occurrence of the second replaced by the third.")
  public static long replace(FunctionContext context, long view, Needle old, long replacement) {
    long from = Views.data(view);
    long end = Slicing.end(view);
    long count = 0;
    for (long at = from;
        old.length() > 0 && (at = old.find(at, end)) != Needle.NOT_FOUND;
        at += old.length()) {
      count++;
    }
    if (count == 0) {
      return view;
    }
    long start =
        allocate(
            context, "REPLACE", end - from + count * (Views.length(replacement) - old.length()));
    long to = start;
    for (; count > 0; count--) {
      long found = old.find(from, end);
      to = append(append(to, from, found), replacement);
      from = found + old.length();
    }
    return Slicing.slice(context, start, append(to, from, end));
  }

  @SqlFunction(
      value = {"REPEAT(STRING, INT64) -> STRING", "REPEAT(BYTES, INT64) -> BYTES"},
      fails = true,
      doc = "The value so many times over.")
  public static long repeat(FunctionContext context, long view, long times) {
    long length = Math.min(Slicing.count("REPEAT", times), MAX_BYTES + 1L) * Views.length(view);
    long start = allocate(context, "REPEAT", length);
    return Slicing.slice(context, start, fill(start, view, length));
  }

  @SqlFunction(value = "REVERSE(STRING) -> STRING", doc = "The characters in the opposite order.")
  public static long reverse(FunctionContext context, long view) {
    return reverse(context, view, false);
  }

  @SqlFunction("REVERSE(BYTES) -> BYTES")
  public static long reverseBytes(FunctionContext context, long view) {
    return reverse(context, view, true);
  }

  @SqlFunction(
      value = "CHR(INT64) -> STRING",
      fails = true,
      doc = "The character with a code point.")
  public static long chr(FunctionContext context, long point) {
    if (point < 0
        || point > Character.MAX_CODE_POINT
        || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
      throw Failures.badArgument("CHR takes a Unicode code point, not " + point);
    }
    return Views.of(Character.toString((int) point), context.arena());
  }

  @SqlFunction(
      value = "LPAD(STRING, INT64) -> STRING",
      fails = true,
      doc =
          "The value cut to a length, or brought up to it by spaces, or the third argument repeated, before it.")
  public static long lpad(FunctionContext context, long view, long length) {
    return lpad(context, view, length, space(context));
  }

  @SqlFunction(value = "LPAD(STRING, INT64, STRING) -> STRING", fails = true)
  public static long lpad(FunctionContext context, long view, long length, long filler) {
    return pad(context, view, length, filler, true, false);
  }

  @SqlFunction(value = "LPAD(BYTES, INT64) -> BYTES", fails = true)
  public static long lpadBytes(FunctionContext context, long view, long length) {
    return lpadBytes(context, view, length, space(context));
  }

  @SqlFunction(value = "LPAD(BYTES, INT64, BYTES) -> BYTES", fails = true)
  public static long lpadBytes(FunctionContext context, long view, long length, long filler) {
    return pad(context, view, length, filler, true, true);
  }

  @SqlFunction(
      value = "RPAD(STRING, INT64) -> STRING",
      fails = true,
      doc =
          "The value cut to a length, or brought up to it by spaces, or the third argument repeated, after it.")
  public static long rpad(FunctionContext context, long view, long length) {
    return rpad(context, view, length, space(context));
  }

  @SqlFunction(value = "RPAD(STRING, INT64, STRING) -> STRING", fails = true)
  public static long rpad(FunctionContext context, long view, long length, long filler) {
    return pad(context, view, length, filler, false, false);
  }

  @SqlFunction(value = "RPAD(BYTES, INT64) -> BYTES", fails = true)
  public static long rpadBytes(FunctionContext context, long view, long length) {
    return rpadBytes(context, view, length, space(context));
  }

  @SqlFunction(value = "RPAD(BYTES, INT64, BYTES) -> BYTES", fails = true)
  public static long rpadBytes(FunctionContext context, long view, long length, long filler) {
    return pad(context, view, length, filler, false, true);
  }

  private static long pad(
      FunctionContext context, long view, long length, long filler, boolean left, boolean binary) {
    String function = left ? "LPAD" : "RPAD";
    long fillerLength = binary ? Views.length(filler) : Slicing.length(filler);
    if (fillerLength == 0) {
      throw Failures.badArgument(function + " cannot pad with an empty value");
    }
    long missing =
        Math.min(Slicing.count(function, length), Integer.MAX_VALUE)
            - (binary ? Views.length(view) : Slicing.length(view));
    if (missing <= 0) {
      return binary
          ? Slicing.leftOfBytes(context, view, length)
          : Slicing.left(context, view, length);
    }
    long data = Views.data(filler);
    long part =
        binary
            ? missing % fillerLength
            : Utf8.forward(data, Slicing.end(filler), missing % fillerLength) - data;
    long padding = missing / fillerLength * Views.length(filler) + part;
    long start = allocate(context, function, padding + Views.length(view));
    long end =
        left
            ? append(fill(start, filler, padding), view)
            : fill(append(start, view), filler, padding);
    return Slicing.slice(context, start, end);
  }

  private static long space(FunctionContext context) {
    long data = context.arena().allocate(1);
    OffHeap.putByte(data, (byte) ' ');
    return Views.of(data, 1, context.arena());
  }

  private static long reverse(FunctionContext context, long view, boolean binary) {
    int length = Views.length(view);
    long from = Views.data(view);
    long start = context.arena().allocate(length);
    for (int done = 0; done < length; ) {
      int width = binary ? 1 : Utf8.width(from + done);
      for (int i = 0; i < width; i++) {
        OffHeap.putByte(start + length - done - width + i, OffHeap.getByte(from + done + i));
      }
      done += width;
    }
    return Views.of(start, length, context.arena());
  }

  /** Changes the case of the bytes from {@code first} to {@code last}, eight at a time. */
  private static long flipCase(FunctionContext context, long view, char first, char last) {
    int length = Views.length(view);
    long from = Views.data(view);
    long start = context.arena().allocate(length + 7L);
    for (int i = 0; i < length; i += 8) {
      long word = OffHeap.getLong(from + i);
      long low = word & ~Utf8.HIGH_BITS;
      long fromFirst = low + (0x80 - first) * Utf8.LOW_BITS;
      long pastLast = low + (0x7F - last) * Utf8.LOW_BITS;
      OffHeap.putLong(start + i, word ^ ((fromFirst & ~pastLast & ~word & Utf8.HIGH_BITS) >>> 2));
    }
    return Views.of(start, length, context.arena());
  }

  private static boolean isAscii(long view) {
    return Utf8.isAscii(Views.data(view), Views.length(view));
  }

  /** Writes {@code length} bytes of a value repeated, and returns their end. */
  private static long fill(long to, long view, long length) {
    long done = Math.min(length, Views.length(view));
    OffHeap.copy(Views.data(view), to, done);
    for (; done < length; done *= 2) {
      OffHeap.copy(to, to + done, Math.min(done, length - done));
    }
    return to + length;
  }

  private static long append(long to, long view) {
    return append(to, Views.data(view), Slicing.end(view));
  }

  private static long append(long to, long start, long end) {
    OffHeap.copy(start, to, end - start);
    return to + end - start;
  }

  private static long allocate(FunctionContext context, String function, long length) {
    if (length > MAX_BYTES) {
      throw tooLong(function);
    }
    return context.arena().allocate(length);
  }

  static QueryException tooLong(String function) {
    return new QueryException(
        SqlState.STRING_TOO_LONG,
        "The result of "
            + function
            + " would pass the limit of "
            + (MAX_BYTES >> 20)
            + "MB for one value");
  }
}
