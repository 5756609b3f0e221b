package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Utf8;

/** TRIM, LTRIM and RTRIM. */
public final class Trimming {
  /** Stands for the view of the characters to remove when they are Unicode's white space. */
  private static final long WHITE_SPACE = 0;

  private Trimming() {}

  @SqlFunction(
      value = "TRIM(STRING) -> STRING",
      doc = "Removes white space, or any of the given characters, from both ends.")
  public static long trim(FunctionContext context, long view) {
    return trim(context, view, WHITE_SPACE);
  }

  @SqlFunction("TRIM(STRING, STRING) -> STRING")
  public static long trim(FunctionContext context, long view, long unwanted) {
    return characters(context, view, unwanted, true, true);
  }

  @SqlFunction("TRIM(BYTES, BYTES) -> BYTES")
  public static long trimBytes(FunctionContext context, long view, long unwanted) {
    return bytes(context, view, unwanted, true, true);
  }

  @SqlFunction(
      value = "LTRIM(STRING) -> STRING",
      doc = "Removes white space, or any of the given characters, from the start.")
  public static long ltrim(FunctionContext context, long view) {
    return ltrim(context, view, WHITE_SPACE);
  }

  @SqlFunction("LTRIM(STRING, STRING) -> STRING")
  public static long ltrim(FunctionContext context, long view, long unwanted) {
    return characters(context, view, unwanted, true, false);
  }

  @SqlFunction("LTRIM(BYTES, BYTES) -> BYTES")
  public static long ltrimBytes(FunctionContext context, long view, long unwanted) {
    return bytes(context, view, unwanted, true, false);
  }

  @SqlFunction(
      value = "RTRIM(STRING) -> STRING",
      doc = "Removes white space, or any of the given characters, from the end.")
  public static long rtrim(FunctionContext context, long view) {
    return rtrim(context, view, WHITE_SPACE);
  }

  @SqlFunction("RTRIM(STRING, STRING) -> STRING")
  public static long rtrim(FunctionContext context, long view, long unwanted) {
    return characters(context, view, unwanted, false, true);
  }

  @SqlFunction("RTRIM(BYTES, BYTES) -> BYTES")
  public static long rtrimBytes(FunctionContext context, long view, long unwanted) {
    return bytes(context, view, unwanted, false, true);
  }

  private static long characters(
      FunctionContext context, long view, long unwanted, boolean left, boolean right) {
    long start = Views.data(view);
    long end = Slicing.end(view);
    while (left && start < end && hasCharacter(unwanted, Utf8.codePoint(start))) {
      start += Utf8.width(start);
    }
    while (right && start < end) {
      long last = Utf8.backward(start, end, 1);
      if (!hasCharacter(unwanted, Utf8.codePoint(last))) {
        break;
      }
      end = last;
    }
    return Slicing.slice(context, start, end);
  }

  private static long bytes(
      FunctionContext context, long view, long unwanted, boolean left, boolean right) {
    long start = Views.data(view);
    long end = Slicing.end(view);
    while (left && start < end && hasByte(unwanted, OffHeap.getByte(start))) {
      start++;
    }
    while (right && start < end && hasByte(unwanted, OffHeap.getByte(end - 1))) {
      end--;
    }
    return Slicing.slice(context, start, end);
  }

  private static boolean hasCharacter(long set, int point) {
    if (set == WHITE_SPACE) {
      return point < 0x85
          ? point == ' ' || (point >= '\t' && point <= '\r')
          : point == 0x85 || Character.isSpaceChar(point);
    }
    for (long at = Views.data(set), end = Slicing.end(set); at < end; at += Utf8.width(at)) {
      if (Utf8.codePoint(at) == point) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasByte(long set, byte wanted) {
    for (long at = Views.data(set), end = Slicing.end(set); at < end; at++) {
      if (OffHeap.getByte(at) == wanted) {
        return true;
      }
    }
    return false;
  }
}
