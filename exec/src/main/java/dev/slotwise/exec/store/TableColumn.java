package dev.slotwise.exec.store;

import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a stored table. Segments know it by its id alone, so columns are added, dropped and
 * renamed without touching them.
 *
 * @param id never used again in the same table; {@link #NEW} until a table has the column
 * @param field not nullable if the column is NOT NULL
 * @param initial the boxed value in the rows that were there when the column was added
 * @param maxLength the most characters of a STRING or bytes of a BYTES; 0 for no limit
 */
public record TableColumn(
    int id,
    Field field,
    @Nullable ColumnDefault defaultValue,
    @Nullable Object initial,
    int maxLength,
    @Nullable String description)
    implements Serializable {
  public static final int NEW = 0;

  public static TableColumn of(Field field) {
    return new TableColumn(NEW, field, null, null, 0, null);
  }

  public static List<TableColumn> of(List<Field> fields) {
    return fields.stream().map(TableColumn::of).toList();
  }

  public static List<Field> fields(List<TableColumn> columns) {
    return columns.stream().map(TableColumn::field).toList();
  }

  public Type type() {
    return field.type();
  }

  public TableColumn withField(Field changed) {
    return new TableColumn(id, changed, defaultValue, initial, maxLength, description);
  }

  public TableColumn withDefault(@Nullable ColumnDefault changed) {
    return new TableColumn(id, field, changed, initial, maxLength, description);
  }

  public TableColumn withInitial(@Nullable Object changed) {
    return new TableColumn(id, field, defaultValue, changed, maxLength, description);
  }

  public TableColumn withMaxLength(int changed) {
    return new TableColumn(id, field, defaultValue, initial, changed, description);
  }

  public TableColumn withDescription(@Nullable String changed) {
    return new TableColumn(id, field, defaultValue, initial, maxLength, changed);
  }

  /** The type as it is declared, such as STRING(10). */
  public String typeName() {
    return maxLength == 0 ? type().toString() : type() + "(" + maxLength + ")";
  }

  /** Whether a boxed value of the column's type is short enough. */
  public boolean fits(@Nullable Object value) {
    int length =
        value instanceof String text
            ? text.codePointCount(0, text.length())
            : value instanceof ByteString bytes ? bytes.toArray().length : 0;
    return maxLength == 0 || length <= maxLength;
  }

  TableColumn withId(int assigned) {
    return new TableColumn(assigned, field, defaultValue, initial, maxLength, description);
  }

  /** Whether the values of this column are, byte for byte, valid values of another. */
  boolean fitsInPlace(TableColumn changed) {
    if (changed.maxLength > 0 && (maxLength == 0 || maxLength > changed.maxLength)) {
      return false;
    }
    Type other = changed.type();
    Type own = type();
    return own.equals(other)
        || (own.kind() == Kind.DECIMAL
            && other.kind() == Kind.DECIMAL
            && own.scale() == other.scale()
            && own.precision() <= other.precision());
  }
}
