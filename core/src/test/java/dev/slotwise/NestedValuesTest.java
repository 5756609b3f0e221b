package dev.slotwise;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.Test;

/** ARRAY and STRUCT on their way into and out of the embedded API. */
class NestedValuesTest extends ApiFixture {
  @Test
  void valuesAreListsAndColumnsDescribeThem() {
    try (Result result =
        session.query("SELECT [STRUCT(DATE '2024-01-31' AS d, 'a\"', X'ff' AS d), NULL] xs")) {
      Column element = requireNonNull(result.columns().get(0).element());
      assertThat(element.fields()).extracting(Column::name).containsExactly("d", "", "d");
      Row row = result.iterator().next();
      assertThat(row.getObject(0))
          .usingRecursiveComparison()
          .isEqualTo(
              Arrays.asList(List.of(LocalDate.of(2024, 1, 31), "a\"", new byte[] {-1}), null));
      assertThat(row.getString(0))
          .isEqualTo("[{\"d\":\"2024-01-31\",\"_field_2\":\"a\\\"\",\"_field_3\":\"/w==\"},null]");
      assertFails("42804", () -> row.getBytes(0));
    }
  }

  @Test
  void listsArraysAndMapsAreParameters() {
    Prepared query =
        session.prepare("SELECT 'a' IN UNNEST(?), (SELECT SUM(x) FROM UNNEST(?) x), (?).k");
    assertThat(first(query, List.of("a"), new long[] {1, 2}, Map.of("k", List.of(1, 2.5))))
        .isEqualTo("[true, 3, [1,2.5]]");
    assertThat(first(query, List.of(), Arrays.asList(null, BigDecimal.ONE, 2), Map.of("k", 1)))
        .isEqualTo("[false, 3, 1]");
    assertFails("42804", () -> first(query, List.of("a", 1), List.of(), Map.of("k", 1)));
  }

  @Test
  void arrowHasListAndStructVectors() throws IOException {
    String sql =
        "SELECT n, IF(MOD(n, 3) = 0, NULL, [STRUCT(n AS a, IF(MOD(n, 2) = 0, NULL, [CAST(n AS STRING)]) AS b), NULL]) FROM generate_series(1, 10000) g(n)";
    int rows = 0;
    try (Result result = session.query(sql);
        ArrowReader reader = result.arrow()) {
      while (reader.loadNextBatch()) {
        VectorSchemaRoot root = reader.getVectorSchemaRoot();
        ListVector lists = (ListVector) root.getVector(1);
        assertThat(lists.getDataVector()).isInstanceOf(StructVector.class);
        for (int i = 0; i < root.getRowCount(); i++, rows++) {
          long n = (Long) root.getVector(0).getObject(i);
          List<?> list = lists.getObject(i);
          assertThat(list == null).isEqualTo(n % 3 == 0);
          if (list != null) {
            Map<?, ?> struct = (Map<?, ?>) list.get(0);
            List<?> texts = (List<?>) struct.get("b");
            assertThat(struct.get("a")).isEqualTo(n);
            assertThat(texts == null ? "" : texts.get(0).toString())
                .isEqualTo(n % 2 == 0 ? "" : "" + n);
            assertThat(list.get(1)).isNull();
          }
        }
      }
    }
    assertThat(rows).isEqualTo(10_000);
  }

  private static String first(Prepared query, Object... arguments) {
    try (Result result = query.query(arguments)) {
      return result.iterator().next().toString();
    }
  }
}
