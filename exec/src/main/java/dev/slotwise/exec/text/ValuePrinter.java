package dev.slotwise.exec.text;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;

/**
 * Prints stored values as CAST AS STRING does. Each method adds to the text, and {@link #take} or
 * {@link #takeView} ends it. It has room for one value. One thread's.
 */
public final class ValuePrinter {
  private static final MathContext SHORT = new MathContext(15, RoundingMode.HALF_EVEN);
  private static final MathContext FULL = new MathContext(17, RoundingMode.HALF_EVEN);

  private final byte[] bytes = new byte[64];
  private int length;

  public String take() {
    String text = new String(bytes, 0, length, StandardCharsets.US_ASCII);
    length = 0;
    return text;
  }

  public long takeView(Arena arena) {
    int count = length;
    length = 0;
    long data = arena.allocate(count);
    OffHeap.copy(bytes, 0, data, count);
    return Views.of(data, count, arena);
  }

  /** Copies the text to an address, and returns its length. */
  public int takeTo(long address) {
    int count = length;
    length = 0;
    OffHeap.copy(bytes, 0, address, count);
    return count;
  }

  public ValuePrinter bool(boolean value) {
    return text(value ? "true" : "false");
  }

  public ValuePrinter integer(long value) {
    return decimal(value, 0);
  }

  /** Prints no trailing zeros after the point. */
  public ValuePrinter decimal(long unscaled, int scale) {
    // Negative numbers reach one further than positive ones.
    long rest = unscaled < 0 ? unscaled : -unscaled;
    int places = scale;
    for (; places > 0 && rest % 10 == 0; places--) {
      rest /= 10;
    }
    int start = bytes.length;
    for (int i = 0; i <= places || rest != 0; i++, rest /= 10) {
      if (i == places && i > 0) {
        bytes[--start] = '.';
      }
      bytes[--start] = (byte) ('0' - rest % 10);
    }
    if (unscaled < 0) {
      bytes[--start] = '-';
    }
    System.arraycopy(bytes, start, bytes, length, bytes.length - start);
    length += bytes.length - start;
    return this;
  }

  public ValuePrinter decimal(Int128 unscaled, int scale) {
    return unscaled.fitsLong()
        ? decimal(unscaled.low(), scale)
        : text(new BigDecimal(unscaled.toBigInteger(), scale).stripTrailingZeros().toPlainString());
  }

  /** Prints 15 significant digits if they read back as the same double, and otherwise 17. */
  public ValuePrinter real(double value) {
    if (!Double.isFinite(value)) {
      return text(Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
    }
    double magnitude = Math.abs(value);
    if (magnitude >= 1e-4 || magnitude == 0) {
      for (int scale = 0; magnitude * Tens.exact(scale) < 1e15; scale++) {
        double unscaled = Math.rint(value * Tens.exact(scale));
        if (unscaled / Tens.exact(scale) == value) {
          return decimal((long) unscaled, scale);
        }
      }
    }
    BigDecimal exact = new BigDecimal(value);
    MathContext digits = exact.round(SHORT).doubleValue() == value ? SHORT : FULL;
    BigDecimal rounded = exact.round(digits).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < digits.getPrecision()) {
      return text(rounded.toPlainString());
    }
    decimal(rounded.unscaledValue().longValueExact(), rounded.precision() - 1);
    int size = Math.abs(exponent);
    return text(exponent < 0 ? "e-" : "e+").digits(size, size < 100 ? 2 : 3);
  }

  public ValuePrinter date(long date) {
    int year = Civil.year(date);
    digits(year, year < 10_000 ? 4 : 5).put('-');
    return digits(Civil.month(date), 2).put('-').digits(Civil.day(date), 2);
  }

  /** Prints 0, 3 or 6 digits of fraction, whichever is enough. */
  public ValuePrinter time(long time) {
    int seconds = (int) (time / Civil.SECOND);
    int micros = (int) (time % Civil.SECOND);
    digits(seconds / 3600, 2).put(':').digits(seconds / 60 % 60, 2).put(':');
    digits(seconds % 60, 2);
    if (micros == 0) {
      return this;
    }
    return micros % 1000 == 0 ? put('.').digits(micros / 1000, 3) : put('.').digits(micros, 6);
  }

  public ValuePrinter datetime(long datetime) {
    return date(Civil.dateOf(datetime)).put(' ').time(Civil.timeOf(datetime));
  }

  /** Prints an instant at an offset from UTC, which is cut to whole minutes. */
  public ValuePrinter timestamp(long instant, long offset) {
    int minutes = (int) (offset / Civil.MINUTE);
    datetime(instant + minutes * Civil.MINUTE).put(minutes < 0 ? '-' : '+');
    digits(Math.abs(minutes) / 60, 2);
    return minutes % 60 == 0 ? this : put(':').digits(Math.abs(minutes) % 60, 2);
  }

  private ValuePrinter digits(int value, int count) {
    int rest = value;
    for (int i = count - 1; i >= 0; i--, rest /= 10) {
      bytes[length + i] = (byte) ('0' + rest % 10);
    }
    length += count;
    return this;
  }

  private ValuePrinter text(String ascii) {
    for (int i = 0; i < ascii.length(); i++) {
      put(ascii.charAt(i));
    }
    return this;
  }

  private ValuePrinter put(char ascii) {
    bytes[length++] = (byte) ascii;
    return this;
  }
}
