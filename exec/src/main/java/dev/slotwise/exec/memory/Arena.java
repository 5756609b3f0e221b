package dev.slotwise.exec.memory;

import java.util.ArrayList;
import java.util.List;

/** Hands out small pieces of memory that never move and are released together. One thread's. */
public final class Arena implements AutoCloseable {
  private static final long FIRST_PAGE = 4 << 10;
  private static final long LARGEST_PAGE = 128 << 10;

  private final MemoryAccount account;
  private final List<Block> pages = new ArrayList<>();
  private long next;
  private long end;
  private long bytes;

  public Arena(MemoryAccount account) {
    this.account = account;
  }

  /** Returns the address of {@code length} bytes, at any alignment, with undefined contents. */
  public long allocate(long length) {
    if (length >= end - next) {
      addPage(length);
    }
    long address = next;
    next += length;
    return address;
  }

  private void addPage(long length) {
    Block page =
        account.allocate(Math.max(length, Math.min(Math.max(bytes, FIRST_PAGE), LARGEST_PAGE)));
    pages.add(page);
    bytes += page.size();
    next = page.address();
    end = next + page.size();
  }

  /** The memory held. */
  public long bytes() {
    return bytes;
  }

  /** Forgets all pieces, and keeps one page for the next ones. */
  public void reset() {
    if (pages.isEmpty()) {
      return;
    }
    Block last = pages.remove(pages.size() - 1);
    close();
    if (last.size() > LARGEST_PAGE) {
      last.close();
      return;
    }
    pages.add(last);
    bytes = last.size();
    next = last.address();
    end = next + last.size();
  }

  /** Releases all memory. The arena can be used again. */
  @Override
  public void close() {
    pages.forEach(Block::close);
    pages.clear();
    next = 0;
    end = 0;
    bytes = 0;
  }
}
