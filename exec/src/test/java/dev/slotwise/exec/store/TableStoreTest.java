package dev.slotwise.exec.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.Reclaimable;
import dev.slotwise.exec.spill.RandomColumns;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.table.ColumnRange;
import dev.slotwise.exec.table.ColumnStatistics;
import dev.slotwise.exec.table.Scan;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableStoreTest {
  private static final Field ID = new Field("id", Type.INT64, false);
  private static final Field TEXT = new Field("text", Type.STRING, true);

  private final MemoryArbiter arbiter = new MemoryArbiter(16 << 20);
  private final MemoryAccount account = arbiter.newAccount("test");
  private final List<LatestTable> tables = new ArrayList<>();
  private SpillSpace space;
  private TableStore store;

  @BeforeEach
  void open(@TempDir Path directory) {
    space = new SpillSpace(directory, -1);
    store = new TableStore(arbiter, space);
  }

  @AfterEach
  void droppingFreesAllMemoryAndDisk() {
    tables.forEach(LatestTable::drop);
    assertThat(arbiter.usedBytes()).isZero();
    assertThat(space.bytesOnDisk()).isZero();
    store.close();
    space.close();
    arbiter.close();
  }

  private LatestTable create(Field... fields) {
    tables.add(new LatestTable(store.create("t", TableColumn.of(List.of(fields)))));
    return tables.get(tables.size() - 1);
  }

  private void evictAll() {
    store.pool().reclaim(Reclaimable.Cost.WRITE, Long.MAX_VALUE);
    store.pool().reclaim(Reclaimable.Cost.DROP, Long.MAX_VALUE);
  }

  @Test
  void randomColumnsComeBackWithTrueStatistics() {
    Random random = new Random(1);
    for (int round = 0; round < 160; round++) {
      Type type = RandomColumns.TYPES.get(round % RandomColumns.TYPES.size());
      LatestTable table = create(new Field("c", type, true));
      List<Object> all = new ArrayList<>();
      for (int inserts = 1 + random.nextInt(4); inserts > 0; inserts--) {
        List<Object> values =
            RandomColumns.values(type, 1 + random.nextInt(round % 7 == 0 ? 6000 : 100), random);
        Rows.insert(table, values.size(), (row, column) -> values.get(row), account);
        all.addAll(values);
        if (random.nextBoolean()) {
          evictAll();
        }
      }
      assertThat(Rows.read(table.current(), 0, account)).isEqualTo(all);
      assertStatistics(table.current().statistics().columns().get(0), all);
      table.drop();
    }
  }

  private static void assertStatistics(ColumnStatistics statistics, List<Object> all) {
    List<Object> values = all.stream().filter(Objects::nonNull).toList();
    assertThat(statistics.nulls()).isEqualTo(all.size() - values.size());
    long distinct = values.stream().distinct().count();
    long error = distinct <= 512 ? 0 : distinct / 16;
    assertThat(statistics.distinct()).isBetween(distinct - error, distinct + error);
    assertThat(values)
        .allMatch(
            value ->
                value.equals(Double.NaN)
                    || new ColumnRange(0, value, value)
                        .overlaps(statistics.min(), statistics.max()));
  }

  @Test
  void columnsAreCompactAndShareDictionaries() {
    LatestTable table = create(ID, TEXT);
    Rows.insert(
        table,
        100_000,
        (row, column) -> column == 0 ? (Object) (row % 1000L) : "a long category " + row % 7,
        account);
    Set<Dictionary> dictionaries = new HashSet<>();
    Rows.scan(
        table.current(),
        0,
        account,
        (vector, count) -> {
          assertThat(vector.width()).isEqualTo(2);
          assertThat(vector.mayHaveNulls()).isFalse();
        });
    Rows.scan(
        table.current(),
        1,
        account,
        (vector, count) -> {
          assertThat(vector.width()).isEqualTo(1);
          dictionaries.add(vector.dictionary());
        });
    assertThat(table.current().slices()).hasSizeGreaterThan(3);
    assertThat(dictionaries).hasSize(1);
    assertThat(table.current().statistics().columns().get(1))
        .isEqualTo(new ColumnStatistics("a long category 0", "a long category 6", 0, 7, 3_300_000));
  }

  @Test
  void aTableLargerThanMemoryLoadsAndScansInOrder() {
    LatestTable table = create(ID, TEXT);
    IntFunction<String> text = row -> row + "x".repeat(200);
    Rows.insert(
        table,
        250_000,
        (row, column) -> column == 0 ? (Object) (long) row : text.apply(row),
        account);
    assertThat(space.bytesOnDisk()).isGreaterThan(2 * arbiter.limit());
    AtomicInteger next = new AtomicInteger();
    Rows.scan(
        table.current(),
        1,
        account,
        (vector, count) -> {
          for (Object value : RandomColumns.read(vector, count)) {
            assertThat(value).isEqualTo(text.apply(next.getAndIncrement()));
          }
        });
    assertThat(next).hasValue(250_000);
    assertThat(table.current().statistics().columns().get(0).distinct())
        .isBetween(237_000L, 250_000L);
    try (Scan scan =
        table.current().scan(List.of(1), List.of(new ColumnRange(0, 70_000L, 70_000L)))) {
      assertThat(scan.pieceCount()).isEqualTo(1);
    }
  }

  @Test
  void aConstantThatStandsForMoreThanMemoryLoads() {
    LatestTable table = create(TEXT);
    RowWriter insertion = new RowWriter(table.current(), RowWriter.Input.ROWS);
    try (Arena arena = new Arena(account)) {
      TableWriter.Part part = insertion.newPart(account);
      part.append(
          new Batch(new Vector[] {Values.constant(Type.STRING, "é".repeat(5000), arena)}, 4096));
      Rows.finish(part);
    }
    table.update(insertion.edit()::applyTo);
    insertion.close();
    assertThat(Rows.read(table.current(), 0, account)).hasSize(4096).containsOnly("é".repeat(5000));
  }

  @Test
  void oneRowInsertsFromManyThreadsAllLandInFewSegments() {
    LatestTable table = create(ID);
    LongStream.range(0, 3000)
        .parallel()
        .forEach(
            id -> {
              Rows.insert(table, 1, (row, column) -> id, account);
              table.compact();
            });
    assertThat(table.current().slices()).hasSizeLessThan(20);
    assertThat(
            Rows.read(table.current(), 0, account).stream().map(Long.class::cast).sorted().toList())
        .isEqualTo(LongStream.range(0, 3000).boxed().toList());
  }

  @Test
  void aSnapshotOutlivesInsertAndDrop() {
    LatestTable table = create(ID);
    Rows.insert(table, 2, (row, column) -> (long) row, account);
    StoredTable snapshot = table.current();
    snapshot.retain();
    Rows.insert(table, 2, (row, column) -> 9L, account);
    table.drop();
    evictAll();
    assertThat(Rows.read(snapshot, 0, account)).containsExactly(0L, 1L);
    snapshot.release();
  }

  @Test
  void aNullInANotNullColumnUndoesTheWholeInsert() {
    LatestTable table = create(ID);
    assertThatThrownBy(
            () ->
                Rows.insert(
                    table, 200_000, (row, column) -> row == 199_999 ? null : (long) row, account))
        .hasMessageContaining("Column id of table t")
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.state().code()).isEqualTo("23502"));
    assertThat(table.current().statistics().rows()).isZero();
  }

  @Test
  void aFailureAtAnyAllocationOrTransferLosesNothing() {
    BiFunction<Integer, Integer, Object> value =
        (row, column) -> column == 0 ? (Object) (long) row : "a long category " + row % 3;
    int failures = 0;
    for (int failAt = 1; failAt < 60; failAt++) {
      LatestTable table = create(ID, TEXT);
      Rows.insert(table, 50, value, account);
      AtomicInteger countdown = new AtomicInteger(failAt);
      Runnable fault =
          () -> {
            if (countdown.decrementAndGet() == 0) {
              throw new QueryException(SqlState.IO, "injected");
            }
          };
      arbiter.beforeAllocation(fault);
      space.beforeIo(fault);
      int expected = 50;
      try {
        evictAll();
        Rows.insert(table, 50, value, account);
        expected = 100;
        evictAll();
        Rows.read(table.current(), 1, account);
      } catch (QueryException e) {
        failures++;
      }
      countdown.set(-1);
      assertThat(Rows.read(table.current(), 1, account))
          .isEqualTo(
              IntStream.range(0, expected).mapToObj(row -> value.apply(row % 50, 1)).toList());
    }
    assertThat(failures).isGreaterThan(10);
  }

  @Test
  void readersAndEvictionRunTogether() {
    LatestTable table = create(TEXT);
    List<String> expected =
        IntStream.range(0, 2000).mapToObj(row -> "a long value " + row % 300).toList();
    Rows.insert(table, expected.size(), (row, column) -> expected.get(row), account);
    IntStream.range(0, 600)
        .parallel()
        .forEach(
            round -> {
              evictAll();
              assertThat(Rows.read(table.current(), 0, account)).isEqualTo(expected);
            });
  }
}
