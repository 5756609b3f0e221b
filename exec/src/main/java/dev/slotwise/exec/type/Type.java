package dev.slotwise.exec.type;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.Serializable;

/**
 * An SQL type. Any value may be NULL. Precision and scale are zero except for DECIMAL. A nested
 * type will be a kind with child fields here, and child vectors in a batch.
 */
public record Type(Kind kind, int precision, int scale) implements Serializable {
  public static final int MAX_PRECISION = 38;

  /** The most digits that always fit in 64 bits. */
  public static final int MAX_NARROW_PRECISION = 18;

  public static final Type BOOL = new Type(Kind.BOOL, 0, 0);
  public static final Type INT64 = new Type(Kind.INT64, 0, 0);
  public static final Type FLOAT64 = new Type(Kind.FLOAT64, 0, 0);
  public static final Type NUMERIC = new Type(Kind.DECIMAL, MAX_PRECISION, 9);
  public static final Type STRING = new Type(Kind.STRING, 0, 0);
  public static final Type BYTES = new Type(Kind.BYTES, 0, 0);
  public static final Type DATE = new Type(Kind.DATE, 0, 0);
  public static final Type TIME = new Type(Kind.TIME, 0, 0);
  public static final Type DATETIME = new Type(Kind.DATETIME, 0, 0);
  public static final Type TIMESTAMP = new Type(Kind.TIMESTAMP, 0, 0);

  public Type {
    if (kind == Kind.DECIMAL
        && (precision < 1 || precision > MAX_PRECISION || scale < 0 || scale > precision)) {
      throw new QueryException(
          SqlState.INVALID_STATEMENT,
          "DECIMAL(%d,%d) is not a type: precision is 1 to 38, and scale is 0 to the precision"
              .formatted(precision, scale));
    }
  }

  public static Type decimal(int precision, int scale) {
    return new Type(Kind.DECIMAL, precision, scale);
  }

  /** The type of a kind; for DECIMAL, bare NUMERIC. */
  public static Type of(Kind kind) {
    return kind == Kind.DECIMAL ? NUMERIC : new Type(kind, 0, 0);
  }

  /** The bytes that hold any value of this type in a vector. */
  public int maxWidth() {
    return switch (kind) {
      case BOOL -> 1;
      case DATE -> 4;
      case STRING, BYTES -> 16;
      case DECIMAL -> precision > MAX_NARROW_PRECISION ? 16 : 8;
      case INT64, FLOAT64, TIME, DATETIME, TIMESTAMP -> 8;
    };
  }

  @Override
  public String toString() {
    return kind == Kind.DECIMAL ? "DECIMAL(" + precision + "," + scale + ")" : kind.name();
  }
}
