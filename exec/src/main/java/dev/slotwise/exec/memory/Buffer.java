package dev.slotwise.exec.memory;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A block that is allocated on first use and replaced when it is too small. One thread's. */
public final class Buffer implements AutoCloseable {
  private final MemoryAccount account;
  private @Nullable Block block;
  private long address;
  private long size;

  public Buffer(MemoryAccount account) {
    this.account = account;
  }

  /** Returns the address of at least {@code bytes}. The contents are lost if it has to grow. */
  public long reserve(long bytes) {
    if (bytes > size || block == null) {
      close();
      adopt(account.allocate(bytes));
    }
    return address;
  }

  /** As {@link #reserve}, but keeps the first {@code kept} bytes. */
  public long grow(long bytes, long kept) {
    if (bytes > size || block == null) {
      Block larger = account.allocate(bytes);
      OffHeap.copy(address, larger.address(), kept);
      close();
      adopt(larger);
    }
    return address;
  }

  private void adopt(Block fresh) {
    block = fresh;
    address = fresh.address();
    size = fresh.size();
  }

  /** The current address, or 0 if nothing is allocated. */
  public long address() {
    return address;
  }

  public long size() {
    return size;
  }

  /** See {@link Block#window}. */
  public ByteBuffer window(long offset, int length) {
    return requireNonNull(block).window(offset, length);
  }

  /** Releases the memory. The buffer can be used again. */
  @Override
  public void close() {
    if (block != null) {
      block.close();
      block = null;
      address = 0;
      size = 0;
    }
  }
}
