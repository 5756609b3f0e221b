package dev.slotwise.exec.memory;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.apache.arrow.memory.ArrowBuf;
import org.jspecify.annotations.Nullable;

/**
 * An Arrow buffer charged to an account. It starts on a 64-byte boundary and its first contents are
 * undefined. {@link #PADDING} bytes past its end may be read or written, so that loops can move
 * whole words.
 */
public final class Block implements AutoCloseable {
  public static final int PADDING = 64;

  /** What a buffer needs beyond its size class, for alignment and padding. */
  static final int OVERHEAD = 64 + PADDING;

  private final MemoryAccount account;
  private final long address;
  private final long size;
  private @Nullable ArrowBuf buffer;

  Block(MemoryAccount account, ArrowBuf buffer, long size) {
    this.account = account;
    this.buffer = buffer;
    this.address = (buffer.memoryAddress() + 63) & -64;
    this.size = size;
    if (OffHeap.CHECKED) {
      LiveMemory.mark(address, size + PADDING, true);
    }
  }

  public long address() {
    return address;
  }

  /** The usable bytes, which may be more than were asked for. */
  public long size() {
    return size;
  }

  /** A little-endian window on this block, for channels and codecs. It dies with the block. */
  public ByteBuffer window(long offset, int length) {
    Objects.checkFromIndexSize(offset, length, size);
    ArrowBuf live = requireNonNull(buffer, "the block is closed");
    return live.nioBuffer(address - live.memoryAddress() + offset, length)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Closes the block, but leaves its memory with the host program, outside the limit. It comes back
   * when the result is run, or once {@code borrower} is unreachable, even after the engine's close.
   */
  public Runnable lend(Object borrower) {
    ArrowBuf live = requireNonNull(leave(), "the block is closed");
    return account.lend(this, live, borrower);
  }

  /** Returns the memory. Closing again does nothing. */
  @Override
  public void close() {
    ArrowBuf live = leave();
    if (live != null) {
      account.release(this, live);
    }
  }

  private @Nullable ArrowBuf leave() {
    ArrowBuf live = buffer;
    buffer = null;
    if (OffHeap.CHECKED && live != null) {
      LiveMemory.mark(address, size + PADDING, false);
    }
    return live;
  }
}
