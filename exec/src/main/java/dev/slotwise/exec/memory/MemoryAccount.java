package dev.slotwise.exec.memory;

import dev.slotwise.exec.jit.OutOfLine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.arrow.memory.ArrowBuf;

/** The memory of one job, or of one cache or store. Safe across threads. */
public final class MemoryAccount implements AutoCloseable {
  private final MemoryArbiter arbiter;
  private final String name;
  private final Set<Block> blocks = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Reclaimable> reclaimables = ConcurrentHashMap.newKeySet();
  private long used;
  private long peak;

  MemoryAccount(MemoryArbiter arbiter, String name) {
    this.arbiter = arbiter;
    this.name = name;
  }

  public MemoryArbiter arbiter() {
    return arbiter;
  }

  /**
   * Allocates at least {@code bytes}, evicting and spilling other memory if it must.
   *
   * @throws QueryException if the memory limit leaves no room even then
   */
  public Block allocate(long bytes) {
    return OutOfLine.get(() -> take(bytes));
  }

  private Block take(long bytes) {
    long size = BufferPool.sizeClass(bytes);
    Block block = new Block(this, arbiter.take(size), size);
    synchronized (this) {
      blocks.add(block);
      used += size;
      peak = Math.max(peak, used);
    }
    return block;
  }

  public Block allocateZeroed(long bytes) {
    Block block = allocate(bytes);
    OffHeap.fill(block.address(), bytes, (byte) 0);
    return block;
  }

  void release(Block block, ArrowBuf buffer) {
    OutOfLine.run(
        () -> {
          forget(block);
          arbiter.give(buffer, block.size());
        });
  }

  Runnable lend(Block block, ArrowBuf buffer, Object borrower) {
    forget(block);
    return arbiter.lend(buffer, block.size(), borrower);
  }

  private synchronized void forget(Block block) {
    blocks.remove(block);
    used -= block.size();
  }

  public void register(Reclaimable reclaimable) {
    reclaimables.add(reclaimable);
  }

  public void unregister(Reclaimable reclaimable) {
    reclaimables.remove(reclaimable);
  }

  Set<Reclaimable> reclaimables() {
    return reclaimables;
  }

  public synchronized long usedBytes() {
    return used;
  }

  public synchronized long peakBytes() {
    return peak;
  }

  /**
   * Frees every block that is still open and returns their bytes. This is how a failed job cleans
   * up objects that were half built, so constructors need not guard each allocation.
   */
  public long releaseAll() {
    List<Block> open;
    long bytes;
    synchronized (this) {
      open = new ArrayList<>(blocks);
      bytes = used;
    }
    open.forEach(Block::close);
    return bytes;
  }

  /** Ends the account. Memory still held is freed, and is an error when assertions are on. */
  @Override
  public void close() {
    arbiter.remove(this);
    long leaked = releaseAll();
    assert leaked == 0 : name + " ended with " + leaked + " bytes still allocated";
  }
}
