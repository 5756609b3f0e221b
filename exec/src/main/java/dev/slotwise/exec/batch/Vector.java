package dev.slotwise.exec.batch;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Int128;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * An immutable view of one column of a batch. It owns no memory.
 *
 * <p>A flat vector holds little-endian values of {@code width} bytes. Integer kinds take any of 1,
 * 2, 4 or 8 bytes, signed, and DECIMAL also 16; the width may change from batch to batch. STRING
 * and BYTES are {@link Views}. A dictionary vector holds unsigned codes of 1, 2 or 4 bytes into a
 * flat vector that has no NULLs. What lies under a NULL, or at a position that the batch does not
 * select, is undefined and must not be followed as a code or a pointer.
 */
public final class Vector {
  /** How positions map to values. */
  public enum Form {
    FLAT,
    /** Every position has the value and validity of position 0. */
    CONSTANT,
    DICTIONARY
  }

  private final Type type;
  private final Form form;
  private final int width;
  private final long values;
  private final long validity;
  private final @Nullable Dictionary dictionary;
  private final @Nullable Origin origin;

  private Vector(
      Type type,
      Form form,
      int width,
      long values,
      long validity,
      @Nullable Dictionary dictionary) {
    this(type, form, width, values, validity, dictionary, null);
  }

  private Vector(
      Type type,
      Form form,
      int width,
      long values,
      long validity,
      @Nullable Dictionary dictionary,
      @Nullable Origin origin) {
    this.origin = origin;
    this.type = type;
    this.form = form;
    this.width = width;
    this.values = values;
    this.validity = validity;
    this.dictionary = dictionary;
  }

  /** {@code validity} is the address of a {@link Validity} bitmap, or 0 if no value is NULL. */
  public static Vector flat(Type type, int width, long values, long validity) {
    return new Vector(type, Form.FLAT, width, values, validity, null);
  }

  public static Vector constant(Type type, int width, long value, long validity) {
    return new Vector(type, Form.CONSTANT, width, value, validity, null);
  }

  public static Vector coded(Dictionary dictionary, int codeWidth, long codes, long validity) {
    return new Vector(
        dictionary.entries().type, Form.DICTIONARY, codeWidth, codes, validity, dictionary);
  }

  public Type type() {
    return type;
  }

  public Form form() {
    return form;
  }

  /** The bytes of one value, or of one code. */
  public int width() {
    return width;
  }

  /** The bytes of one value, also for a dictionary vector. */
  public int valueWidth() {
    return dictionary == null ? width : dictionary.entries().width;
  }

  /** The address of the values, or of the codes. */
  public long values() {
    return values;
  }

  public long validity() {
    return validity;
  }

  public boolean mayHaveNulls() {
    return validity != 0;
  }

  /** The dictionary of a vector in dictionary form. */
  public Dictionary dictionary() {
    return requireNonNull(dictionary);
  }

  /** The rows that the values were copied from, if that is known. */
  public @Nullable Origin origin() {
    return origin;
  }

  public Vector withOrigin(Origin rows) {
    return new Vector(type, form, width, values, validity, dictionary, rows);
  }

  /** This vector from position {@code from} on, which must be a multiple of 8 if it has NULLs. */
  public Vector slice(int from) {
    if (from == 0 || form == Form.CONSTANT) {
      return this;
    }
    assert validity == 0 || from % 8 == 0;
    return new Vector(
        type,
        form,
        width,
        values + (long) from * width,
        validity == 0 ? 0 : validity + (from >> 3),
        dictionary);
  }

  // The accessors below serve any form, one value at a time. Inner loops read addresses instead.

  public boolean isNull(int position) {
    return validity != 0 && !Validity.isValid(validity, form == Form.CONSTANT ? 0 : position);
  }

  public int code(int position) {
    return switch (width) {
      case 1 -> OffHeap.getByte(values + position) & 0xFF;
      case 2 -> OffHeap.getShort(values + 2L * position) & 0xFFFF;
      default -> OffHeap.getInt(values + 4L * position);
    };
  }

  /** The address of a value that is not NULL; for STRING and BYTES, of its view. */
  public long address(int position) {
    if (dictionary != null) {
      return dictionary.entries().address(code(position));
    }
    return form == Form.CONSTANT ? values : values + (long) position * width;
  }

  /** The value of an integer kind; of a 16-byte decimal, the low half. */
  public long getLong(int position) {
    return OffHeap.getInteger(address(position), valueWidth());
  }

  public double getDouble(int position) {
    return OffHeap.getDouble(address(position));
  }

  public Int128 getInt128(int position) {
    if (valueWidth() < 16) {
      return Int128.of(getLong(position));
    }
    long address = address(position);
    return new Int128(OffHeap.getLong(address + 8), OffHeap.getLong(address));
  }
}
