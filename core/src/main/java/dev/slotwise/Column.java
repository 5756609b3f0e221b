package dev.slotwise;

import dev.slotwise.exec.store.TableColumn;
import dev.slotwise.exec.type.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The name and type of a column or a parameter. */
public final class Column {
  private final Field field;

  private final TableColumn declared;

  Column(Field field) {
    this(TableColumn.of(field));
  }

  Column(TableColumn declared) {
    this.field = declared.field();
    this.declared = declared;
  }

  static List<Column> of(List<Field> fields) {
    return fields.stream().map(Column::new).toList();
  }

  /** The name, in the letter case it was given. */
  public String name() {
    return field.name();
  }

  /** The type. */
  public SqlType type() {
    return SqlType.valueOf(field.type().kind().name());
  }

  /** The digits of a DECIMAL, and 0 for any other type. */
  public int precision() {
    return field.type().precision();
  }

  /** The digits after the point of a DECIMAL, and 0 for any other type. */
  public int scale() {
    return field.type().scale();
  }

  /** What an ARRAY holds, as a column with an empty name; null for any other type. */
  public @Nullable Column element() {
    return type() == SqlType.ARRAY ? new Column(field.type().fields().get(0)) : null;
  }

  /** The fields of a STRUCT, whose names may be empty or alike; none for any other type. */
  public List<Column> fields() {
    return type() == SqlType.STRUCT ? of(field.type().fields()) : List.of();
  }

  /** The whole type as SQL spells it, such as {@code ARRAY<DECIMAL(9,2)>}. */
  public String typeName() {
    return field.type().toString();
  }

  /** False only if a NULL is impossible. */
  public boolean isNullable() {
    return field.nullable();
  }

  /** The most characters or bytes that a table's column takes; 0 for no limit, and in a result. */
  public int maxLength() {
    return declared.maxLength();
  }

  /** The expression after DEFAULT in a table's column, as it was written; otherwise null. */
  public @Nullable String defaultValue() {
    return declared.defaultValue() == null ? null : declared.defaultValue().sql();
  }

  /** The description of a table's column; otherwise null. */
  public @Nullable String description() {
    return declared.description();
  }

  /** Whether the other has the same name and type, and is nullable if this is. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column that && field.equals(that.field);
  }

  @Override
  public int hashCode() {
    return field.hashCode();
  }

  /** The name and type, such as {@code price DECIMAL(9,2)}. */
  @Override
  public String toString() {
    return field.name() + " " + field.type();
  }
}
