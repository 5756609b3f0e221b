package dev.slotwise.planner;

import dev.slotwise.exec.error.SqlState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What queries return, where GoogleSQL's meaning or a known trap decides it. */
class QueriesTest extends DatabaseTest {
  @BeforeEach
  void createTables() {
    database.run(
        """
        CREATE TABLE shelf (id INTEGER, area VARCHAR(10));
        INSERT INTO shelf VALUES (1, 'north'), (2, 'south'), (3, 'north'), (4, NULL);
        CREATE TABLE crate (id INTEGER, shelf_id INTEGER, kg INTEGER);
        INSERT INTO crate VALUES (10, 1, 5), (11, 1, 8), (12, 2, 8), (13, 2, NULL), (14, NULL, 0);
        CREATE TABLE floats AS
          SELECT 1 AS id, 1e0 AS f UNION ALL SELECT 2, CAST('nan' AS FLOAT64) UNION ALL SELECT 3, NULL""");
  }

  @Test
  void literalsKeepTheirValues() {
    check(
        "SELECT 3000000000 * 2, -9223372036854775808, 0x1F, 7 / 2, 7 % 2",
        "6000000000,-9223372036854775808,31,3.5,1");
    check(
        "SELECT 12345678901234567890.123456789012345678, 1.10 + 2",
        "12345678901234567890.123456789012345678,3.10");
    check("SELECT ('é😀'), 'it''s', 'a\\n', X'41'", "é😀,it's,a\\n,0x41");
    check("SELECT TIME '10:00:00.123456', CAST(2.5 AS BIGINT)", "10:00:00.123456,3");
    check("SELECT CASE WHEN id = 1 THEN 'a' ELSE 'bcd' END || '|' FROM shelf WHERE id = 1", "a|");
    check("SELECT '😀' > '\uFFFD'", "true");
  }

  @Test
  void googleSqlHasItsOwnQuotesAndFloats() {
    check(
        "#standardSQL\nSELECT \"a\\x41\\u00e9\", r'\\n', b'\\xff', '''a'b''', 1.50, `id` FROM shelf LIMIT 1 # c",
        "aAé,\\n,0xff,a'b,1.5,1");
    check("SELECT \"id\", `area` FROM shelf WHERE id = 1", "1,north");
  }

  @Test
  void commonWordsAreNames() {
    check(
        "SELECT value, date, user, year, count FROM (SELECT 1 value, 2 date, 3 user, 4 year, 5 count) rows",
        "1,2,3,4,5");
  }

  @Test
  void nanIsNeitherEqualNorOrdered() {
    check(
        "SELECT f = f, NOT (f > 1), f <= 1, f > ALL (SELECT 0e0) FROM floats ORDER BY id",
        "true,true,true,true; false,true,false,false; null,null,null,null");
    check(
        "SELECT (SELECT f FROM floats WHERE id >= s.id ORDER BY f DESC LIMIT 1) FROM shelf s ORDER BY id",
        "1.0; NaN; null; null");
  }

  @Test
  void untakenBranchesDoNotFail() {
    check("SELECT IF(id > 5, 1 / 0, 2), COALESCE(1, 1 / 0) FROM shelf WHERE id = 1", "2.0,1.0");
    check("SELECT SUM(8 / kg) FILTER (WHERE kg = 8) FROM crate", "2.0");
    check(
        "SELECT CASE WHEN id > 9 THEN (SELECT id FROM crate) END FROM shelf WHERE id = 1", "null");
    fails("SELECT 9223372036854775807 + 1", SqlState.OUT_OF_RANGE, "overflow");
  }

  @Test
  void conditionsThatCanFailSeeOnlyWantedRows() {
    check("SELECT COUNT(*) FROM crate c JOIN shelf s ON c.shelf_id = s.id WHERE 8 / kg = 1", "2");
    check("SELECT COUNT(*) FROM (SELECT 8 / kg AS r FROM crate WHERE kg <> 0) WHERE r = 1", "2");
    check("SELECT COUNT(s.id) FROM crate LEFT JOIN shelf s ON kg <> 0 AND s.id = DIV(8, kg)", "3");
  }

  @Test
  void aRandomOperandIsDrawnOnce() {
    String series = " FROM generate_series(1, 500)";
    check("SELECT COUNTIF(NULLIF(RAND() < 0.5, TRUE))" + series, "0");
    check("SELECT COUNT(CASE RAND() < 0.5 WHEN TRUE THEN 1 WHEN FALSE THEN 0 END)" + series, "500");
    check("SELECT COUNTIF(r >= 0.5) FROM (SELECT RAND() AS r" + series + ") WHERE r < 0.5", "0");
    check("SELECT a = b FROM (SELECT DISTINCT RAND() a, RAND() b)", "false");
  }

