package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.NestedBuilder;
import dev.slotwise.exec.text.Needle;
import dev.slotwise.exec.text.Utf8;
import dev.slotwise.exec.type.Type;

/** Turns STRING and BYTES into arrays of their parts, and code points back into them. */
public final class Splitting {
  private static final Needle COMMA = new Needle(new byte[] {','});

  private Splitting() {}

  @SqlFunction(
      value = "SPLIT(STRING) -> ARRAY<STRING>",
      doc =
          "The parts between a delimiter, or else between commas. An empty delimiter gives each character or byte.")
  public static long atCommas(FunctionContext context, long text) {
    return split(context, text, COMMA, true);
  }

  @SqlFunction("SPLIT(STRING, STRING) -> ARRAY<STRING>")
  public static long splitText(FunctionContext context, long text, Needle delimiter) {
    return split(context, text, delimiter, true);
  }

  @SqlFunction("SPLIT(BYTES, BYTES) -> ARRAY<BYTES>")
  public static long splitBytes(FunctionContext context, long bytes, Needle delimiter) {
    return split(context, bytes, delimiter, false);
  }

  @SqlFunction(
      value = "TO_CODE_POINTS(STRING) -> ARRAY<INT64>",
      doc = "The code point of each character, or the value of each byte.")
  public static long codePoints(FunctionContext context, long text) {
    NestedBuilder out =
        context.builder().start(Long.BYTES, Utf8.count(Views.data(text), Views.length(text)));
    for (long at = Views.data(text), end = at + Views.length(text);
        at < end;
        at += Utf8.width(at)) {
      out.addLong(Utf8.codePoint(at));
    }
    return out.finish();
  }

  @SqlFunction("TO_CODE_POINTS(BYTES) -> ARRAY<INT64>")
  public static long byteValues(FunctionContext context, long bytes) {
    NestedBuilder out = context.builder().start(Long.BYTES, Views.length(bytes));
    for (long at = Views.data(bytes), end = at + Views.length(bytes); at < end; at++) {
      out.addLong(OffHeap.getByte(at) & 0xFF);
    }
    return out.finish();
  }

  @SqlFunction(
      value = "CODE_POINTS_TO_STRING(ARRAY<INT64>) -> STRING",
      doc = "The characters of some code points; NULL if any is.",
      fails = true,
      nullable = true)
  public static long fromCodePoints(FunctionContext context, long view) {
    long array = Views.data(view);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < Nested.count(array); i++) {
      if (Nested.isNull(array, i)) {
        context.returnNull();
        return view;
      }
      long point = Nested.getLong(array, i);
      if (point < 0
          || point > Character.MAX_CODE_POINT
          || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
        throw Failures.badArgument(point + " is not the code point of a character");
      }
      text.appendCodePoint((int) point);
    }
    return Views.of(text.toString(), context.arena());
  }

  @SqlFunction(
      value = "CODE_POINTS_TO_BYTES(ARRAY<INT64>) -> BYTES",
      doc = "The bytes of some values from 0 to 255; NULL if any is.",
      fails = true,
      nullable = true)
  public static long fromByteValues(FunctionContext context, long view) {
    long array = Views.data(view);
    long bytes = context.arena().allocate(Nested.count(array));
    for (int i = 0; i < Nested.count(array); i++) {
      if (Nested.isNull(array, i)) {
        context.returnNull();
        return view;
      }
      long value = Nested.getLong(array, i);
      if (value < 0 || value > 0xFF) {
        throw Failures.badArgument(value + " is not the value of a byte");
      }
      OffHeap.putByte(bytes + i, (byte) value);
    }
    return Views.of(bytes, Nested.count(array), context.arena());
  }

  private static long split(FunctionContext context, long view, Needle delimiter, boolean text) {
    NestedBuilder out = context.builder().startArray(Type.BYTES);
    long at = Views.data(view);
    long end = at + Views.length(view);
    while (at < end) {
      long found =
          delimiter.length() > 0 ? delimiter.find(at, end) : at + (text ? Utf8.width(at) : 1);
      if (found == Needle.NOT_FOUND || found == end) {
        break;
      }
      out.addBytes(at, (int) (found - at));
      at = found + delimiter.length();
    }
    out.addBytes(at, (int) (end - at));
    return out.finish();
  }
}
