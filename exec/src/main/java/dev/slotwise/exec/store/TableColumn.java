package dev.slotwise.exec.store;

import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.exec.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a stored table. Segments know it by its id alone, so columns are added, dropped and
 * renamed without touching them.
 *
 * @param id never used again in the same table; {@link #NEW} until a table has the column
 * @param field not nullable if the column is NOT NULL
 * @param initial the boxed value in the rows that were there when the column was added
 */
public record TableColumn(
    int id, Field field, @Nullable ColumnDefault defaultValue, @Nullable Object initial) {
  public static final int NEW = 0;

  public static TableColumn of(Field field) {
    return new TableColumn(NEW, field, null, null);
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
    return new TableColumn(id, changed, defaultValue, initial);
  }

  public TableColumn withDefault(@Nullable ColumnDefault changed) {
    return new TableColumn(id, field, changed, initial);
  }

  public TableColumn withInitial(@Nullable Object changed) {
    return new TableColumn(id, field, defaultValue, changed);
  }

  TableColumn withId(int assigned) {
    return new TableColumn(assigned, field, defaultValue, initial);
  }

  /** Whether the values of this column are, byte for byte, the same values of another type. */
  boolean fitsInPlace(Type other) {
    Type own = type();
    return own.equals(other)
        || (own.kind() == Kind.DECIMAL
            && other.kind() == Kind.DECIMAL
            && own.scale() == other.scale()
            && own.precision() <= other.precision());
  }
}
