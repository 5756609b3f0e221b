package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

/** An engine and a session for each test of the embedded API. Closing them checks for leaks. */
abstract class ApiFixture {
  /** More rows than any test reads, so that its job is still running whenever the test acts. */
  static final String ENDLESS_ROWS =
      "SELECT x, CONCAT('a long enough text ', CAST(x AS STRING)) FROM generate_series(1, 1000000000000) r(x)";

  /** Gives no row for hours. */
  static final String ENDLESS_SUM =
      "SELECT SUM(MOD(x, 7)) FROM generate_series(1, 100000000000000) r(x)";

  final Slotwise db = Slotwise.builder().slots(2).memoryLimit("256MB").open();
  final Session session = db.session();

  @AfterEach
  void closeEngine() {
    db.close();
  }

  /** Each row as its text, such as {@code [1, a]}. */
  List<String> rows(String sql, Object... parameters) {
    return rows(session.query(sql, parameters));
  }

  static List<String> rows(Result result) {
    try (result) {
      List<String> rows = new ArrayList<>();
      result.forEach(row -> rows.add(row.toString()));
      return rows;
    }
  }

  /** Waits for a condition, for far longer than a loaded machine needs. */
  static void until(BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - deadline).as("time past the deadline").isNegative();
      LockSupport.parkNanos(1_000_000);
    }
  }

  long usedBytes() {
    return db.engine().arbiter().usedBytes();
  }

  static AbstractThrowableAssert<?, ?> assertFails(String state, ThrowingCallable action) {
    return assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            SlotwiseException.class,
            e -> assertThat(e.sqlState()).as(e.getMessage()).isEqualTo(state));
  }

  AbstractThrowableAssert<?, ?> assertFails(String state, String sql, Object... parameters) {
    return assertFails(state, () -> session.execute(sql, parameters));
  }
}
