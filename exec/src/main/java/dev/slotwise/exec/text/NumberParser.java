package dev.slotwise.exec.text;

import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;

/**
 * Parses numbers and booleans from raw bytes. Each method says whether the whole text, apart from
 * white space around it, is such a value, and leaves the value in this object. One thread's.
 */
public final class NumberParser {
  private static final int HUGE_EXPONENT = 1_000_000_000;

  private long low;
  private long high;
  private double real;
  private boolean outOfRange;

  // What scan() found: the digits lie in [digits, digitsEnd), with perhaps one point among them.
  private boolean negative;
  private long digits;
  private long digitsEnd;
  private long integerDigits;
  private long fractionDigits;
  private long exponent;

  /** The INT64, the BOOL as 0 or 1, or the low half of the unscaled DECIMAL just parsed. */
  public long longValue() {
    return low;
  }

  /** The high half of the unscaled DECIMAL just parsed. */
  public long highValue() {
    return high;
  }

  public double doubleValue() {
    return real;
  }

  /** Whether the text just refused was a number, but too large for its type. */
  public boolean outOfRange() {
    return outOfRange;
  }

  /** Accepts {@code true} and {@code false} in any letter case. */
  public boolean parseBool(long data, int length) {
    long start = Ascii.skipSpace(data, data + length);
    long end = Ascii.trimSpace(start, data + length);
    outOfRange = false;
    low = Ascii.isWord(start, end, "true") ? 1 : 0;
    return low == 1 || Ascii.isWord(start, end, "false");
  }

  /** Accepts a sign and decimal digits. */
  public boolean parseLong(long data, int length) {
    long end = Ascii.trimSpace(data, data + length);
    long start = sign(Ascii.skipSpace(data, end), end);
    long value = 0;
    boolean overflow = false;
    for (long at = start; at < end; at++) {
      int digit = Ascii.digit(at);
      if (digit > 9) {
        return false;
      }
      // The magnitude is unsigned, so that it can reach 2^63.
      overflow |= value < 0 || value > Long.MAX_VALUE / 10;
      value = value * 10 + digit;
    }
    outOfRange = overflow || (value < 0 && !(negative && value == Long.MIN_VALUE));
    low = negative ? -value : value;
    return start < end && !outOfRange;
  }

  /** Accepts a sign, {@code 0x} and hexadecimal digits. */
  public boolean parseHexLong(long data, int length) {
    long end = Ascii.trimSpace(data, data + length);
    long start = sign(Ascii.skipSpace(data, end), end);
    if (end - start < 3 || !Ascii.isWord(start, start + 2, "0x")) {
      return false;
    }
    long value = 0;
    boolean overflow = false;
    for (long at = start + 2; at < end; at++) {
      int digit = Character.digit(OffHeap.getByte(at) & 0xFF, 16);
      if (digit < 0) {
        return false;
      }
      overflow |= value >>> 60 != 0;
      value = value << 4 | digit;
    }
    outOfRange = overflow || (value < 0 && !(negative && value == Long.MIN_VALUE));
    low = negative ? -value : value;
    return !outOfRange;
  }

