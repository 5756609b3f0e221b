package dev.slotwise.exec.memory;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.TreeMap;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.memory.unsafe.UnsafeAllocationManager;

/**
 * Arrow buffers by size class. Released ones are kept for reuse, because fresh memory from the
 * operating system costs a page fault every 4 KB. The arbiter's lock guards it.
 */
final class BufferPool implements AutoCloseable {
  private static final long SMALLEST = 256;

  private final BufferAllocator allocator;
  private final long mostIdle;
  private final TreeMap<Long, ArrayDeque<ArrowBuf>> idle = new TreeMap<>();
  private long idleBytes;

  BufferPool(long mostIdle) {
    ArrowAccess.ensure();
    this.mostIdle = mostIdle;
    // Netty's allocator is capped by MaxDirectMemorySize, which defaults to the size of the heap.
    this.allocator =
        new RootAllocator(
            RootAllocator.configBuilder()
                .allocationManagerFactory(UnsafeAllocationManager.FACTORY)
                .roundingPolicy(size -> size)
                .build());
  }

  /** Rounds up to one of four sizes per power of two. */
  static long sizeClass(long bytes) {
    if (bytes <= SMALLEST) {
      return SMALLEST;
    }
    long step = Long.highestOneBit(bytes - 1) >> 2;
    return (bytes + step - 1) & -step;
  }

  /** Takes a buffer, first freeing idle ones until they and it fit in {@code room} bytes. */
  ArrowBuf take(long size, long room) {
    if (idle.containsKey(size)) {
      return removeIdle(size);
    }
    trim(room - size);
    return allocator.buffer(size + Block.OVERHEAD);
  }

  void give(ArrowBuf buffer, long size) {
    if (idleBytes + size > mostIdle) {
      buffer.close();
    } else {
      idle.computeIfAbsent(size, unused -> new ArrayDeque<>()).push(buffer);
      idleBytes += size;
    }
  }

  void trim(long mostBytes) {
    while (idleBytes > Math.max(0, mostBytes)) {
      removeIdle(idle.lastKey()).close();
    }
  }

  private ArrowBuf removeIdle(long size) {
    ArrayDeque<ArrowBuf> buffers = requireNonNull(idle.get(size));
    ArrowBuf buffer = buffers.pop();
    if (buffers.isEmpty()) {
      idle.remove(size);
    }
    idleBytes -= size;
    return buffer;
  }

  @Override
  public void close() {
    trim(0);
    allocator.close();
  }
}
