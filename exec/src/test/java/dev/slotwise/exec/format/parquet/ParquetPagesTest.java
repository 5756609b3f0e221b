package dev.slotwise.exec.format.parquet;

import static dev.slotwise.exec.format.parquet.PageFile.hex;
import static dev.slotwise.exec.format.parquet.PageFile.ints;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.format.TableRows;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Encoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layouts of pages, written by hand. */
final class ParquetPagesTest {
  @TempDir Path folder;

  private List<Object> values(PageFile file) throws IOException {
    return TableRows.of(file.open(folder)).stream().map(row -> row.get(0)).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void batchesSpanPagesOfMixedEncodings(int seed) throws IOException {
    Random random = new Random(seed);
    boolean text = seed % 2 == 0;
    PageFile file = new PageFile(text ? Physical.BYTE_ARRAY : Physical.INT64, true);
    if (text) {
      file.element.setConverted_type(ConvertedType.UTF8);
    }
    IntFunction<Object> value = i -> text ? "x".repeat(i % 20) + i : (Object) (i - 100L);
    int size = new int[] {1, 200, 70_000}[seed / 2];
    file.dictionary(size, PageFile.plain(IntStream.range(0, size).mapToObj(value).toList()));
    List<List<Object>> expected = new ArrayList<>();
    for (int page = 0; page < 66; page++) {
      double present = new double[] {0, 0.5, 1, 1}[random.nextInt(4)];
      int[] levels =
          random.doubles(random.nextInt(1500)).mapToInt(d -> d < present ? 1 : 0).toArray();
      int[] codes = random.ints(IntStream.of(levels).sum(), 0, size).toArray();
      int next = 0;
      for (int level : levels) {
        expected.add(Collections.singletonList(level == 0 ? null : value.apply(codes[next++])));
      }
      byte[] runs = PageFile.packed(1, levels);
      int width = Math.max(page / 2, 32 - Integer.numberOfLeadingZeros(size - 1));
      if (random.nextInt(6) == 0) {
        byte[] plain = PageFile.plain(IntStream.of(codes).mapToObj(value).toList());
        file.page(levels.length, Encoding.PLAIN, ints(runs.length), runs, plain);
      } else {
        byte[] packed = PageFile.packed(width, codes);
        file.page(
            levels.length,
            Encoding.RLE_DICTIONARY,
            ints(runs.length),
            runs,
            new byte[] {(byte) width},
            packed);
      }
    }
    Table table = file.open(folder);
    TableRows.assertSameRows(expected, TableRows.of(table));
    for (int i = 0; i < 8; i++) {
      TableRows.assertSelectionsAgree(table, List.of(0), expected, i);
    }
  }

  @Test
  void aLargeRowGroupIsReadInSlicesAndPageByPage() throws IOException {
    PageFile file = new PageFile(Physical.INT32, false);
    for (int from = 0; from < 600_000; from += 20_000) {
      file.page(20_000, Encoding.PLAIN, ints(IntStream.range(from, from + 20_000).toArray()));
    }
    Scan scan = file.open(folder).scan(List.of(0), List.of());
    assertThat(scan.pieceCount()).isEqualTo(4);
    long[] row = {0};
    long peak =
        TableRows.visit(
            scan,
            (reader, count) -> {
              assertThat(reader.column(0, null, count).getLong(count - 1))
                  .isEqualTo(row[0] + count - 1);
              row[0] += count;
            });
    assertThat(row[0]).isEqualTo(600_000);
    assertThat(scan.readerBytes()).isBetween(peak, 600_000L);
  }

  @Test
  void pagesWithNoWantedRowAreNotDecoded() throws IOException {
    PageFile file = new PageFile(Physical.INT32, false);
    file.page(5000, Encoding.RLE_DICTIONARY, hex("ff")).page(1, Encoding.PLAIN, ints(42));
    List<Long> seen = new ArrayList<>();
    TableRows.visit(
        file.open(folder).scan(List.of(0), List.of()),
        (reader, count) -> {
          if (count < Batch.CAPACITY) {
            seen.add(reader.column(0, new int[] {count - 1}, 1).getLong(count - 1));
          }
        });
    assertThat(seen).containsExactly(42L);
  }

  @Test
  void oldLevelsHaveTheHighBitFirst() throws IOException {
    PageFile file = new PageFile(Physical.INT32, true);
    file.levelEncoding = Encoding.BIT_PACKED;
    file.page(3, Encoding.PLAIN, hex("60"), ints(7, 8));
    assertThat(values(file)).containsExactly(null, 7L, 8L);
  }

  @Test
  void fixedValuesCanSharePrefixes() throws IOException {
    PageFile file = new PageFile(Physical.FIXED_LEN_BYTE_ARRAY, false);
    file.element.setType_length(3).setConverted_type(ConvertedType.UTF8);
    byte[] prefixes = hex("8001 04 02 00 04 00000000");
    byte[] suffixes = hex("8001 04 02 06 03 00000000");
    file.page(2, Encoding.DELTA_BYTE_ARRAY, prefixes, suffixes, hex("61626364"));
    assertThat(values(file)).containsExactly("abc", "abd");
  }

  @Test
  void decimalsOfVaryingLengthAreSignExtended() throws IOException {
    PageFile file = new PageFile(Physical.BYTE_ARRAY, false);
    file.element.setConverted_type(ConvertedType.DECIMAL).setPrecision(38).setScale(1);
    file.page(
        3,
        Encoding.PLAIN,
        ints(1),
        hex("ff"),
        ints(9),
        hex("010000000000000000"),
        ints(18),
        hex("ff".repeat(17) + "00"));
    assertThat(values(file))
        .map(String::valueOf)
        .containsExactly("-0.1", "1844674407370955161.6", "-25.6");
  }

  @Test
  void oldStatisticsCountOnlyForSignedTypes() throws IOException {
    PageFile file = new PageFile(Physical.INT32, false).page(2, Encoding.PLAIN, ints(-1, 1));
    file.statistics.setMin(ints(-1)).setMax(ints(1));
    assertThat(file.open(folder).statistics().columns().get(0).max()).isEqualTo(1L);
    file.element.setConverted_type(ConvertedType.UINT_32);
    assertThat(file.open(folder).statistics().columns().get(0).max()).isNull();
    assertThat(values(file)).containsExactly(4294967295L, 1L);
  }

  @Test
  void refusesWhatWouldBreakAVector() throws IOException {
    PageFile code = new PageFile(Physical.INT32, false).dictionary(3, ints(1, 2, 3));
    assertRefused(code.page(1, Encoding.RLE_DICTIONARY, hex("02 02 03")), "not in the dictionary");

    PageFile text = new PageFile(Physical.BYTE_ARRAY, false);
    text.element.setConverted_type(ConvertedType.UTF8);
    assertRefused(text.page(1, Encoding.PLAIN, ints(2), hex("61e9")), "not valid UTF-8");

    PageFile nulls = new PageFile(Physical.INT32, true);
    nulls.statistics.setNull_count(0);
    assertRefused(nulls.page(1, Encoding.PLAIN, ints(2), hex("0200")), "NULLs where");

    PageFile date = new PageFile(Physical.INT32, false);
    date.element.setConverted_type(ConvertedType.DATE);
    assertRefused(date.page(1, Encoding.PLAIN, ints(Integer.MAX_VALUE)), "years 1 to 9999");
  }

  private void assertRefused(PageFile file, String reason) {
    assertThatThrownBy(() -> values(file))
        .isInstanceOf(QueryException.class)
        .hasMessageContainingAll("column 'v'", folder.toString(), reason);
  }
}
