package dev.slotwise.exec.format.parquet;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * A top-level column of a file's schema.
 *
 * @param leaf the position of its chunk in a row group
 * @param width the bytes of a stored value, as a {@link ValueDecoder} gives it
 * @param refusal what keeps the column from being read, if anything does
 */
record ParquetColumn(
    Field field,
    int leaf,
    Physical physical,
    int width,
    Conversion conversion,
    boolean unsigned,
    @Nullable String refusal) {

  /** A column that has a name, so that its neighbours can be queried, but no values. */
  static ParquetColumn refused(String name, String refusal) {
    Field field = new Field(name, Type.BYTES, true);
    return new ParquetColumn(field, -1, Physical.BYTE_ARRAY, 0, Conversion.NONE, false, refusal);
  }

  String name() {
    return field.name();
  }

  Type type() {
    return field.type();
  }

  boolean isText() {
    return type().kind() == Kind.STRING;
  }
}
