package dev.slotwise.internal.result;

import java.nio.ByteBuffer;
import org.apache.arrow.memory.AllocationManager;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.memory.unsafe.UnsafeAllocationManager;
import org.apache.arrow.memory.util.MemoryUtil;

/**
 * Arrow memory that lives for as long as a buffer refers to it. It serves the few pages that were
 * on the heap before a caller asked for batches.
 */
final class CollectedMemory extends AllocationManager {
  private final ByteBuffer memory;

  private CollectedMemory(BufferAllocator allocator, long size) {
    super(allocator);
    this.memory = ByteBuffer.allocateDirect(Math.toIntExact(size));
  }

  /** An allocator that needs no closing. */
  static BufferAllocator newAllocator() {
    Factory factory =
        new Factory() {
          @Override
          public AllocationManager create(BufferAllocator allocator, long size) {
            return new CollectedMemory(allocator, size);
          }

          @Override
          public ArrowBuf empty() {
            return UnsafeAllocationManager.FACTORY.empty();
          }
        };
    return new RootAllocator(
        RootAllocator.configBuilder().allocationManagerFactory(factory).build());
  }

  @Override
  public long getSize() {
    return memory.capacity();
  }

  @Override
  protected long memoryAddress() {
    return MemoryUtil.getByteBufferAddress(memory);
  }

  @Override
  protected void release0() {}
}
