package dev.slotwise.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad SQL gets its place, its cause and the right SQLSTATE; large SQL works or is refused. */
class ErrorsTest extends DatabaseTest {
  @BeforeEach
  void createTable() {
    database.run(
        "CREATE TABLE orders (id INT, name STRING); INSERT INTO orders VALUES (1, 'a'), (2, 'b')");
  }

  @Test
  void pointsIntoTheScript() {
    fails(
        "SELECT 1;\r\nSELECT id,\n\t'😀', nmae FROM orders",
        SqlState.UNKNOWN_COLUMN,
        "Line 3, column 7: Unknown column nmae; did you mean name?\n   '😀', nmae FROM orders\n        ^");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          SELECT * FROM ordrs | UNKNOWN_TABLE | column 15: Unknown table ordrs; did you mean orders?
          SELECT lenght(name) FROM orders | UNKNOWN_FUNCTION | did you mean LENGTH?
          SELECT `$SINGLE_ROW`(1) | UNKNOWN_FUNCTION | Unknown function
          SELECT CAST(1 AS INTGER) | UNKNOWN_OBJECT | did you mean INTEGER?
          SELECT "abc" | UNKNOWN_COLUMN | for a string, use single quotes
          SELECT id FROM orders a, orders b | INVALID_STATEMENT | write a.id or b.id
          SELECT 1 FROM orders, orders | INVALID_STATEMENT | two tables named orders
          SELECT name, COUNT(*) FROM orders | INVALID_STATEMENT | Column name must be in GROUP BY
          SELECT (SELECT o.id) FROM orders o GROUP BY name | INVALID_STATEMENT | column 16: Column id must
          SELECT DISTINCT id FROM orders ORDER BY name | INVALID_STATEMENT | With DISTINCT
          SELECT id FROM orders ORDER BY 2 | INVALID_STATEMENT | There is no column 2
          SELECT (SELECT 1, 2) | INVALID_STATEMENT | must return 1 column
          SELECT 1 FROM orders WHERE name = 1 | TYPE_MISMATCH | = cannot take (STRING, INT64)
          SELECT 1 FROM orders WHERE id = '1' | TYPE_MISMATCH | = cannot take (INT64, STRING)
          SELECT 1 FROM orders WHERE id | TYPE_MISMATCH | WHERE must be BOOL, but is INT64
          SELECT 1 UNION SELECT 'a' | TYPE_MISMATCH | INT64 and STRING do not mix
          SELECT SUM(name) FROM orders | TYPE_MISMATCH | SUM takes a number, not STRING
          SELECT DATE '2020-13-01' | BAD_DATETIME | column 8
          SELEC 1 | SYNTAX | did you mean SELECT?
          SELECT 1 + | SYNTAX | at the end of the statement; expected an expression
          SELECT (1 FROM orders | SYNTAX | column 11: Syntax error at "FROM"; expected ")"
          SELECT 1 AS order | SYNTAX | put it in backticks
          SELECT 1x | SYNTAX | not a number
          SELECT 'abc | SYNTAX | never closed
          SELECT 1 FROM orders a JOIN orders b | SYNTAX | needs ON or USING
          SELECT [1, 2] < [3] | TYPE_MISMATCH | has no order
          SELECT STRUCT(1 AS a).b | UNKNOWN_COLUMN | has no field b
          SELECT 1 FROM orders ANTI JOIN orders b ON TRUE | UNSUPPORTED | ANTI JOIN
          GRANT SELECT ON orders TO me | UNSUPPORTED | GRANT
          CREATE TABLE t (a INT PRIMARY KEY) | UNSUPPORTED | column 23
          CREATE TABLE t AS SELECT id, id FROM orders | INVALID_STATEMENT | two columns named id
          CREATE VIEW v AS SELECT ? | INVALID_STATEMENT | cannot have parameters
          """)
  void explains(String sql, SqlState state, String message) {
    fails(sql, state, message);
  }

  @Test
  void aBrokenViewIsNamed() {
    database.run("CREATE VIEW v AS SELECT name FROM orders; CREATE TABLE orders (id INT)");
    fails("SELECT * FROM v", SqlState.UNKNOWN_COLUMN, "View v cannot be read");
    database.run("CREATE VIEW w AS SELECT 1 a; CREATE VIEW w AS SELECT a FROM w");
    fails("SELECT * FROM w", SqlState.INVALID_STATEMENT, "View w refers to itself");
  }

  @Test
  void damagedQueriesNeverGiveAnInternalError() {
    RandomQueries queries = new RandomQueries(7);
    database.run(queries.tables());
    SplittableRandom random = new SplittableRandom(7);
    List<String> extras =
        List.of(
            "(",
            ")",
            ",",
            "*",
            "?",
            "NULL",
            "'a'",
            "1.5",
            "AS",
            "NOT",
            "DISTINCT",
            "INTERVAL",
            "VALUES",
            "COUNT(*)");
    for (int i = 0; i < Integer.getInteger("slotwise.damaged", 300); i++) {
      String query =
          Stream.generate(queries::next).filter(q -> q.length() < 400).findFirst().orElseThrow();
      List<String> words = new ArrayList<>(List.of(query.split(" +|(?=[(),])|(?<=\\()", -1)));
      List<String> source = random.nextBoolean() ? extras : words;
      String word = random.nextInt(4) == 0 ? "" : source.get(random.nextInt(source.size()));
      int at = random.nextInt(words.size());
      words.set(at, random.nextBoolean() ? word : word + " " + words.get(at));
      String sql = String.join(" ", words);
      try {
        database.plan(sql);
      } catch (QueryException e) {
        assertThat(e.state()).as("%s: %s", sql, e.getMessage()).isNotEqualTo(SqlState.INTERNAL);
      }
    }
  }

  @Test
  void largeQueriesWork() {
    check(
        "SELECT COUNT(*) FROM orders WHERE id IN (" + repeat(10_000, ",", i -> "" + (i + 2)) + ")",
        "1");
    check("SELECT COUNT(*) FROM (" + repeat(500, " UNION ALL ", i -> "SELECT " + i) + ")", "500");
    check(
        "SELECT MAX(CASE "
            + repeat(500, " ", i -> "WHEN id = " + i + " THEN " + -i)
            + " END) FROM orders",
        "-1");
    check(
        "SELECT COUNT(*) FROM orders o0 "
            + repeat(70, " ", i -> "JOIN orders o%d ON o%d.id = o%d.id".formatted(i + 1, i, i + 1)),
        "2");
  }

  @Test
  void nestingDoesNotMultiplyExpressions() {
    check(
        "SELECT id + id AS id FROM (".repeat(40)
            + "SELECT 1 AS id"
            + ")".repeat(40)
            + " WHERE id > 0",
        "" + (1L << 40));
    check("SELECT MAX(" + "NULLIF(".repeat(30) + "id" + ", 2)".repeat(30) + ") FROM orders", "1");
  }

  @Test
  void tooLargeQueriesAreRefused() {
    fails("SELECT " + "(".repeat(5000) + "1" + ")".repeat(5000), SqlState.LIMIT_EXCEEDED, "nest");
    fails(
        "SELECT " + "CASE WHEN TRUE THEN ".repeat(50_000),
        SqlState.LIMIT_EXCEEDED,
        "CASE nests more than 200 deep");
    fails(
        "WITH c0 AS (SELECT 1), "
            + repeat(30, ", ", i -> "c%d AS (SELECT 1 FROM c%d a, c%d b)".formatted(i + 1, i, i))
            + " SELECT * FROM c30",
        SqlState.LIMIT_EXCEEDED,
        "WITH queries");
    fails(
        "SELECT 1 FROM orders GROUP BY CUBE(" + repeat(20, ",", i -> "id + " + i) + ")",
        SqlState.LIMIT_EXCEEDED,
        "grouping sets");
  }
}
