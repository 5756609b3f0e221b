package dev.slotwise.exec.type;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An SQL type. Any value may be NULL. Precision and scale are zero except for DECIMAL. A STRUCT has
 * {@code fields}, whose names may be empty or alike, and an ARRAY has one, for its elements.
 */
public record Type(Kind kind, int precision, int scale, List<Field> fields)
    implements Serializable {
  public static final int MAX_PRECISION = 38;

  /** The most digits that always fit in 64 bits. */
  public static final int MAX_NARROW_PRECISION = 18;

  /** How deep ARRAY and STRUCT may be inside each other. */
  public static final int MAX_DEPTH = 64;

  public static final Type BOOL = new Type(Kind.BOOL, 0, 0);
  public static final Type INT64 = new Type(Kind.INT64, 0, 0);
  public static final Type FLOAT64 = new Type(Kind.FLOAT64, 0, 0);
  public static final Type NUMERIC = new Type(Kind.DECIMAL, MAX_PRECISION, 9);
  public static final Type STRING = new Type(Kind.STRING, 0, 0);
  public static final Type JSON = new Type(Kind.JSON, 0, 0);
  public static final Type INTERVAL = new Type(Kind.INTERVAL, 0, 0);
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

  public Type(Kind kind, int precision, int scale) {
    this(kind, precision, scale, List.of());
  }

  public static Type array(Type element) {
    return nested(Kind.ARRAY, List.of(new Field("", element, true)));
  }

  public static Type struct(List<String> names, List<Type> types) {
    return nested(
        Kind.STRUCT,
        IntStream.range(0, types.size())
            .mapToObj(i -> new Field(names.get(i), types.get(i), true))
            .toList());
  }

  private static Type nested(Kind kind, List<Field> fields) {
    Type type = new Type(kind, 0, 0, fields);
    if (type.depth() > MAX_DEPTH) {
      throw new QueryException(
          SqlState.LIMIT_EXCEEDED, "ARRAY and STRUCT nest more than " + MAX_DEPTH + " deep");
    }
    return type;
  }

  public static Type decimal(int precision, int scale) {
    return new Type(Kind.DECIMAL, precision, scale);
  }

  /** The type of a kind; for DECIMAL, bare NUMERIC, and for ARRAY, one of INT64. */
  public static Type of(Kind kind) {
    return kind == Kind.DECIMAL
        ? NUMERIC
        : kind == Kind.ARRAY ? array(INT64) : new Type(kind, 0, 0);
  }

  /** The type of an ARRAY's elements. */
  public Type element() {
    return fields.get(0).type();
  }

  /** The type of an ARRAY's element, or of a STRUCT's field, at a position. */
  public Type item(int position) {
    return fields.get(kind == Kind.ARRAY ? 0 : position).type();
  }

  public List<String> fieldNames() {
    return fields.stream().map(Field::name).toList();
  }

  /** A field's name, or {@code _field_N} if it has none or an earlier field has the same. */
  public String uniqueName(int position) {
    String name = fields.get(position).name();
    boolean taken = name.isEmpty();
    for (int i = 0; i < position && !taken; i++) {
      taken = fields.get(i).name().equals(name);
    }
    return taken ? "_field_" + (position + 1) : name;
  }

  /** This ARRAY or STRUCT with other types in its {@link #fields}. */
  public Type withItems(List<Type> types) {
    return kind == Kind.ARRAY ? array(types.get(0)) : struct(fieldNames(), types);
  }

  /** Whether this type, or one at any depth inside it, is of a kind. */
  public boolean contains(Kind sought) {
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).type().contains(sought)) {
        return true;
      }
    }
    return kind == sought;
  }

  private int depth() {
    return kind.isNested()
        ? 1 + fields.stream().mapToInt(field -> field.type().depth()).max().orElse(0)
        : 0;
  }

  /** The bytes that hold any value of this type in a vector. */
  public int maxWidth() {
    return switch (kind) {
      case BOOL -> 1;
      case DATE -> 4;
      case STRING, JSON, BYTES, INTERVAL, ARRAY, STRUCT -> 16;
      case DECIMAL -> precision > MAX_NARROW_PRECISION ? 16 : 8;
      case INT64, FLOAT64, TIME, DATETIME, TIMESTAMP -> 8;
    };
  }

  /** Written out, as planning compares types far more often than the JIT has had time for. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Type that
            && kind == that.kind
            && precision == that.precision
            && scale == that.scale
            && fields.equals(that.fields));
  }

  @Override
  public int hashCode() {
    return ((kind.hashCode() * 41 + precision) * 41 + scale) * 31
        + (kind.isNested() ? fields.hashCode() : 0);
  }

  @Override
  public String toString() {
    if (kind.isNested()) {
      return fields.stream()
          .map(field -> (field.name().isEmpty() ? "" : field.name() + " ") + field.type())
          .collect(Collectors.joining(", ", kind + "<", ">"));
    }
    return kind == Kind.DECIMAL ? "DECIMAL(" + precision + "," + scale + ")" : kind.name();
  }
}