  @Test
  void datesMoveByIntervals() {
    check(
        "SELECT d + INTERVAL '1' MONTH, d - INTERVAL 1 DAY, d + INTERVAL '2 hours', d + 1,"
            + " DATE_ADD(d, INTERVAL n + 1 DAY), DATE_DIFF(d, '2020-01-01', DAY), DATE_TRUNC(d, YEAR),"
            + " EXTRACT(DAY FROM d), d > '2020-01-30' FROM (SELECT DATE '2020-01-31' AS d, 1 AS n)",
        "2020-02-29,2020-01-30,2020-01-31T02:00,2020-02-01,2020-02-02,30,2020-01-01,31,true");
    check("SELECT TIMESTAMP_DIFF('2001-02-01 01:00:00', '2001-02-01 00:00:01', HOUR)", "0");
  }

  @Test
  void stringFormsOfTheStandard() {
    check(
        "SELECT TRIM(' a '), TRIM('xax', 'x'), TRIM(LEADING 'x' FROM 'xax'), SUBSTRING('abc' FROM 2 FOR 1),"
            + " POSITION('c' IN 'abc'), CONCAT('a', 'b', 'c'), 'a%' LIKE 'a!%' ESCAPE '!', 'A' ILIKE 'a'",
        "a,a,ax,b,3,abc,true,true");
  }

  @Test
  void nullsSortFirstAscending() {
    check("SELECT kg FROM crate ORDER BY kg LIMIT 2", "null; 0");
    check("SELECT kg FROM crate ORDER BY kg DESC LIMIT 2 OFFSET 3", "0; null");
    check(
        "SELECT kg FROM crate ORDER BY 1 NULLS LAST OFFSET 3 ROWS FETCH FIRST 2 ROWS ONLY",
        "8; null");
  }

  @Test
  void aggregates() {
    check(
        "SELECT AVG(kg), AVG(kg * 1.0), COUNTIF(kg > 5), LOGICAL_AND(kg > 0), LOGICAL_OR(kg > 0) FROM crate",
        "5.25,5.250000000,2,false,true");
    check(
        "SELECT COUNT(*), COUNT(kg), COUNT(DISTINCT kg), SUM(kg) FROM crate WHERE id < 0",
        "0,0,0,null");
    check(
        "SELECT COUNT(DISTINCT kg), SUM(DISTINCT shelf_id), COUNT(*), SUM(kg) FROM crate",
        "3,3,5,21");
  }

  @Test
  void groupingSetsKeepRepeatsAndTheEmptySet() {
    check(
        "SELECT area, GROUPING(area), COUNT(*) FROM shelf GROUP BY ROLLUP(area) ORDER BY 2, 1",
        "null,0,1; north,0,2; south,0,1; null,1,4");
    check("SELECT COUNT(*) FROM shelf WHERE id < 0 GROUP BY GROUPING SETS ((), (), (id))", "0; 0");
    check("SELECT COUNT(*) FROM (SELECT 1 FROM shelf GROUP BY ROLLUP(area, area))", "7");
  }

  @Test
  void anAliasHidesAColumnInGroupByOnlyInGoogleSql() {
    String sql = "SELECT COUNT(*) FROM (SELECT MOD(id, 2) AS id FROM shelf GROUP BY id)";
    check(sql, "4");
    check("#standardSQL\n" + sql, "2");
    check("SELECT id % 2 AS k, SUM(id) AS id FROM shelf GROUP BY k HAVING id > 4", "0,6");
  }

  @Test
  void usingMergesColumnsOverSeveralJoins() {
    check(
        "SELECT * FROM (SELECT 1 id) a FULL JOIN (SELECT 2 id) b USING (id) FULL JOIN (SELECT 2 id) c USING (id) WHERE id > 0 ORDER BY id",
        "1; 2");
    check("SELECT * FROM (SELECT 5 x, 1 id) a NATURAL RIGHT JOIN (SELECT 2 id) b", "2,null");
  }

  @Test
  void joinKeysMayDifferInScale() {
    check("SELECT id FROM shelf JOIN (VALUES (1.00), (2.50)) v(x) ON id = x", "1");
    check(
        "SELECT id FROM shelf WHERE id NOT IN (SELECT * FROM (VALUES (1.0), (2.5), (3.0))) ORDER BY 1",
        "2; 4");
    check(
        "SELECT COUNT(*) FROM (VALUES ("
            + "9".repeat(38)
            + "), (1)) a(x) JOIN (VALUES (1.0)) b(y) ON x = y",
        "1");
  }

