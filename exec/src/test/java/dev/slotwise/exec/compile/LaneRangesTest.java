package dev.slotwise.exec.compile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class LaneRangesTest {
  @Test
  void selectsWhatAComparisonOfEachValueDoes() {
    try (MemoryArbiter arbiter = new MemoryArbiter(16 << 20);
        MemoryAccount account = arbiter.newAccount("test");
        Block block = account.allocate(1024)) {
      for (int seed = 0; seed < 3000; seed++) {
        Random random = new Random(seed * 7919L);
        int width = 1 + seed % 2;
        for (int at = 0; at < 1024; at += 8) {
          OffHeap.putLong(
              block.address() + at, random.nextLong() | (seed % 3 == 0 ? random.nextLong() : 0));
        }
        Vector values =
            Vector.flat(
                Type.INT64, width, block.address(), seed % 5 == 0 ? block.address() + 512 : 0);
        long min = bound(random, values);
        long max = bound(random, values);
        int[] passed = new int[256];
        int count = LaneRanges.select(values, 256, min, max, passed);
        assertThat(Arrays.copyOf(passed, count))
            .as("seed %d", seed)
            .isEqualTo(
                IntStream.range(0, 256)
                    .filter(
                        i ->
                            !values.isNull(i)
                                && values.getLong(i) >= min
                                && values.getLong(i) <= max)
                    .toArray());
      }
    }
  }

  private static long bound(Random random, Vector values) {
    return switch (random.nextInt(6)) {
      case 0 -> Long.MIN_VALUE;
      case 1 -> Long.MAX_VALUE;
      default -> values.getLong(random.nextInt(256)) + random.nextInt(3) - 1;
    };
  }
}
