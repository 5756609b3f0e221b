package dev.slotwise.exec.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class MemoryArbiterTest {
  private static final int MB = 1 << 20;

  /** Blocks of 1 MB that can be given back at one cost. */
  private static final class Pile implements Reclaimable {
    final Deque<Block> blocks = new ArrayDeque<>();
    final Cost cost;

    Pile(MemoryArbiter arbiter, Cost cost, int count) {
      this.cost = cost;
      MemoryAccount account = arbiter.newAccount("pile");
      IntStream.range(0, count).forEach(unused -> blocks.add(account.allocate(MB)));
      account.register(this);
    }

    @Override
    public long reclaimableBytes(Cost asked) {
      return asked == cost ? (long) blocks.size() * MB : 0;
    }

    @Override
    public boolean reclaim(Cost asked, long wanted) {
      blocks.remove().close();
      return true;
    }
  }

  @Test
  void dropsCacheThenSpillsTheLargestThenRefuses() {
    try (MemoryArbiter arbiter = new MemoryArbiter(16 * MB);
        MemoryAccount job = arbiter.newAccount("job")) {
      Pile cache = new Pile(arbiter, Reclaimable.Cost.DROP, 2);
      Pile small = new Pile(arbiter, Reclaimable.Cost.WRITE, 3);
      Pile large = new Pile(arbiter, Reclaimable.Cost.WRITE, 9);
      job.allocate(4 * MB);
      assertThat(List.of(cache.blocks.size(), small.blocks.size(), large.blocks.size()))
          .containsExactly(0, 3, 7);
      job.allocate(10 * MB);
      assertThatThrownBy(() -> job.allocate(MB)).hasMessageContaining("memory_limit=16MB");
      assertThat(job.releaseAll()).isEqualTo(14 * MB);
    }
  }

  @Test
  void assertionsCatchOverrunsStaleAddressesAndLeaks() {
    try (MemoryArbiter arbiter = new MemoryArbiter(16 * MB)) {
      MemoryAccount account = arbiter.newAccount("job");
      Block block = account.allocate(1024);
      assertThatThrownBy(() -> OffHeap.getLong(block.address() + 1024 + Block.PADDING))
          .isInstanceOf(AssertionError.class);
      assertThatThrownBy(account::close).hasMessageContaining("1024 bytes still allocated");
      assertThatThrownBy(() -> OffHeap.getLong(block.address())).isInstanceOf(AssertionError.class);
    }
  }
}
