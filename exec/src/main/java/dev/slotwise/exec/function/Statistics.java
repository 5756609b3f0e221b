package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.nested.Nested;
import dev.slotwise.exec.nested.OrderKey;
import dev.slotwise.exec.state.Moments;
import dev.slotwise.exec.state.States;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;

/** The first and last steps of the statistical and bitwise {@link StateAggregate}s. */
public final class Statistics {
  private Statistics() {}

  @SqlFunction("$MOMENTS(FLOAT64) -> BYTES")
  public static long moments(FunctionContext context, double value) {
    return Moments.set(Moments.start(1, context.arena()), 0, value);
  }

  @SqlFunction("$MOMENTS(DECIMAL) -> BYTES")
  public static long narrowMoments(FunctionContext context, long value, int scale) {
    return Moments.set(Moments.start(1, context.arena()), 0, value >> 63, value, scale);
  }

  @SqlFunction("$MOMENTS(DECIMAL) -> BYTES")
  public static long wideMoments(FunctionContext context, Int128 value, int scale) {
    return Moments.set(Moments.start(1, context.arena()), 0, value.high(), value.low(), scale);
  }

  @SqlFunction("$PAIR_MOMENTS(FLOAT64, FLOAT64) -> BYTES")
  public static long pair(FunctionContext context, double first, double second) {
    return Moments.set(Moments.set(Moments.start(2, context.arena()), 0, first), 1, second);
  }

  @SqlFunction("$PAIR_MOMENTS(DECIMAL, DECIMAL) -> BYTES")
  public static long narrowPair(
      FunctionContext context, long first, long second, int firstScale, int secondScale) {
    long state = Moments.set(Moments.start(2, context.arena()), 0, first >> 63, first, firstScale);
    return Moments.set(state, 1, second >> 63, second, secondScale);
  }

  @SqlFunction("$PAIR_MOMENTS(DECIMAL, DECIMAL) -> BYTES")
  public static long widePair(
      FunctionContext context, Int128 first, Int128 second, int firstScale, int secondScale) {
    long state =
        Moments.set(Moments.start(2, context.arena()), 0, first.high(), first.low(), firstScale);
    return Moments.set(state, 1, second.high(), second.low(), secondScale);
  }

  @SqlFunction("$VAR_POP(BYTES) -> FLOAT64")
  public static double populationVariance(long state) {
    return Moments.variance(state, Moments.count(state));
  }

  @SqlFunction(value = "$VAR_SAMP(BYTES) -> FLOAT64", nullable = true)
  public static double sampleVariance(FunctionContext context, long state) {
    return Moments.variance(state, sampleDegrees(context, state));
  }

  @SqlFunction("$STDDEV_POP(BYTES) -> FLOAT64")
  public static double populationDeviation(long state) {
    return Moments.deviation(state, Moments.count(state));
  }

  @SqlFunction(value = "$STDDEV_SAMP(BYTES) -> FLOAT64", nullable = true)
  public static double sampleDeviation(FunctionContext context, long state) {
    return Moments.deviation(state, sampleDegrees(context, state));
  }

  @SqlFunction("$COVAR_POP(BYTES) -> FLOAT64")
  public static double populationCovariance(long state) {
    return Moments.covariance(state, Moments.count(state));
  }

  @SqlFunction(value = "$COVAR_SAMP(BYTES) -> FLOAT64", nullable = true)
  public static double sampleCovariance(FunctionContext context, long state) {
    return Moments.covariance(state, sampleDegrees(context, state));
  }

  @SqlFunction(value = "$CORR(BYTES) -> FLOAT64", nullable = true)
  public static double correlation(FunctionContext context, long state) {
    return sampleDegrees(context, state) == 0 ? 0 : Moments.correlation(state);
  }

  /** One less than the count. A sample of one has no spread, so that makes the result NULL. */
  private static double sampleDegrees(FunctionContext context, long state) {
    if (Moments.count(state) == 1) {
      context.returnNull();
    }
    return Moments.count(state) - 1;
  }

  /**
   * For MAX_BY and MIN_BY, of a value and its key: the key's bytes, a byte that favours a value
   * over NULL, the pair itself, and its length. It is NULL if the key is.
   */
  @SqlFunction(value = "$CANDIDATE(STRUCT, BOOL) -> BYTES", nullable = true, fails = true)
  public static long candidate(FunctionContext context, long view, boolean largest, Type type) {
    long pair = Views.data(view);
    if (Nested.isNull(pair, 1)) {
      context.returnNull();
      return view;
    }
    long key = OrderKey.of(type.item(1), pair, 1, context.arena());
    int keyLength = Views.length(key);
    int pairLength = Views.length(view);
    int length = Nested.checkSize(keyLength + 1L + pairLength + Integer.BYTES);
    long out = context.arena().allocate(length);
    OffHeap.copy(Views.data(key), out, keyLength);
    OffHeap.putByte(out + keyLength, (byte) (Nested.isNull(pair, 0) == largest ? 0 : 1));
    OffHeap.copy(pair, out + keyLength + 1, pairLength);
    OffHeap.putInt(out + length - Integer.BYTES, pairLength);
    return Views.of(out, length, context.arena());
  }

  @SqlFunction("$CHOSEN(BYTES) -> STRUCT")
  public static long chosen(FunctionContext context, long candidate) {
    long end = Slicing.end(candidate) - Integer.BYTES;
    return Slicing.slice(context, end - OffHeap.getInt(end), end);
  }

  @SqlFunction("$BIT_AND(INT64) -> BYTES")
  public static long bitAnd(FunctionContext context, long value) {
    return States.ofBits(States.BIT_AND, value, context.arena());
  }

  @SqlFunction("$BIT_OR(INT64) -> BYTES")
  public static long bitOr(FunctionContext context, long value) {
    return States.ofBits(States.BIT_OR, value, context.arena());
  }

  @SqlFunction("$BIT_XOR(INT64) -> BYTES")
  public static long bitXor(FunctionContext context, long value) {
    return States.ofBits(States.BIT_XOR, value, context.arena());
  }

  @SqlFunction("$BITS(BYTES) -> INT64")
  public static long bits(long state) {
    return States.bits(state);
  }
}
