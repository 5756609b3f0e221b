package dev.slotwise.exec.type;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/** A signed 128-bit integer: the unscaled value of a decimal that has outgrown 64 bits. */
public record Int128(long high, long low) implements Comparable<Int128> {
  public static final Int128 ZERO = new Int128(0, 0);

  public static Int128 of(long value) {
    return new Int128(value >> 63, value);
  }

  /** Converts exactly, or throws {@link ArithmeticException}. */
  public static Int128 of(BigInteger value) {
    return new Int128(value.shiftRight(64).longValueExact(), value.longValue());
  }

  public boolean fitsLong() {
    return high == low >> 63;
  }

  public BigInteger toBigInteger() {
    return fitsLong()
        ? BigInteger.valueOf(low)
        : new BigInteger(ByteBuffer.allocate(16).putLong(high).putLong(low).array());
  }

  @Override
  public int compareTo(Int128 other) {
    return high != other.high
        ? Long.compare(high, other.high)
        : Long.compareUnsigned(low, other.low);
  }
}
