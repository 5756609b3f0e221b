package dev.slotwise.bench.changes;

import dev.slotwise.bench.changes.RandomTable.Column;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Random DML and checks for one session. It reads all rows, but changes only those whose id leaves
 * the session's remainder, so sessions never conflict: the engines differ in when they report that.
 */
final class RandomChanges {
  static final int SESSIONS = 3;

  private final Random random;
  private final int session;
  private final int ids;

  RandomChanges(Random random, int session, int ids) {
    this.random = random;
    this.session = session;
    this.ids = ids;
  }

  String load(RandomTable table, int from, int to) {
    return "INSERT INTO %s SELECT x, %s FROM generate_series(%d, %d) r(x)"
        .formatted(table.name(), table.each(column -> value(column, "x")), from, to);
  }

  String change(RandomTable table, RandomTable other) {
    int from = random.nextInt(ids);
    int to = from + size();
    String own = "t.id %% %d = %d".formatted(SESSIONS, session);
    String some = own + " AND " + condition(table, from, to);
    Column read = other.anyColumn();
    // One row for each id, as a source must have.
    String source =
        "(SELECT id, MAX(%s) AS n FROM %s t WHERE %s AND id BETWEEN %d AND %d GROUP BY id) s"
            .formatted(read.kind().integer(read.name()), other.name(), own, from, to);
    String name = table.name();
    return switch (random.nextInt(12)) {
      case 0, 1, 2 -> values(table);
      case 3 -> load(table, from, from + (to - from) / 2);
      case 4, 5 -> "UPDATE %s AS t SET %s WHERE %s".formatted(name, set(table, "t.id"), some);
      case 6 ->
          "UPDATE %s AS t SET %s FROM %s WHERE t.id = s.id"
              .formatted(name, set(table, "s.n"), source);
      case 7 ->
          "UPDATE %s AS t SET %s WHERE %s"
              .formatted(
                  name,
                  set(
                      table,
                      "(SELECT COUNT(*) FROM %s o WHERE o.id = t.id + 1)".formatted(other.name())),
                  some);
      case 8 -> "DELETE FROM %s AS t WHERE %s".formatted(name, some);
      case 9 ->
          "DELETE FROM %s AS t USING %s AS o WHERE o.id = t.id + 1 AND %s"
              .formatted(name, other.name(), some);
      default -> merge(table, source, some);
    };
  }

  private String merge(RandomTable table, String source, String some) {
    StringJoiner sql = new StringJoiner(" ");
    sql.add("MERGE INTO %s AS t USING %s ON t.id = s.id".formatted(table.name(), source));
    int clauses = 1 + random.nextInt(31);
    if ((clauses & 1) != 0) {
      sql.add("WHEN MATCHED AND (s.n + t.id) % 4 = 0 THEN DELETE");
    }
    if ((clauses & 2) != 0) {
      sql.add("WHEN MATCHED THEN UPDATE SET " + set(table, "s.n"));
    }
    if ((clauses & 4) != 0) {
      sql.add(
          "WHEN NOT MATCHED AND s.n %% 5 < 4 THEN INSERT VALUES (s.id, %s)"
              .formatted(table.each(column -> value(column, "s.n + s.id"))));
    }
    if ((clauses & 8) != 0) {
      sql.add("WHEN NOT MATCHED BY SOURCE AND t.id % 2 = 0 AND " + some + " THEN DELETE");
    }
    if ((clauses & 16) != 0) {
      sql.add("WHEN NOT MATCHED BY SOURCE AND " + some + " THEN UPDATE SET " + set(table, "t.id"));
    }
    return sql.toString();
  }

  private String values(RandomTable table) {
    Column column = table.anyColumn();
    StringJoiner rows = new StringJoiner(", ");
    for (int i = random.nextInt(5); i >= 0; i--) {
      String id = Integer.toString(random.nextInt(ids));
      rows.add("(" + id + ", " + (random.nextInt(4) == 0 ? "DEFAULT" : value(column, id)) + ")");
    }
    return "INSERT INTO %s (id, %s) VALUES %s".formatted(table.name(), column.name(), rows);
  }

  /** Fails with 23502, after it has written many rows. */
  String failing(RandomTable table) {
    return "INSERT INTO %s (id) SELECT NULLIF(x, %d) FROM generate_series(0, %2$d) r(x)"
        .formatted(table.name(), size());
  }

  /**
   * One row that depends on all of some rows' values, and on the table's statistics being right.
   */
  String summary(RandomTable table) {
    int from = random.nextInt(ids);
    return "SELECT COUNT(*), MIN(id), MAX(id), %s FROM %s t%s"
        .formatted(
            table.each(
                column ->
                    "COUNT(%s), MIN(%1$s), MAX(%1$s), SUM((id %% 997 + 1) * %s)"
                        .formatted(column.name(), column.kind().integer(column.name()))),
            table.name(),
            random.nextBoolean() ? "" : " WHERE " + condition(table, from, from + size()));
  }

  /** Mostly a few rows, and sometimes a good part of the table. */
  private int size() {
    return 1 + random.nextInt(random.nextInt(3) == 0 ? ids / 2 : 30);
  }

  private String condition(RandomTable table, int from, int to) {
    Column column = table.anyColumn();
    String range = "t.id BETWEEN " + from + " AND " + to;
    String value = column.kind().of(Integer.toString(random.nextInt(1000)));
    return switch (random.nextInt(6)) {
      case 0 -> "t.%s = %s".formatted(column.name(), value);
      case 1 -> "%s AND t.%s IS NULL".formatted(range, column.name());
      case 2 -> "%s AND t.%s >= %s".formatted(range, column.name(), value);
      default -> range;
    };
  }

  private String set(RandomTable table, String integer) {
    Column first = table.anyColumn();
    Column second = table.anyColumn();
    String set =
        first.name()
            + " = "
            + value(first, integer + " + " + second.kind().integer("t." + second.name()));
    return first.equals(second) || random.nextBoolean()
        ? set
        : set + ", " + second.name() + " = DEFAULT";
  }

  private String value(Column column, String integer) {
    String small = "((%s) * %d) %% 1000".formatted(integer, 1 + random.nextInt(50));
    return column.required() || random.nextBoolean()
        ? column.kind().of(small)
        : "CASE WHEN (%s) %% 7 > 0 THEN %s END".formatted(integer, column.kind().of(small));
  }
}
