package dev.slotwise.exec.run;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.result.BlockPage;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The rows that wait for the caller. When they pass a bound, the workers wait for it instead. */
final class ResultQueue implements AutoCloseable {
  private static final CompletableFuture<@Nullable Void> READY =
      CompletableFuture.completedFuture(null);

  final MemoryAccount account;

  private final long mostBytes;

  /** Completes with the first page, the end or the failure, on the thread that brings it. */
  final CompletableFuture<Boolean> begun = new CompletableFuture<>();

  private final Deque<BlockPage> waiting = new ArrayDeque<>();
  private CompletableFuture<@Nullable Void> room = READY;

  private @Nullable QueryException failure;
  private long bytes;
  private boolean finished;

  ResultQueue(MemoryAccount account, long mostBytes) {
    this.account = account;
    this.mostBytes = mostBytes;
  }

  /** Completes when more rows may be added. */
  synchronized CompletableFuture<?> room() {
    if (bytes >= mostBytes && room.isDone() && failure == null) {
      room = new CompletableFuture<>();
    }
    return room;
  }

  void add(BlockPage page) {
    synchronized (this) {
      if (failure != null) {
        page.close();
        return;
      }
      waiting.add(page);
      bytes += page.block().size();
      notifyAll();
    }
    begun.complete(true);
  }

  /** Waits for a page, and returns the number of its rows without taking it; 0 at the end. */
  synchronized int peek() throws InterruptedException {
    while (failure == null && waiting.isEmpty() && !finished) {
      wait();
    }
    if (failure != null) {
      throw failure;
    }
    return waiting.isEmpty() ? 0 : waiting.element().count();
  }

  synchronized @Nullable BlockPage take() throws InterruptedException {
    if (peek() == 0) {
      return null;
    }
    BlockPage page = waiting.remove();
    bytes -= page.block().size();
    if (bytes <= mostBytes / 2) {
      room.complete(null);
    }
    return page;
  }

  void finish() {
    synchronized (this) {
      finished = true;
      notifyAll();
    }
    begun.complete(true);
  }

  /** Drops the waiting pages. One that the caller has taken stays. */
  void fail(QueryException reason) {
    synchronized (this) {
      failure = reason;
      waiting.forEach(BlockPage::close);
      waiting.clear();
      room.complete(null);
      notifyAll();
    }
    begun.complete(true);
  }

  @Override
  public synchronized void close() {
    account.releaseAll();
    account.close();
  }
}
