package dev.slotwise.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.JavaFunction;
import dev.slotwise.Result;
import dev.slotwise.Session;
import dev.slotwise.Slotwise;
import dev.slotwise.SlotwiseException;
import dev.slotwise.SqlType;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests do with sessions. */
final class Queries {
  private Queries() {}

  static List<String> rows(Session session, String sql) {
    try (Result result = session.query(sql)) {
      return rows(result);
    }
  }

  static List<String> rows(Result result) {
    List<String> rows = new ArrayList<>();
    result.forEach(row -> rows.add(row.toString()));
    return rows;
  }

  /** The rows of a query, and then the records that each of its stages read and wrote. */
  static List<String> rowsAndCounts(Session session, String sql) {
    try (Result result = session.query(sql)) {
      List<String> all = rows(result);
      result
          .job()
          .statistics()
          .stages()
          .forEach(stage -> all.add(stage.recordsRead() + " > " + stage.recordsWritten()));
      return all;
    }
  }

  static AbstractThrowableAssert<?, ?> assertFails(String state, ThrowingCallable action) {
    return assertThatThrownBy(action)
        .isInstanceOfSatisfying(
            SlotwiseException.class,
            e -> assertThat(e.sqlState()).as(e.getMessage()).isEqualTo(state));
  }

  /** Registers a function from INT64 to INT64 that executors can be sent. */
  static void register(Slotwise engine, String name, Sendable function) {
    engine.register(name, List.of(SqlType.INT64), SqlType.INT64, function);
  }

  interface Sendable extends JavaFunction, Serializable {}

  /** Returns true for the one caller, in any process, that makes the file. */
  static boolean isFirst(String marker) throws IOException {
    return new File(marker).createNewFile();
  }
}
