package dev.slotwise.exec.format.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.text.ValuePrinter;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;

/** Text that is being written, off the heap. One thread's. */
public final class TextBuffer implements AutoCloseable {
  /** Room for any number or time. */
  private static final int SCALAR_BYTES = 64;

  private static final int BASE64_STEP = 3 << 10;

  private final Buffer buffer;
  private final ValuePrinter printer = new ValuePrinter();
  private long next;
  private long end;

  public TextBuffer(MemoryAccount account) {
    this.buffer = new Buffer(account);
  }

  public long address() {
    return buffer.address();
  }

  public long size() {
    return next - buffer.address();
  }

  /** Keeps only the first bytes. */
  public void cut(long size) {
    next = buffer.address() + size;
  }

  private void makeRoom(long bytes) {
    if (bytes > end - next) {
      long size = size();
      next = buffer.grow(Math.max(4 << 10, (size + bytes) / 2 * 3), size) + size;
      end = buffer.address() + buffer.size();
    }
  }

  public void put(int ascii) {
    makeRoom(1);
    OffHeap.putByte(next++, (byte) ascii);
  }

  public void put(byte[] bytes) {
    makeRoom(bytes.length);
    OffHeap.copy(bytes, 0, next, bytes.length);
    next += bytes.length;
  }

  public void putAscii(String text) {
    makeRoom(text.length());
    for (int i = 0; i < text.length(); i++) {
      OffHeap.putByte(next++, (byte) text.charAt(i));
    }
  }

  public void put(long data, int length) {
    makeRoom(length + 8L);
    if (length <= 8) {
      OffHeap.putLong(next, OffHeap.getLong(data));
    } else {
      OffHeap.copy(data, next, length);
    }
    next += length;
  }

  public void putInterval(long data, int length) {
    byte[] bytes = new byte[length];
    OffHeap.copy(data, bytes, 0, length);
    putAscii(Interval.of(bytes).toString());
  }

  public void putBase64(long data, int length) {
    for (int done = 0; done < length; done += BASE64_STEP) {
      byte[] bytes = new byte[Math.min(BASE64_STEP, length - done)];
      OffHeap.copy(data + done, bytes, 0, bytes.length);
      put(Base64.getEncoder().encode(bytes));
    }
  }

  /**
   * Adds a value of a type that is not a view, from its stored form of {@code width} bytes. A
   * TIMESTAMP is in UTC, and a FLOAT64 has a point or an exponent.
   */
  public void putScalar(Type type, long address, int width) {
    makeRoom(SCALAR_BYTES);
    long value = OffHeap.getInteger(address, Math.min(8, width));
    switch (type.kind()) {
      case BOOL -> putAscii(value != 0 ? "true" : "false");
      case FLOAT64 -> putReal(Double.longBitsToDouble(value));
      case DATE -> next += printer.date(value).takeTo(next);
      case TIME -> next += printer.time(value).takeTo(next);
      case DATETIME -> next += printer.datetime(value).takeTo(next);
      case TIMESTAMP -> next += printer.timestamp(value, 0).takeTo(next);
      default -> {
        long high = width == 16 ? OffHeap.getLong(address + 8) : value >> 63;
        if (high == value >> 63) {
          putDigits(value, type.scale());
        } else {
          BigInteger unscaled = new Int128(high, value).toBigInteger();
          putAscii(new BigDecimal(unscaled, type.scale()).toPlainString());
        }
      }
    }
  }

  /** Keeps the zeros at the end of the fraction, which show the scale. */
  private void putDigits(long unscaled, int scale) {
    if (unscaled < 0) {
      OffHeap.putByte(next++, (byte) '-');
    }
    // Negative numbers reach one further than positive ones.
    long rest = unscaled < 0 ? unscaled : -unscaled;
    int digits = 1;
    for (long power = -10; digits < 19 && rest <= power; power *= 10) {
      digits++;
    }
    digits = Math.max(digits, scale + 1);
    next += digits + (scale > 0 ? 1 : 0);
    long at = next;
    for (int i = 0; i < digits; i++) {
      if (i == scale && i > 0) {
        OffHeap.putByte(--at, (byte) '.');
      }
      long quotient = rest / 10;
      OffHeap.putByte(--at, (byte) ('0' + quotient * 10 - rest));
      rest = quotient;
    }
  }

  private void putReal(double value) {
    double millionths = Math.rint(value * 1e6);
    if (millionths != 0 && Math.abs(millionths) < 1e15 && millionths / 1e6 == value) {
      putDigits((long) millionths, 6);
      for (int spare = 5; spare > 0 && OffHeap.getByte(next - 1) == '0'; spare--) {
        next--;
      }
    } else {
      putAscii(NumberOutput.toString(value, true));
    }
  }

  @Override
  public void close() {
    buffer.close();
    next = 0;
    end = 0;
  }
}