  /** Accepts digits with a point and an exponent, and rounds half away from zero to the scale. */
  public boolean parseDecimal(long data, int length, int precision, int scale) {
    long end = Ascii.trimSpace(data, data + length);
    if (!scan(sign(Ascii.skipSpace(data, end), end), end)) {
      return false;
    }
    long wanted = integerDigits + exponent + scale;
    long upper = 0;
    long lower = 0;
    int significant = 0;
    int nines = 0;
    long at = digits;
    for (long i = 0; i < wanted && (at < digitsEnd || significant > 0); i++) {
      at = skipPoint(at);
      int digit = at < digitsEnd ? Ascii.digit(at++) : 0;
      if (significant > 0 || digit != 0) {
        if (++significant > precision) {
          outOfRange = true;
          return false;
        }
        nines += digit == 9 ? 1 : 0;
        long next = lower * 10 + digit;
        if (significant > Type.MAX_NARROW_PRECISION) {
          long carry = Math.multiplyHigh(lower, 10) + ((lower >> 63) & 10);
          upper = upper * 10 + carry + (Long.compareUnsigned(next, digit) < 0 ? 1 : 0);
        }
        lower = next;
      }
    }
    at = skipPoint(at);
    if (wanted >= 0 && at < digitsEnd && Ascii.digit(at) >= 5) {
      outOfRange = nines == precision;
      upper += ++lower == 0 ? 1 : 0;
    }
    low = negative ? -lower : lower;
    high = negative ? ~upper + (lower == 0 ? 1 : 0) : upper;
    return !outOfRange;
  }

  /**
   * Accepts what {@link #parseDecimal} does, and {@code inf}, {@code infinity} and {@code nan}. The
   * result is the nearest double, which may be infinite.
   */
  public boolean parseDouble(long data, int length) {
    long end = Ascii.trimSpace(data, data + length);
    long start = sign(Ascii.skipSpace(data, end), end);
    double magnitude;
    if (scan(start, end)) {
      magnitude = magnitude(start, end);
    } else if (Ascii.isWord(start, end, "inf") || Ascii.isWord(start, end, "infinity")) {
      magnitude = Double.POSITIVE_INFINITY;
    } else {
      real = Double.NaN;
      return Ascii.isWord(start, end, "nan");
    }
    real = negative ? -magnitude : magnitude;
    return true;
  }

  private double magnitude(long start, long end) {
    long value = 0;
    long at = skipPoint(digits);
    for (; at < digitsEnd && value < Long.MAX_VALUE / 10; at = skipPoint(at + 1)) {
      value = value * 10 + Ascii.digit(at);
    }
    long power = exponent - fractionDigits;
    if (at == digitsEnd && power <= 0 && power >= -Type.MAX_NARROW_PRECISION) {
      return Tens.toDouble(value, (int) -power);
    }
    if (at == digitsEnd && Math.abs(power) <= Tens.MAX_EXACT && value < 1L << 53) {
      return power < 0 ? value / Tens.exact((int) -power) : value * Tens.exact((int) power);
    }
    return Double.parseDouble(Ascii.text(start, end));
  }

  private long skipPoint(long at) {
    return at < digitsEnd && OffHeap.getByte(at) == '.' ? at + 1 : at;
  }

  /** Starts a number: reads its sign, and returns the address after it. */
  private long sign(long at, long end) {
    byte first = at < end ? OffHeap.getByte(at) : 0;
    outOfRange = false;
    negative = first == '-';
    return negative || first == '+' ? at + 1 : at;
  }

  private boolean scan(long start, long end) {
    long at = Ascii.skipDigits(start, end);
    digits = start;
    integerDigits = at - start;
    fractionDigits = 0;
    if (at < end && OffHeap.getByte(at) == '.') {
      long point = at;
      at = Ascii.skipDigits(point + 1, end);
      fractionDigits = at - point - 1;
    }
    digitsEnd = at;
    exponent = 0;
    return integerDigits + fractionDigits > 0 && (at == end || scanExponent(at, end));
  }

  private boolean scanExponent(long letter, long end) {
    if ((OffHeap.getByte(letter) | 0x20) != 'e' || letter + 1 == end) {
      return false;
    }
    byte sign = OffHeap.getByte(letter + 1);
    long start = sign == '-' || sign == '+' ? letter + 2 : letter + 1;
    if (start == end || Ascii.skipDigits(start, end) != end) {
      return false;
    }
    for (long at = start; at < end; at++) {
      exponent = Math.min(HUGE_EXPONENT, exponent * 10 + Ascii.digit(at));
    }
    exponent = sign == '-' ? -exponent : exponent;
    return true;
  }
}
