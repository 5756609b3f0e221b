package dev.slotwise.jdbc.internal;

import java.sql.SQLException;
import java.sql.Wrapper;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Unwraps to itself, or to the object of the embedded API that it stands for. */
abstract class JdbcWrapper implements Wrapper {
  /** The objects of the embedded API that this one stands for now. */
  List<Object> wrapped() {
    return List.of();
  }

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    return find(type)
        .orElseThrow(() -> Errors.of("22023", "This object does not wrap a " + type.getName()));
  }

  @Override
  public final boolean isWrapperFor(Class<?> type) {
    return find(type).isPresent();
  }

  private <T> Optional<T> find(Class<T> type) {
    return Stream.concat(Stream.of(this), wrapped().stream())
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }
}
