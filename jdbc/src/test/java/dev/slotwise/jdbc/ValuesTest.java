package dev.slotwise.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;

class ValuesTest extends JdbcFixture {
  @Test
  void eachTypeHasItsCodeAndClass() throws SQLException {
    Object[] values = {
      true,
      1L,
      0.5,
      new BigDecimal("1.50"),
      "\u00e9",
      new byte[] {1},
      Date.valueOf("1500-02-03"),
      Time.valueOf("04:05:06"),
      Timestamp.valueOf("2024-02-03 04:05:06.000007"),
      OffsetDateTime.parse("2024-02-03T04:05:06.000007Z")
    };
    int[] codes = {
      Types.BOOLEAN,
      Types.BIGINT,
      Types.DOUBLE,
      Types.DECIMAL,
      Types.VARCHAR,
      Types.VARBINARY,
      Types.DATE,
      Types.TIME,
      Types.TIMESTAMP,
      Types.TIMESTAMP_WITH_TIMEZONE
    };
    PreparedStatement query =
        connection.prepareStatement("SELECT ?" + ", ?".repeat(values.length - 1));
    for (int i = 0; i < values.length; i++) {
      query.setObject(i + 1, values[i]);
    }
    ResultSet result = query.executeQuery();
    result.next();
    for (int i = 0; i < values.length; i++) {
      assertThat(result.getObject(i + 1)).isEqualTo(values[i]);
      assertThat(result.getMetaData().getColumnType(i + 1)).isEqualTo(codes[i]);
      assertThat(result.getMetaData().getColumnClassName(i + 1))
          .isEqualTo(values[i].getClass().getName());
    }
    assertThat(result.getObject(7, LocalDate.class)).isEqualTo(LocalDate.of(1500, 2, 3));
    assertThat(result.getObject(10, Instant.class)).isEqualTo("2024-02-03T04:05:06.000007Z");
  }

  @Test
  void aTimestampIsAWallClockOrAnInstantAsItsColumnNeeds() throws SQLException {
    assertThat(ZoneId.systemDefault()).hasToString("Asia/Tokyo");
    Timestamp value = Timestamp.valueOf("2024-03-10 02:30:00");
    Calendar utc = Calendar.getInstance(TimeZone.getTimeZone("UTC"));
    statement.execute("CREATE TABLE t (wall DATETIME, wall_in_utc DATETIME, instant TIMESTAMP)");
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
    insert.setTimestamp(1, value);
    insert.setTimestamp(2, value, utc);
    insert.setTimestamp(3, value);
    insert.executeUpdate();
    assertThat(rows("SELECT CAST(wall AS STRING), wall_in_utc, instant FROM t"))
        .containsExactly("2024-03-10 02:30:00 2024-03-09 17:30:00 2024-03-09 17:30:00+00");

    PreparedStatement query = connection.prepareStatement("SELECT * FROM t WHERE instant = ?");
    query.setTimestamp(1, value);
    ResultSet result = query.executeQuery();
    assertThat(result.next()).isTrue();
    assertThat(List.of(result.getTimestamp(1), result.getTimestamp(2, utc), result.getTimestamp(3)))
        .containsOnly(value);
  }

  @Test
  void gettersConvertOrSayWhyNot() throws SQLException {
    ResultSet result =
        statement.executeQuery(
            "SELECT 3000000000 AS big, -2.75 AS part, ' 12 ' AS digits, 'x' AS word, CAST(NULL AS INT64) AS nothing, 1e30 AS huge");
    result.next();
    assertThat(result.getLong("BIG")).isEqualTo(3_000_000_000L);
    assertFails("22003", () -> result.getInt("big"));
    assertFails("22003", () -> result.getLong("huge"));
    assertThat(result.getInt("part")).isEqualTo(-2);
    assertThat(result.getDouble("part")).isEqualTo(-2.75);
    assertThat(result.getObject("digits", Short.class)).isEqualTo((short) 12);
    assertFails("22018", () -> result.getInt("word"));
    assertFails("22018", () -> result.getDate("big"));
    assertThat(result.wasNull()).isFalse();
    assertThat(result.getInt("nothing")).isZero();
    assertThat(result.wasNull()).isTrue();
    assertThat(result.getObject("nothing", Integer.class)).isNull();
    assertFails("42703", () -> result.getInt("missing"));
    assertFails("07009", () -> result.getInt(0));
  }

  @Test
  void setObjectConvertsToTheGivenType() throws SQLException {
    PreparedStatement query = connection.prepareStatement("SELECT ? + 1, ?, ?");
    query.setObject(1, "41", Types.INTEGER);
    query.setObject(2, 1.255, Types.DECIMAL, 2);
    query.setObject(3, "2024-02-29", JDBCType.DATE);
    assertThat(rows(query.executeQuery())).containsExactly("42 1.26 2024-02-29");
  }
}
