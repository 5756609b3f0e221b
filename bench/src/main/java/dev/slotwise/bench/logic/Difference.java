package dev.slotwise.bench.logic;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The kinds of query to which GoogleSQL gives another meaning than SQLite does. */
enum Difference {
  /** {@code 7 / 2} is 3.5, and not 3. */
  INTEGER_DIVISION("/", "rows"),
  /** An error, and not NULL. */
  DIVISION_BY_ZERO("/", "22012 .*"),
  /** A cast to an integer rounds, and does not truncate. */
  ROUNDING_CAST("CAST.*(AVG|AS REAL).*AS INTEGER", "rows"),
  /** A column that is neither grouped nor aggregated is an error. */
  UNGROUPED_COLUMN("GROUP BY", "42000 .*GROUP BY.*");

  private final Pattern sql;
  private final Pattern outcome;

  Difference(String sql, String outcome) {
    this.sql = Pattern.compile(sql, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
    this.outcome = Pattern.compile(outcome, Pattern.DOTALL);
  }

  /** {@code outcome} is "rows" for other rows, or else an error's SQLSTATE and message. */
  static Optional<Difference> explaining(String sql, String outcome) {
    return Arrays.stream(values())
        .filter(kind -> kind.sql.matcher(sql).find() && kind.outcome.matcher(outcome).matches())
        .findFirst();
  }
}
