package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Hashing;
import dev.slotwise.exec.state.Sketch;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;

/** The scalar steps of APPROX_COUNT_DISTINCT and HLL_COUNT. */
public final class Sketches {
  private static final int DEFAULT_PRECISION = 15;

  private Sketches() {}

  @SqlFunction({
    "$SKETCH(INT64) -> BYTES",
    "$SKETCH_ANY(INT64) -> BYTES",
    "$SKETCH_ANY(DATE) -> BYTES",
    "$SKETCH_ANY(TIME) -> BYTES",
    "$SKETCH_ANY(DATETIME) -> BYTES",
    "$SKETCH_ANY(TIMESTAMP) -> BYTES"
  })
  public static long ofInteger(FunctionContext context, long value) {
    return ofInteger(context, value, DEFAULT_PRECISION);
  }

  @SqlFunction(value = "$SKETCH(INT64, INT64) -> BYTES", fails = true)
  public static long ofInteger(FunctionContext context, long value, long precision) {
    return sketch(context, value, 'I', precision);
  }

  @SqlFunction({"$SKETCH_ANY(ARRAY) -> BYTES", "$SKETCH_ANY(STRUCT) -> BYTES"})
  public static long ofNested(FunctionContext context, long view, Type type) {
    return ofText(context, NestedAccess.canonical(context, view, type));
  }

  @SqlFunction("$SKETCH_ANY(BOOL) -> BYTES")
  public static long ofBool(FunctionContext context, boolean value) {
    return ofInteger(context, value ? 1 : 0);
  }

  @SqlFunction("$SKETCH_ANY(FLOAT64) -> BYTES")
  public static long ofDouble(FunctionContext context, double value) {
    return ofInteger(context, Hashing.word(value));
  }

  @SqlFunction({
    "$SKETCH(STRING) -> BYTES",
    "$SKETCH(BYTES) -> BYTES",
    "$SKETCH_ANY(STRING) -> BYTES",
    "$SKETCH_ANY(BYTES) -> BYTES"
  })
  public static long ofText(FunctionContext context, long view) {
    return ofText(context, view, DEFAULT_PRECISION);
  }

  @SqlFunction(
      value = {"$SKETCH(STRING, INT64) -> BYTES", "$SKETCH(BYTES, INT64) -> BYTES"},
      fails = true)
  public static long ofText(FunctionContext context, long view, long precision) {
    return sketch(context, Hashing.viewWord(view), 'S', precision);
  }

  @SqlFunction({"$SKETCH(DECIMAL) -> BYTES", "$SKETCH_ANY(DECIMAL) -> BYTES"})
  public static long ofDecimal(FunctionContext context, Int128 value, int scale) {
    return ofDecimal(context, value, DEFAULT_PRECISION, scale);
  }

  /** A number hashes alike at any scale, so that sketches of different columns can be merged. */
  @SqlFunction(value = "$SKETCH(DECIMAL, INT64) -> BYTES", fails = true)
  public static long ofDecimal(FunctionContext context, Int128 value, long precision, int scale) {
    BigDecimal shortest = Decimals.big(value, scale).stripTrailingZeros();
    Int128 digits = Int128.of(shortest.unscaledValue());
    long word =
        Hashing.mix(Hashing.mix(0, shortest.scale()), Hashing.word(digits.high(), digits.low()));
    return sketch(context, word, 'D', precision);
  }

  private static long sketch(FunctionContext context, long word, char family, long precision) {
    if (precision < Sketch.LEAST_PRECISION || precision > Sketch.MOST_PRECISION) {
      throw Failures.badArgument("The precision of a sketch is from 10 to 24, not " + precision);
    }
    return Sketch.of(word, family, (int) precision, context.arena());
  }

  @SqlFunction(value = "$CHECKED_SKETCH(BYTES) -> BYTES", fails = true)
  public static long checked(long view) {
    if (!Sketch.isValid(view)) {
      throw Failures.badArgument("These bytes are not a sketch made by HLL_COUNT.INIT in Slotwise");
    }
    return view;
  }

  @SqlFunction(value = "$SETTLED_SKETCH(BYTES) -> BYTES", fails = true)
  public static long settled(FunctionContext context, long view) {
    return Sketch.settle(checked(view), context.arena());
  }

  @SqlFunction(
      value = "HLL_COUNT.EXTRACT(BYTES) -> INT64",
      fails = true,
      doc = "The number of distinct values in a sketch; 0 for NULL.")
  public static long extract(FunctionContext context, long view) {
    return Sketch.count(settled(context, view));
  }
}
