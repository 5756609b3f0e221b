package dev.slotwise.exec.shuffle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.Budgets;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.spill.SpillSpace;
import dev.slotwise.exec.type.Type;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A spill that has begun and is between two steps. */
final class StepwiseSpillTest {
  private static final long LIMIT = 16 << 20;
  private static final List<Type> TYPES = List.of(Type.INT64);
  private static final int BATCHES = 100;

  private final MemoryArbiter memory = new MemoryArbiter(LIMIT);
  private final MemoryAccount account = memory.newAccount("job");
  private final SpillSpace disk;
  private final ShuffleSpace space;
  private final Shuffle shuffle;
  private final Block ballast;

  StepwiseSpillTest(@TempDir Path directory) {
    disk = new SpillSpace(directory, -1);
    space =
        new ShuffleSpace(
            account,
            disk,
            Budgets.of(LIMIT, 2),
            failure -> {
              throw failure;
            });
    shuffle = space.create(TYPES, 1);
    try (ShuffleWriter writer = new ShuffleWriter(shuffle, null, new Traffic());
        Buffer values = new Buffer(account)) {
      long address = values.reserve(8L * Batch.CAPACITY);
      for (int batch = 0; batch < BATCHES; batch++) {
        for (int row = 0; row < Batch.CAPACITY; row++) {
          OffHeap.putLong(address + 8L * row, valueOf((long) batch * Batch.CAPACITY + row));
        }
        writer.write(
            new Batch(new Vector[] {Vector.flat(Type.INT64, 8, address, 0)}, Batch.CAPACITY));
      }
      writer.flush();
    }
    ballast = account.allocate(10 << 20);
    long used = memory.usedBytes();
    assertThat(space.relieveStep()).isTrue();
    assertThat(memory.usedBytes()).isGreaterThanOrEqualTo(used);
  }

  private static long valueOf(long row) {
    return row * 0x9E3779B97F4A7C15L;
  }

  @AfterEach
  void nothingIsLeft() {
    space.close();
    ballast.close();
    assertThat(memory.usedBytes()).isZero();
    assertThat(disk.bytesOnDisk()).isZero();
    disk.close();
    memory.close();
  }

  private void assertAllRows() {
    long row = 0;
    try (ShuffleReader reader = new ShuffleReader(TYPES, space)) {
      for (reader.open(shuffle.all()); reader.hasNext(); ) {
        Batch batch = reader.next();
        for (int position = 0; position < batch.count(); position++) {
          assertThat(batch.column(0).getLong(position)).isEqualTo(valueOf(row++));
        }
      }
    }
    assertThat(row).isEqualTo(BATCHES * Batch.CAPACITY);
  }

  @Test
  void furtherStepsFinishIt() {
    int steps = 0;
    while (space.relieveStep()) {
      steps++;
    }
    assertThat(steps).isGreaterThanOrEqualTo(BATCHES);
    assertThat(memory.usedBytes()).isLessThan(11 << 20);
    assertAllRows();
  }

  @Test
  void anAllocationThatNeedsTheMemoryFinishesIt() {
    account.allocate(3 << 20).close();
    assertThat(disk.bytesOnDisk()).isPositive();
    assertAllRows();
  }

  @Test
  void theRowsCanBeReadMeanwhileAndClosingAbandonsIt() {
    assertAllRows();
    shuffle.close();
    assertThat(space.relieveStep()).isFalse();
  }
}
