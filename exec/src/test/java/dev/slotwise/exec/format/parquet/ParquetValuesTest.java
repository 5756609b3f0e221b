package dev.slotwise.exec.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.format.Duck;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.format.file.DataFile;
import dev.slotwise.exec.nested.BoxedNested;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import dev.slotwise.exec.text.Interval;
import dev.slotwise.exec.type.ByteString;
import dev.slotwise.exec.type.Type;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Skipping, statistics, the forms of vectors and refusals. */
final class ParquetValuesTest {
  @TempDir Path folder;

  private Table write(String query) throws SQLException {
    try (Duck duck = new Duck()) {
      Path file = duck.copy(query, folder.resolve("t.parquet"), "ROW_GROUP_SIZE 2048");
      return ParquetTable.open(DataFile.of(file));
    }
  }

  private static int pieces(Table table, int column, Object min, Object max) {
    try (Scan scan = table.scan(List.of(), List.of(new ColumnRange(column, min, max)))) {
      return scan.pieceCount();
    }
  }

  @Test
  void skipsRowGroupsByRange() throws SQLException {
    Table table =
        write(
            """
            SELECT n, ((n - 4096) / 100)::DECIMAL(30,2), chr(97 + (n // 2048)::INT * 100),
              (9223372036854771712::UBIGINT + n)::UBIGINT, CASE WHEN n >= 6144 THEN n END
            FROM range(8192) r(n)""");
    assertThat(pieces(table, 0, 2047L, 2048L)).isEqualTo(2);
    assertThat(pieces(table, 0, 8192L, null)).isZero();
    assertThat(pieces(table, 1, null, new BigDecimal("-0.005"))).isEqualTo(2);
    assertThat(pieces(table, 2, "b", null)).isEqualTo(3);
    assertThat(pieces(table, 3, new BigDecimal("9223372036854775808"), null)).isEqualTo(2);
    assertThat(pieces(table, 4, null, null)).isEqualTo(1);
    List<ColumnRange> third = List.of(new ColumnRange(0, 5000L, 5000L));
    assertThat(TableRows.of(table, List.of(0), third)).hasSize(2048).contains(List.of(5000L));
  }

  @Test
  void combinesDistinctCountsByOverlap() throws SQLException {
    Table table =
        write("SELECT n % 50, n // 64, 'k' || n % 7, n, nullif(n % 4, 0) FROM range(8192) r(n)");
    List<ColumnStatistics> columns = table.statistics().columns();
    assertThat(columns).map(ColumnStatistics::distinct).containsExactly(50L, 128L, 7L, -1L, 3L);
    assertThat(columns.get(4)).isEqualTo(new ColumnStatistics(1L, 3L, 2048, 3, 8 * 8192));
  }

  @Test
  void vectorsAreNarrowCodedAndFreeOfBitmaps() throws SQLException {
    Table table = write("SELECT n % 50, n % 50 * 100, 'k' || n % 7 FROM range(2048) r(n)");
    List<String> forms = new ArrayList<>();
    TableRows.visit(
        table.scan(List.of(0, 1, 2), List.of()),
        (reader, count) -> {
          for (int i = 0; i < 3; i++) {
            Vector vector = reader.column(i, null, count);
            forms.add(vector.form() + " " + vector.width() + " " + vector.mayHaveNulls());
          }
        });
    assertThat(forms).containsExactly("FLAT 1 false", "FLAT 2 false", "DICTIONARY 1 false");
  }

  @Test
  void nanosecondsRoundDown() throws SQLException {
    Table table = write("SELECT TIMESTAMP_NS '1969-12-31 23:59:59.999999999'");
    assertThat(TableRows.of(table))
        .containsExactly(List.of(LocalDateTime.parse("1969-12-31T23:59:59.999999")));
  }

  @Test
  void intervalsKeepTheirThreeParts() throws SQLException {
    assertThat(TableRows.of(write("SELECT INTERVAL '14 months 3 days 0.25 seconds'")))
        .containsExactly(List.of(new ByteString(new Interval(14, 3, 250_000).toBytes())));
  }

  @Test
  void longListsComeInShortBatchesAndAreSkippedInSteps() throws SQLException {
    Table table =
        write("SELECT list_transform(range(1000), lambda i: i + n) FROM range(2000) r(n)");
    List<Integer> counts = new ArrayList<>();
    long peak =
        TableRows.visit(
            table.scan(List.of(0), List.of()),
            (reader, count) -> {
              long row = counts.stream().mapToLong(Integer::longValue).sum();
              if (row == 0 || row > 1500) {
                Object first = Values.get(reader.column(0, null, count), 0);
                assertThat(BoxedNested.items(table.fields().get(0).type(), first))
                    .hasSize(1000)
                    .startsWith(row)
                    .endsWith(row + 999);
              }
              counts.add(count);
            });
    assertThat(counts).startsWith(128, 128);
    assertThat(peak).isLessThan(8 << 20);
  }

  @Test
  void aMapWithNoValuesIsAnArrayOfItsKeys() {
    List<List<Object>> rows = shared("map_no_value.parquet");
    assertThat(rows).hasSize(3).allSatisfy(row -> assertThat(row.get(1)).isEqualTo(row.get(2)));
    assertThat(BoxedNested.items(Type.array(Type.INT64), rows.get(1).get(1)))
        .containsExactly(4L, 5L, 6L);
  }

  private static List<List<Object>> shared(String name) {
    return TableRows.of(ParquetTable.open(DataFile.of(ParquetOracleTest.shared().resolve(name))));
  }

  @Test
  void bothFormsOfTheOldLz4CodecMatchTheRawOne() {
    List<List<Object>> raw = shared("lz4_raw_compressed.parquet");
    assertThat(shared("hadoop_lz4_compressed.parquet")).hasSize(4).isEqualTo(raw);
    assertThat(shared("non_hadoop_lz4_compressed.parquet")).isEqualTo(raw);
  }

  @Test
  void splitStreamsOfEveryTypeMatchTheirPlainTwins() {
    List<List<Object>> rows = shared("byte_stream_split_extended.gzip.parquet");
    assertThat(rows).hasSize(200);
    for (List<Object> row : rows) {
      for (int i = 0; i < 14; i += 2) {
        assertThat(row.get(i + 1)).isNotNull().isEqualTo(row.get(i));
      }
    }
  }

  @Test
  void aTimeBeyondTheYear9999IsAnError() {
    ParquetOracleTest.shared();
    assertThatThrownBy(() -> shared("int96_from_spark.parquet"))
        .hasMessageContaining("outside the years 1 to 9999");
    assertThatThrownBy(() -> shared("nested_structs.rust.parquet"))
        .hasMessageContainingAll("ul_observation_date", "outside the years 1 to 9999");
  }
}
