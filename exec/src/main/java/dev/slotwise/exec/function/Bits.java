package dev.slotwise.exec.function;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.OffHeap;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/** The bitwise operators, on INT64 and on BYTES. */
public final class Bits {
  private Bits() {}

  @SqlFunction(value = "&(INT64, INT64) -> INT64", doc = "The bits that are set in both.")
  public static long and(long left, long right) {
    return left & right;
  }

  @SqlFunction(value = "|(INT64, INT64) -> INT64", doc = "The bits that are set in either.")
  public static long or(long left, long right) {
    return left | right;
  }

  @SqlFunction(value = "^(INT64, INT64) -> INT64", doc = "The bits that are set in just one.")
  public static long xor(long left, long right) {
    return left ^ right;
  }

  @SqlFunction(value = "~(INT64) -> INT64", doc = "Every bit changed.")
  public static long not(long value) {
    return ~value;
  }

  @SqlFunction(
      value = "<<(INT64, INT64) -> INT64",
      fails = true,
      doc = "The bits moved left; those that leave are lost.")
  public static long shiftLeft(long value, long count) {
    return Slicing.count("<<", count) >= Long.SIZE ? 0 : value << count;
  }

  @SqlFunction(
      value = ">>(INT64, INT64) -> INT64",
      fails = true,
      doc = "The bits moved right. Zeros come in, whatever the sign.")
  public static long shiftRight(long value, long count) {
    return Slicing.count(">>", count) >= Long.SIZE ? 0 : value >>> count;
  }

  @SqlFunction(value = "BIT_COUNT(INT64) -> INT64", doc = "The number of bits that are set.")
  public static long count(long value) {
    return Long.bitCount(value);
  }

  @SqlFunction("BIT_COUNT(BYTES) -> INT64")
  public static long countOfBytes(long view) {
    long count = 0;
    for (int i = 0; i < Views.length(view); i++) {
      count += Integer.bitCount(byteAt(view, i));
    }
    return count;
  }

  @SqlFunction(value = "&(BYTES, BYTES) -> BYTES", fails = true)
  public static long andBytes(FunctionContext context, long left, long right) {
    return pairwise(context, left, right, (a, b) -> a & b);
  }

  @SqlFunction(value = "|(BYTES, BYTES) -> BYTES", fails = true)
  public static long orBytes(FunctionContext context, long left, long right) {
    return pairwise(context, left, right, (a, b) -> a | b);
  }

  @SqlFunction(value = "^(BYTES, BYTES) -> BYTES", fails = true)
  public static long xorBytes(FunctionContext context, long left, long right) {
    return pairwise(context, left, right, (a, b) -> a ^ b);
  }

  @SqlFunction("~(BYTES) -> BYTES")
  public static long notBytes(FunctionContext context, long view) {
    return build(context, view, i -> ~byteAt(view, i));
  }

  @SqlFunction(value = "<<(BYTES, INT64) -> BYTES", fails = true)
  public static long shiftBytesLeft(FunctionContext context, long view, long count) {
    long whole = Slicing.count("<<", count) / 8;
    int bits = (int) (count % 8);
    return build(
        context,
        view,
        i -> byteAt(view, i + whole) << bits | byteAt(view, i + whole + 1) >> (8 - bits));
  }

  @SqlFunction(value = ">>(BYTES, INT64) -> BYTES", fails = true)
  public static long shiftBytesRight(FunctionContext context, long view, long count) {
    long whole = Slicing.count(">>", count) / 8;
    int bits = (int) (count % 8);
    return build(
        context,
        view,
        i -> byteAt(view, i - whole) >> bits | byteAt(view, i - whole - 1) << (8 - bits));
  }

  private static long pairwise(
      FunctionContext context, long left, long right, IntBinaryOperator operator) {
    if (Views.length(left) != Views.length(right)) {
      throw Failures.badArgument(
          "A bitwise operator takes BYTES of one length, not %d and %d"
              .formatted(Views.length(left), Views.length(right)));
    }
    return build(context, left, i -> operator.applyAsInt(byteAt(left, i), byteAt(right, i)));
  }

  /** Bytes as long as {@code like}, each computed from its index. */
  private static long build(FunctionContext context, long like, IntUnaryOperator byteOf) {
    int length = Views.length(like);
    long data = context.arena().allocate(length);
    for (int i = 0; i < length; i++) {
      OffHeap.putByte(data + i, (byte) byteOf.applyAsInt(i));
    }
    return Views.of(data, length, context.arena());
  }

  private static int byteAt(long view, long index) {
    return index < 0 || index >= Views.length(view)
        ? 0
        : OffHeap.getByte(Views.data(view) + index) & 0xFF;
  }
}
