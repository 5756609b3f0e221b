package dev.slotwise.exec.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.table.TableWriter;
import dev.slotwise.exec.type.Field;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deletions from old snapshots, merges and appends in a seeded order, against a list of values. */
class RowEditTest {
  private static final List<Field> ID = List.of(new Field("id", Type.INT64, false));

  private final MemoryArbiter arbiter = new MemoryArbiter(64 << 20);
  private final MemoryAccount account = arbiter.newAccount("test");
  private final List<Object> expected = new ArrayList<>();
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private final Random random = new Random(1);
  private LatestTable table;
  private long next;
  private int conflicts;
  private int merges;

  @Test
  void editsFollowTheirRowsThroughMerges(@TempDir Path directory) {
    try (arbiter;
        SpillSpace space = new SpillSpace(directory, -1);
        TableStore store = new TableStore(arbiter, space)) {
      table = new LatestTable(store.create("t", TableColumn.of(ID)));
      for (int step = 0; step < 1200; step++) {
        switch (random.nextInt(8)) {
          case 0, 1, 2 -> append();
          case 3 -> startDeletion();
          case 4 -> startMerge();
          default -> finishOne();
        }
        assertThat(table.current().rows()).isEqualTo(expected.size());
      }
      while (!pending.isEmpty()) {
        finishOne();
      }
      assertThat(Rows.read(table.current(), 0, account)).isEqualTo(expected);
      assertThat(conflicts).isPositive();
      assertThat(merges).isGreaterThan(10);
      table.drop();
      assertThat(arbiter.usedBytes()).isZero();
    }
  }

  private void append() {
    int count = 1 + random.nextInt(random.nextInt(40) == 0 ? 5000 : 20);
    long first = next;
    next += count;
    Rows.insert(table, count, (row, column) -> first + row, account);
    LongStream.range(first, next).forEach(expected::add);
  }

  private void startDeletion() {
    List<Object> values = Rows.read(table.current(), 0, account);
    List<Object> ids = Rows.read(table.current().withRowIds(), 1, account);
    int from = Math.max(0, values.size() - random.nextInt(random.nextBoolean() ? 100 : 4000));
    int stride = 1 + random.nextInt(30);
    List<Integer> chosen =
        IntStream.range(from, values.size())
            .filter(i -> random.nextInt(stride) == 0)
            .boxed()
            .toList();
    Set<Object> doomed = chosen.stream().map(values::get).collect(Collectors.toSet());
    RowWriter writer = new RowWriter(table.current(), RowWriter.Input.IDS);
    TableWriter.Part part = writer.newPart(account);
    Rows.append(part, ID, List.of(chosen.stream().map(ids::get).toList()), account);
    Rows.finish(part);
    pending.add(
        () -> {
          try (writer) {
            if (expected.stream().filter(doomed::contains).count() == doomed.size()) {
              table.update(writer.edit()::applyTo);
              expected.removeAll(doomed);
            } else {
              assertThatThrownBy(() -> table.update(writer.edit()::applyTo))
                  .hasMessageContaining("the same rows");
              conflicts++;
            }
          }
        });
  }

  private void startMerge() {
    Merge merge = Merge.next(table.current());
    if (merge != null) {
      merge.runHere();
      pending.add(
          () -> {
            try (merge) {
              StoredTable before = table.current();
              table.update(merge::applyTo);
              assertThat(table.current()).isEqualTo(before);
              merges++;
            }
          });
    }
  }

  private void finishOne() {
    if (!pending.isEmpty()) {
      (random.nextBoolean() ? pending.removeFirst() : pending.removeLast()).run();
    }
  }
}
