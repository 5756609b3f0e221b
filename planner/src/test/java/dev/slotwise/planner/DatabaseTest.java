package dev.slotwise.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty database. */
abstract class DatabaseTest {
  Database database;

  @BeforeEach
  void open(@TempDir Path directory) {
    database = new Database(directory);
  }

  @AfterEach
  void close() {
    database.close();
  }

  void check(String sql, String rows) {
    assertThat(database.run(sql)).as(sql).isEqualTo(rows);
  }

  void fails(String sql, SqlState state, String message) {
    assertThatThrownBy(() -> database.run(sql), sql.length() > 200 ? "a long statement" : "%s", sql)
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.state()).as(e.getMessage()).isEqualTo(state))
        .hasMessageContaining(message);
  }

  static String repeat(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }
}