  @Test
  void joinsNestInParentheses() {
    check(
        "SELECT COUNT(*), COUNT(c.id) FROM shelf s LEFT JOIN (crate c JOIN floats f ON c.shelf_id = f.id) ON s.id = f.id",
        "6,4");
  }

  @Test
  void correlatedSubqueries() {
    check(
        "SELECT id FROM shelf s WHERE (SELECT COUNT(*) FROM crate WHERE shelf_id = s.id) = 0 ORDER BY id",
        "3; 4");
    check(
        "SELECT id FROM shelf s WHERE EXISTS (SELECT 1 FROM (SELECT kg FROM crate WHERE shelf_id = s.id AND kg < 6) a"
            + " JOIN (SELECT kg FROM crate WHERE shelf_id = s.id AND kg > 6) b ON a.kg < b.kg)",
        "1");
    check(
        "SELECT (SELECT id FROM crate WHERE shelf_id = s.id ORDER BY id DESC LIMIT 1) FROM shelf s ORDER BY id",
        "11; 13; null; null");
    check(
        "SELECT (SELECT id FROM crate WHERE shelf_id = s.id ORDER BY kg LIMIT 1) FROM shelf s ORDER BY id",
        "10; 13; null; null");
    check(
        "SELECT n FROM shelf s LEFT JOIN LATERAL (SELECT COUNT(*) n FROM crate WHERE shelf_id < s.id) ON n > 0 ORDER BY id",
        "null; 2; 4; 4");
  }

  @Test
  void anAggregateOfNoRowsKeepsItsRowInALateralUnion() {
    check(
        "SELECT kg FROM shelf s, LATERAL (SELECT SUM(kg) kg FROM crate WHERE s.id = 1 UNION SELECT 7) WHERE id = 2 ORDER BY 1",
        "null; 7");
  }

  @Test
  void aScalarSubqueryFailsOnlyForRowsThatAskForSeveral() {
    check("SELECT (SELECT id FROM crate WHERE kg = s.id + 4) FROM shelf s WHERE id = 1", "10");
    fails(
        "SELECT (SELECT id FROM crate WHERE kg = s.id + 4) FROM shelf s",
        SqlState.BAD_VALUE,
        "more than one row");
  }

  @Test
  void membershipMindsNulls() {
    check("SELECT COUNT(*) FROM shelf WHERE id NOT IN (SELECT shelf_id FROM crate)", "0");
    check(
        "SELECT area IN ('north', 'east'), area BETWEEN 'a' AND 'z', area LIKE 'n%' FROM shelf WHERE id = 4",
        "null,null,null");
    String pairs = " IN (SELECT shelf_id, kg FROM crate)";
    check(
        "SELECT (1, 5)"
            + pairs
            + ", (2, 5)"
            + pairs
            + ", (3, 5)"
            + pairs
            + ", (1, 2) IN ((1, 2), (3, 4))",
        "true,null,false,true");
    check(
        "SELECT 9 > ALL (SELECT kg FROM crate), 7 > ALL (SELECT kg FROM crate), 7 < ANY (SELECT kg FROM crate)",
        "null,false,true");
  }

  @Test
  void setOperationsWidenTypes() {
    check("SELECT NULL UNION SELECT 1 UNION ALL SELECT 2.5 ORDER BY 1", "null; 1.0; 2.5");
    check("VALUES (1, (SELECT 'a')), (2, NULL) ORDER BY 1", "1,a; 2,null");
  }

  @Test
  void viewsKeepTheirDialectAndOrder() {
    database.run(
        "#standardSQL\nCREATE VIEW v (n) AS SELECT id, \"x\" AS s FROM shelf WHERE id < 3 ORDER BY id DESC");
    check("SELECT n, s FROM v", "2,x; 1,x");
    check(
        "WITH v AS (SELECT n + 1 AS n FROM v) SELECT * FROM v a JOIN v b USING (n) ORDER BY 1",
        "2; 3");
  }

  @Test
  void filesAndSeries() {
    check(
        "SELECT COUNT(*) FROM 'shelf.csv' JOIN read_csv('shelf.csv', header => TRUE) USING (id)",
        "4");
    check(
        "SELECT x, y FROM generate_series(1, 5, 3) r(x), generate_series(7, 7) y ORDER BY 1",
        "1,7; 4,7");
  }
}
