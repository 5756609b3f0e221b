package dev.slotwise.exec.memory;

import java.lang.reflect.Field;
import java.util.Objects;
import sun.misc.Unsafe;

/**
 * Reads and writes raw addresses, little-endian and at any alignment. With assertions on, every
 * access must fall in a live {@link Block} or its padding.
 *
 * <p>The accessors make as few calls as they can. Until the JIT has optimized a loop, each call in
 * it counts in a profile that all cores write to, which costs far more than the access.
 */
public final class OffHeap {
  static final Unsafe UNSAFE = findUnsafe();
  static final boolean CHECKED = OffHeap.class.desiredAssertionStatus();

  private static final long BYTES = Unsafe.ARRAY_BYTE_BASE_OFFSET;
  private static final long INTS = Unsafe.ARRAY_INT_BASE_OFFSET;

  /** Up to here, moving words is faster than a call into the JVM's copy routine. */
  private static final int SHORT_COPY = 64;

  private OffHeap() {}

  public static byte getByte(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 1);
    }
    return UNSAFE.getByte(null, address);
  }

  public static void putByte(long address, byte value) {
    if (CHECKED) {
      LiveMemory.check(address, 1);
    }
    UNSAFE.putByte(null, address, value);
  }

  public static short getShort(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 2);
    }
    return UNSAFE.getShort(null, address);
  }

  public static void putShort(long address, short value) {
    if (CHECKED) {
      LiveMemory.check(address, 2);
    }
    UNSAFE.putShort(null, address, value);
  }

  public static int getInt(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 4);
    }
    return UNSAFE.getInt(null, address);
  }

  public static void putInt(long address, int value) {
    if (CHECKED) {
      LiveMemory.check(address, 4);
    }
    UNSAFE.putInt(null, address, value);
  }

  /** Sets an element of an array, with its index checked only when assertions are on. */
  public static void putInt(int[] array, int index, int value) {
    if (CHECKED) {
      Objects.checkIndex(index, array.length);
    }
    UNSAFE.putInt(array, INTS + 4L * index, value);
  }

  public static long getLong(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 8);
    }
    return UNSAFE.getLong(null, address);
  }

  public static void putLong(long address, long value) {
    if (CHECKED) {
      LiveMemory.check(address, 8);
    }
    UNSAFE.putLong(null, address, value);
  }

  public static float getFloat(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 4);
    }
    return UNSAFE.getFloat(null, address);
  }

  public static double getDouble(long address) {
    if (CHECKED) {
      LiveMemory.check(address, 8);
    }
    return UNSAFE.getDouble(null, address);
  }

  public static void putDouble(long address, double value) {
    if (CHECKED) {
      LiveMemory.check(address, 8);
    }
    UNSAFE.putDouble(null, address, value);
  }

  /** Reads a signed integer of 1, 2, 4 or 8 bytes. */
  public static long getInteger(long address, int width) {
    return switch (width) {
      case 1 -> getByte(address);
      case 2 -> getShort(address);
      case 4 -> getInt(address);
      default -> getLong(address);
    };
  }

  /** Writes the low 1, 2, 4 or 8 bytes of a value, or all of it sign-extended to 16. */
  public static void putInteger(long address, int width, long value) {
    switch (width) {
      case 1 -> putByte(address, (byte) value);
      case 2 -> putShort(address, (short) value);
      case 4 -> putInt(address, (int) value);
      case 8 -> putLong(address, value);
      default -> {
        putLong(address, value);
        putLong(address + 8, value >> 63);
      }
    }
  }

  public static boolean compareAndSetLong(long address, long expected, long value) {
    check(address, 8);
    return UNSAFE.compareAndSwapLong(null, address, expected, value);
  }

  public static int getAndSetInt(long address, int value) {
    check(address, 4);
    return UNSAFE.getAndSetInt(null, address, value);
  }

  /** Copies between ranges that do not overlap. */
  public static void copy(long from, long to, long length) {
    if (length >= 8 && length <= SHORT_COPY) {
      for (int i = 0; i < (int) length - 8; i += 8) {
        putLong(to + i, getLong(from + i));
      }
      putLong(to + length - 8, getLong(from + length - 8));
    } else {
      check(from, length);
      check(to, length);
      UNSAFE.copyMemory(from, to, length);
    }
  }

  public static void copy(byte[] from, int offset, long to, int length) {
    Objects.checkFromIndexSize(offset, length, from.length);
    check(to, length);
    UNSAFE.copyMemory(from, BYTES + offset, null, to, length);
  }

  public static void copy(long from, byte[] to, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, to.length);
    check(from, length);
    UNSAFE.copyMemory(null, from, to, BYTES + offset, length);
  }

  public static void fill(long address, long length, byte value) {
    // Unsafe.setMemory is a native call that fills slowly on Java 17; copying is an intrinsic.
    long seed = Math.min(length, 512);
    long word = (value & 0xFFL) * 0x0101010101010101L;
    int done = 0;
    for (; done + 8 <= seed; done += 8) {
      putLong(address + done, word);
    }
    for (; done < seed; done++) {
      putByte(address + done, value);
    }
    for (long filled = seed; filled < length; ) {
      long step = Math.min(Math.min(filled, 16 << 10), length - filled);
      copy(address, address + filled, step);
      filled += step;
    }
  }

  private static void check(long address, long length) {
    if (CHECKED) {
      LiveMemory.check(address, length);
    }
  }

  private static Unsafe findUnsafe() {
    try {
      Field field = Unsafe.class.getDeclaredField("theUnsafe");
      field.setAccessible(true);
      return (Unsafe) field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Slotwise needs the JDK module jdk.unsupported", e);
    }
  }
}
