package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.util.TransferPair;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.Test;

class ArrowResultTest extends ApiFixture {
  @Test
  void nestedValuesWithNullsAtEveryLevelAreValidArrow() throws IOException {
    String sql =
        """
        SELECT IF(x = 2, NULL, [STRUCT(x > 1 AS b, [x, NULL] AS a, INTERVAL 1 DAY AS i), NULL]),
               IF(x = 1, NULL, STRUCT(CAST(x AS STRING) AS s, CAST(x AS DECIMAL(30,1)) AS d)),
               IF(x = 3, [], [DATE '1970-01-02'])
        FROM generate_series(1, 3) r(x) ORDER BY x""";
    try (ArrowReader reader = session.query(sql).arrow()) {
      assertThat(reader.loadNextBatch()).isTrue();
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      ValueVectorUtility.validateFull(root);
      assertThat(root.contentToTSVString().lines().skip(1))
          .containsExactly(
              "[{\"b\":false,\"a\":[1,null],\"i\":\"0-0 1 0:0:0\"},null]\tnull\t[1]",
              "null\t{\"s\":\"2\",\"d\":2.0}\t[1]",
              "[{\"b\":true,\"a\":[3,null],\"i\":\"0-0 1 0:0:0\"},null]\t{\"s\":\"3\",\"d\":3.0}\t[]");
    }
    assertThat(session.query(sql).iterator().next().getObject(0))
        .isEqualTo(Arrays.asList(List.of(false, Arrays.asList(1L, null), "0-0 1 0:0:0"), null));
  }

  @Test
  void aBatchIsTheEnginesOwnBufferAndMayBeTransferred() throws IOException {
    try (BufferAllocator allocator = new RootAllocator()) {
      TransferPair kept;
      Result result = session.submit("SELECT x FROM generate_series(1, 4000) r(x)").result();
      try (ArrowReader reader = result.arrow(allocator)) {
        result.job().await();
        long waiting = usedBytes();
        reader.loadNextBatch();
        assertThat(waiting - usedBytes()).isGreaterThanOrEqualTo(allocator.getAllocatedMemory());
        assertThat(allocator.getAllocatedMemory()).isGreaterThan(8 * 4000);
        kept = reader.getVectorSchemaRoot().getVector(0).getTransferPair(allocator);
        kept.transfer();
      }
      db.close();
      try (BigIntVector numbers = (BigIntVector) kept.getTo()) {
        assertThat(numbers.get(3999)).isEqualTo(4000);
      }
      assertThat(allocator.getAllocatedMemory()).isZero();
    }
  }

  @Test
  void rowsThatWereSetAsideOrCachedComeAsBatchesToo() throws IOException {
    session.set("use_query_cache", "true");
    for (int run = 0; run < 2; run++) {
      Job job = session.submit("SELECT 'a', NULLIF(x, 2) FROM UNNEST([1, 2]) x ORDER BY x").await();
      try (ArrowReader reader = job.result().arrow()) {
        reader.loadNextBatch();
        assertThat(reader.getVectorSchemaRoot().contentToTSVString()).endsWith("a\t1\na\tnull\n");
      }
      assertThat(job.statistics().cacheHit()).isEqualTo(run == 1);
    }
  }

  @Test
  void aCloseOnAnotherThreadLeavesTheBatchThatIsBeingRead() throws Exception {
    ArrowReader reader = session.query(ENDLESS_ROWS).arrow();
    reader.loadNextBatch();
    VectorSchemaRoot root = reader.getVectorSchemaRoot();
    String before = root.contentToTSVString();
    FutureTask<Boolean> close =
        new FutureTask<>(
            () -> {
              reader.close();
              return true;
            });
    new Thread(close).start();
    close.get();
    assertThat(root.contentToTSVString()).isEqualTo(before);
    assertFails("55000", reader::loadNextBatch);
    reader.close();
    assertThatThrownBy(() -> ((BigIntVector) root.getVector(0)).get(0))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
