package dev.slotwise;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.result.PageColumn;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Kind;
import dev.slotwise.internal.result.Header;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One row of a result. A column is given by its position, from 0, or by its name in any letter
 * case. A getter that returns an object gives null for NULL; one that returns a primitive throws.
 */
public sealed class Row permits Cursor {
  final Header header;
  @Nullable Page page;
  int position;

  Row(Header header, @Nullable Page page, int position) {
    this.header = header;
    this.page = page;
    this.position = position;
  }

  /** The number of columns. */
  public int size() {
    return header.fields().size();
  }

  /** The position of the first column of that name. */
  public int indexOf(String column) {
    return SlotwiseException.call(() -> header.indexOf(column));
  }

  /** Whether the value is NULL. */
  public boolean isNull(int column) {
    return values(column).isNull(position);
  }

  /** See {@link #isNull(int)}. */
  public boolean isNull(String column) {
    return isNull(indexOf(column));
  }

  /** The value, of the class that its {@link SqlType} names. */
  public @Nullable Object getObject(int column) {
    return values(column).value(position);
  }

  /** See {@link #getObject(int)}. */
  public @Nullable Object getObject(String column) {
    return getObject(indexOf(column));
  }

  /**
   * The value as a class of the caller's choice: its own, a number class that holds it, an enum or
   * {@code UUID} for a STRING, {@code OffsetDateTime} for a TIMESTAMP, or a record for a STRUCT.
   */
  @SuppressWarnings("unchecked") // Class.cast would refuse int.class.
  public <T> @Nullable T getObject(int column, Class<T> type) {
    Object value = getObject(column);
    return type.isInstance(value)
        ? (T) value
        : (T)
            SlotwiseException.<@Nullable Object>call(
                () -> header.conversion(column, type).apply(value));
  }

  /** See {@link #getObject(int, Class)}. */
  public <T> @Nullable T getObject(String column, Class<T> type) {
    return getObject(indexOf(column), type);
  }

  /** The row as a record, as {@link Result#stream(Class)} describes. */
  public <R extends Record> R as(Class<R> record) {
    return record.cast(requireNonNull(mapped(record)));
  }

  @Nullable Object mapped(Class<?> type) {
    return SlotwiseException.<@Nullable Object>call(
        () -> header.mapping(type).apply(page(), position));
  }

  /** The value of a BOOL column. */
  public boolean getBoolean(int column) {
    PageColumn values = present(column);
    if (values.kind() != Kind.BOOL) {
      throw mismatch(column, "a boolean");
    }
    return values.bool(position);
  }

  /** See {@link #getBoolean(int)}. */
  public boolean getBoolean(String column) {
    return getBoolean(indexOf(column));
  }

  /** The value of an INT64 column. */
  public long getLong(int column) {
    PageColumn values = present(column);
    if (values.kind() != Kind.INT64) {
      throw mismatch(column, "a long");
    }
    return values.int64(position);
  }

  /** See {@link #getLong(int)}. */
  public long getLong(String column) {
    return getLong(indexOf(column));
  }

  /** The value of a FLOAT64 column, or the nearest double to an INT64 or DECIMAL. */
  public double getDouble(int column) {
    PageColumn values = present(column);
    return switch (values.kind()) {
      case FLOAT64 -> values.float64(position);
      case INT64 -> (double) values.int64(position);
      case DECIMAL -> values.decimal(position).doubleValue();
      default -> throw mismatch(column, "a double");
    };
  }

  /** See {@link #getDouble(int)}. */
  public double getDouble(String column) {
    return getDouble(indexOf(column));
  }

  /** The value of a DECIMAL or INT64 column. */
  public @Nullable BigDecimal getBigDecimal(int column) {
    PageColumn values = values(column);
    if (values.kind() != Kind.DECIMAL && values.kind() != Kind.INT64) {
      throw mismatch(column, "a BigDecimal");
    }
    if (values.isNull(position)) {
      return null;
    }
    return values.kind() == Kind.INT64
        ? BigDecimal.valueOf(values.int64(position))
        : values.decimal(position);
  }

  /** See {@link #getBigDecimal(int)}. */
  public @Nullable BigDecimal getBigDecimal(String column) {
    return getBigDecimal(indexOf(column));
  }

  /**
   * Any value as text: as {@code CAST(value AS STRING)} gives it in the session's time zone, except
   * that a DECIMAL keeps all its places, BYTES are in Base64, and ARRAY and STRUCT are JSON.
   */
  public @Nullable String getString(int column) {
    return values(column).text(position, header.zone());
  }

  /** See {@link #getString(int)}. */
  public @Nullable String getString(String column) {
    return getString(indexOf(column));
  }

  /** A copy of the value of a BYTES column, or the UTF-8 of a STRING. */
  public byte @Nullable [] getBytes(int column) {
    PageColumn values = values(column);
    if (!values.kind().isView() || values.kind().isNested()) {
      throw mismatch(column, "bytes");
    }
    return values.isNull(position) ? null : values.bytes(position);
  }

  /** See {@link #getBytes(int)}. */
  public byte @Nullable [] getBytes(String column) {
    return getBytes(indexOf(column));
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "[", "]");
    Page present = page;
    for (int column = 0; present != null && column < size(); column++) {
      text.add(Objects.toString(present.column(column).text(position, header.zone()), "NULL"));
    }
    return text.toString();
  }

  Page page() {
    if (page == null) {
      throw new SlotwiseException(SqlState.CLOSED, "The cursor is not on a row");
    }
    return page;
  }

  private PageColumn values(int column) {
    Page present = page();
    if (column < 0 || column >= present.columnCount()) {
      throw new SlotwiseException(
          SqlState.UNKNOWN_COLUMN,
          "There is no column %d: the columns are 0 to %d".formatted(column, size() - 1));
    }
    return present.column(column);
  }

  private PageColumn present(int column) {
    PageColumn values = values(column);
    if (values.isNull(position)) {
      throw new SlotwiseException(
          SqlState.BAD_VALUE,
          "Column %s is NULL in this row. Ask isNull first, or use getObject."
              .formatted(header.fields().get(column).name()));
    }
    return values;
  }

  private SlotwiseException mismatch(int column, String wanted) {
    Field field = header.fields().get(column);
    return new SlotwiseException(
        SqlState.TYPE_MISMATCH,
        "Column %s is %s, which cannot be read as %s"
            .formatted(field.name(), field.type(), wanted));
  }
}
