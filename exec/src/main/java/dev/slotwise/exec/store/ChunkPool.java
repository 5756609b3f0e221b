package dev.slotwise.exec.store;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Views;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.memory.Block;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.MemoryArbiter;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.memory.Reclaimable;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Unchanging blocks of memory that may be evicted while nobody has them pinned, least recently used
 * first. One lock guards the pool and its chunks, and is never held across an allocation or a
 * transfer.
 */
final class ChunkPool implements Reclaimable, AutoCloseable {
  private final MemoryAccount account;
  private final Idle droppable = new Idle();
  private final Idle unwritten = new Idle();
  private boolean closed;

  /** Chunks that are in memory and not pinned. */
  private static final class Idle {
    final Set<Chunk> chunks = new LinkedHashSet<>();
    long bytes;
  }

  ChunkPool(MemoryArbiter arbiter, String name) {
    account = arbiter.newAccount(name);
    account.register(this);
  }

  MemoryAccount account() {
    return account;
  }

  /**
   * Makes a chunk with one reference, whose bytes {@code fill} writes at the address it is given.
   *
   * @param views how many views the bytes start with; those that are not inline point into the
   *     chunk
   * @param home where it is written when evicted; null if eviction loses it
   */
  Chunk create(long length, int views, @Nullable ChunkFile home, LongConsumer fill) {
    Block block = account.allocate(length);
    try {
      fill.accept(block.address());
    } catch (RuntimeException | Error e) {
      block.close();
      throw e;
    }
    Chunk chunk = new Chunk(block, length, views, home);
    chunk.unpin();
    return chunk;
  }

  @Override
  public synchronized long reclaimableBytes(Cost cost) {
    return (cost == Cost.DROP ? droppable : unwritten).bytes;
  }

  @Override
  public boolean reclaim(Cost cost, long wanted) {
    long freed = 0;
    while (freed < wanted) {
      Chunk victim;
      synchronized (this) {
        Set<Chunk> idle = (cost == Cost.DROP ? droppable : unwritten).chunks;
        if (idle.isEmpty()) {
          break;
        }
        victim = idle.iterator().next();
        victim.addPin();
      }
      freed += victim.evict();
    }
    return freed > 0;
  }

  /** Frees all memory. No thread may still be using it. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    account.unregister(this);
    account.releaseAll();
    account.close();
  }

  /** It lives until its last reference and its last pin are gone. */
  final class Chunk {
    private final long length;
    private final long size;
    private final int views;
    private final @Nullable ChunkFile home;
    private @Nullable Block block;
    private ChunkFile.@Nullable Copy copy;
    private int references = 1;
    private int pins = 1;

    /** The references that have not allowed its loss. */
    private int keepers = 1;

    private Chunk(Block block, long length, int views, @Nullable ChunkFile home) {
      this.block = block;
      this.length = length;
      this.size = block.size();
      this.views = views;
      this.home = home;
    }

    /** The memory that it takes. */
    long size() {
      return size;
    }

    /** Says that the holder of one reference does not need the chunk to outlast an eviction. */
    void allowLoss() {
      synchronized (ChunkPool.this) {
        addPin();
        keepers--;
      }
      unpin();
    }

    boolean isLost() {
      synchronized (ChunkPool.this) {
        return block == null && copy == null;
      }
    }

    /** Adds a reference to a pinned chunk, unless the last one is gone. */
    boolean tryRetain() {
      synchronized (ChunkPool.this) {
        if (references > 0) {
          references++;
          keepers++;
        }
        return references > 0;
      }
    }

    void release() {
      synchronized (ChunkPool.this) {
        assert references > 0;
        addPin();
        references--;
      }
      unpin();
    }

    /** Returns the address, which holds until {@link #unpin}; or 0, with no pin, if it is lost. */
    long pin() {
      ChunkFile.Copy source;
      synchronized (ChunkPool.this) {
        if (closed) {
          throw new QueryException(SqlState.CLOSED, "The engine is closed");
        }
        if (block != null) {
          addPin();
          return block.address();
        }
        if (copy == null) {
          return 0;
        }
        addPin();
        source = copy;
      }
      try {
        return load(source);
      } catch (RuntimeException | Error e) {
        unpin();
        throw e;
      }
    }

    /** Two threads may both read it; the second to finish throws its block away. */
    private long load(ChunkFile.Copy source) {
      Block fresh = account.allocate(length);
      boolean kept = false;
      try {
        relocate(fresh.address(), source.readInto(fresh));
        synchronized (ChunkPool.this) {
          if (block == null) {
            block = fresh;
            kept = true;
          }
          return block.address();
        }
      } finally {
        if (!kept) {
          fresh.close();
        }
      }
    }

    private void relocate(long address, long distance) {
      for (int i = 0; i < views; i++) {
        long view = address + (long) i * Views.WIDTH;
        if (Views.length(view) > Views.MAX_INLINE) {
          OffHeap.putLong(view + 8, OffHeap.getLong(view + 8) + distance);
        }
      }
    }

    private Idle idleSet() {
      return needsWriting() ? unwritten : droppable;
    }

    private boolean needsWriting() {
      return home != null && keepers > 0 && copy == null;
    }

    private void addPin() {
      if (pins++ == 0 && idleSet().chunks.remove(this)) {
        idleSet().bytes -= size;
      }
    }

    void unpin() {
      ChunkFile.Copy dead = null;
      synchronized (ChunkPool.this) {
        assert pins > 0;
        if (--pins == 0 && references == 0) {
          free();
          dead = copy;
          copy = null;
        } else if (pins == 0 && block != null) {
          idleSet().chunks.add(this);
          idleSet().bytes += size;
        }
      }
      if (dead != null) {
        dead.close();
      }
    }

    private void free() {
      if (block != null) {
        block.close();
        block = null;
      }
    }

    /** Gives up the caller's pin, and the memory unless another has pinned it since. */
    private long evict() {
      try {
        Block source;
        ChunkFile.Copy written;
        ChunkFile target;
        synchronized (ChunkPool.this) {
          source = requireNonNull(block);
          written = copy;
          target = needsWriting() ? home : null;
        }
        if (target != null) {
          written = target.write(source, length);
        }
        synchronized (ChunkPool.this) {
          copy = written;
          if (pins > 1 || needsWriting()) {
            // It is droppable now, which the arbiter has to be told by a report of progress.
            return 1;
          }
          free();
          return size;
        }
      } finally {
        unpin();
      }
    }
  }
}
