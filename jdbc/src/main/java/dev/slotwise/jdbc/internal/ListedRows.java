package dev.slotwise.jdbc.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows that the driver made itself, to describe the database. */
final class ListedRows implements Rows {
  private final List<List<@Nullable Object>> rows;
  private int position = -1;

  ListedRows(List<List<@Nullable Object>> rows) {
    this.rows = rows;
  }

  @Override
  public boolean next() {
    position++;
    return position < rows.size();
  }

  @Override
  public boolean isNull(int column) {
    return object(column) == null;
  }

  @Override
  public @Nullable Object object(int column) {
    return rows.get(position).get(column);
  }

  @Override
  public @Nullable String text(int column) {
    return Objects.toString(object(column), null);
  }

  @Override
  public long int64(int column) {
    return (Long) requireNonNull(object(column));
  }

  @Override
  public double float64(int column) {
    return (Double) requireNonNull(object(column));
  }

  @Override
  public void close() {}
}
