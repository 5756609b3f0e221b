package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class EscapesTest extends JdbcFixture {
  /** Calls of each function that the metadata lists, with the values that JDBC defines. */
  private static final String CALLS =
      """
      ABS(-2)=2 | ACOS(1)=0 | ASIN(0)=0 | ATAN(0)=0 | ATAN2(0, 1)=0 | CEILING(1.5)=2 | COS(0)=1
      COT(1) > 0.64=true | DEGREES(PI())=180 | EXP(0)=1 | FLOOR(1.5)=1 | LOG(1)=0 | LOG10(100)=2
      MOD(7, 4)=3 | PI() > 3.14=true | POWER(2, 3)=8 | RADIANS(180) > 3.14=true | RAND() < 1=true
      ROUND(1.26, 1) * 10 > 12.9=true | SIGN(-3)=-1 | SIN(0)=0 | SQRT(9)=3 | TAN(0)=0
      TRUNCATE(1.26, 1) < 1.21=true
      ASCII('a')=97 | CHAR(97)=a | CHAR_LENGTH('a ')=2 | CHARACTER_LENGTH('a ')=2 | CONCAT('a', 'b')=ab
      INSERT('abcd', 2, 2, 'X')=aXd | LCASE('A')=a | LEFT('abc', 2)=ab | LENGTH('a  ')=1
      LOCATE('b', 'abab')=2 | LOCATE('b', 'abab', 3)=4 | LTRIM(' a')=a | OCTET_LENGTH('ab')=2
      POSITION('b' IN 'ab')=2 | REPEAT('a', 2)=aa | REPLACE('ab', 'a', 'b')=bb | RIGHT('abc', 2)=bc
      RTRIM('a ')=a | SOUNDEX('Robert')=R163 | SPACE(2) || 'a'=  a | SUBSTRING('abc', 2, 1)=b | UCASE('a')=A
      CURDATE() IS NULL=false | CURRENT_DATE() IS NULL=false | CURRENT_TIME() IS NULL=false
      CURRENT_TIMESTAMP() IS NULL=false | CURTIME() IS NULL=false | NOW() IS NULL=false
      DAYNAME(t)=Thursday | DAYOFMONTH(t)=29 | DAYOFWEEK(t)=5 | DAYOFYEAR(t)=60 | EXTRACT(DAY FROM t)=29
      HOUR(t)=10 | MINUTE(t)=20 | MONTH(t)=2 | MONTHNAME(t)=February | QUARTER(t)=1 | SECOND(t)=30
      TIMESTAMPADD(SQL_TSI_YEAR, 2 - 1, t)=2025-02-28 10:20:30 | WEEK(t)=9 | YEAR(t)=2024
      TIMESTAMPDIFF(SQL_TSI_DAY, {d '2024-02-01'}, t)=28
      DATABASE()=slotwise | IFNULL(NULL, 1)=1 | USER() || 'a'=a | CONVERT('12', SQL_INTEGER) + 1=13""";

  @Test
  void everyListedFunctionHasJdbcsMeaning() throws SQLException {
    List<String> calls = List.of(CALLS.split(" \\| |\n"));
    DatabaseMetaData metadata = connection.getMetaData();
    String listed =
        String.join(
            ",",
            metadata.getNumericFunctions(),
            metadata.getStringFunctions(),
            metadata.getTimeDateFunctions(),
            metadata.getSystemFunctions(),
            "CONVERT");
    assertThat(calls.stream().map(call -> call.substring(0, call.indexOf('('))))
        .containsOnly(listed.split(","));
    String items =
        calls.stream()
            .map(
                call ->
                    "{fn " + call.substring(0, call.indexOf('=')).replaceFirst("(.*\\))", "$1}"))
            .collect(Collectors.joining(", "));
    ResultSet result =
        statement.executeQuery(
            "SELECT " + items + " FROM (SELECT {ts '2024-02-29 10:20:30'} AS t)");
    result.next();
    for (int i = 0; i < calls.size(); i++) {
      assertThat(calls.get(i)).endsWith("=" + result.getString(i + 1));
    }
  }

  @Test
  void clausesAndLiteralsAreTranslatedButNotTextOrComments() throws SQLException {
    assertThat(
            rows(
                """
                SELECT {t '10:00:00'}, '{d 1}' /* {fn */, {FN ucase({fn concat(a.s, '}')})} -- }
                FROM {oj (SELECT 'a%' AS s) a LEFT OUTER JOIN (SELECT 'b' AS s) b ON a.s = b.s}
                WHERE a.s LIKE 'a!%' {escape '!'} {limit 1 offset 0}"""))
        .containsExactly("10:00:00 {d 1} A%}");
    assertThat(connection.nativeSQL("SELECT {d '2024-01-31'}"))
        .isEqualTo("SELECT  DATE '2024-01-31' ");
    statement.execute("SET dialect = 'googlesql'");
    assertThat(rows("SELECT {fn lcase('A\\'{')}")).containsExactly("a'{");
    statement.setEscapeProcessing(false);
    assertFails("42601", () -> rows("SELECT {d '2024-01-31'}"));
  }

  @Test
  void parametersKeepTheirOrder() throws SQLException {
    PreparedStatement query =
        connection.prepareStatement(
            "SELECT {fn LOCATE(?, ?)}, {fn TIMESTAMPADD(SQL_TSI_DAY, ?, ?)}");
    query.setString(1, "b");
    query.setString(2, "ab");
    query.setInt(3, 1);
    query.setObject(4, LocalDate.of(2024, 1, 31));
    assertThat(rows(query.executeQuery())).containsExactly("2 2024-02-01");
    assertFails("0A000", () -> connection.prepareStatement("SELECT {fn LOCATE(?, ?, 1)}"));
  }

  @Test
  void aBrokenEscapeIsPlaced() {
    assertFails("42601", () -> rows("SELECT {dd '1'}")).hasMessageContaining("column 9");
    assertFails("42601", () -> rows("SELECT {fn abs(1}"));
    assertFails("42601", () -> rows("SELECT {fn abs(1"));
    assertFails("42601", () -> rows("SELECT {d '2024-01-31'"));
    assertFails("54000", () -> rows("SELECT " + "{oj ".repeat(100_000)));
  }
}
