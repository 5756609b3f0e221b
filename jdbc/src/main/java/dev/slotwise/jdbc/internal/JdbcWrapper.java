package dev.slotwise.jdbc.internal;

import java.sql.SQLException;
import java.sql.Wrapper;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Unwraps to itself, or to an object of the embedded API that it stands for. */
abstract class JdbcWrapper implements Wrapper {
  /** An object that is got only when it is asked for, since getting it may have an effect. */
  record Wrapped(Class<?> type, Source source) {
    static Wrapped of(Object object) {
      return new Wrapped(object.getClass(), () -> object);
    }
  }

  interface Source {
    Object get() throws SQLException;
  }

  /** The objects of the embedded API that this one stands for now. */
  List<Wrapped> wrapped() {
    return List.of();
  }

  @Override
  public final <T> T unwrap(Class<T> type) throws SQLException {
    return type.cast(
        find(type)
            .orElseThrow(() -> Errors.of("22023", "This object does not wrap a " + type.getName()))
            .source()
            .get());
  }

  @Override
  public final boolean isWrapperFor(Class<?> type) {
    return find(type).isPresent();
  }

  private Optional<Wrapped> find(Class<?> type) {
    return Stream.concat(Stream.of(Wrapped.of(this)), wrapped().stream())
        .filter(each -> type.isAssignableFrom(each.type()))
        .findFirst();
  }
}
