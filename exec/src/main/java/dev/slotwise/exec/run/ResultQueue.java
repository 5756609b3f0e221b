package dev.slotwise.exec.run;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.memory.MemoryAccount;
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
  private final Deque<RowBuffer> waiting = new ArrayDeque<>();
  private CompletableFuture<@Nullable Void> room = READY;
  private @Nullable RowBuffer taken;
  private @Nullable QueryException failure;
  private long bytes;
  private boolean finished;

  ResultQueue(MemoryAccount account, long mostBytes) {
    this.account = account;
    this.mostBytes = mostBytes;
  }

  /** Completes when more rows may be added. */
  synchronized CompletableFuture<?> room() {
    if (bytes >= mostBytes && room.isDone()) {
      room = new CompletableFuture<>();
    }
    return room;
  }

  synchronized void add(RowBuffer rows) {
    if (failure != null) {
      rows.close();
      return;
    }
    waiting.add(rows);
    bytes += rows.heldBytes();
    notifyAll();
  }

  synchronized @Nullable Batch take() throws InterruptedException {
    if (taken != null) {
      taken.close();
      taken = null;
    }
    while (failure == null && waiting.isEmpty() && !finished) {
      wait();
    }
    if (failure != null) {
      throw failure;
    }
    RowBuffer rows = waiting.poll();
    if (rows == null) {
      return null;
    }
    taken = rows;
    bytes -= rows.heldBytes();
    if (bytes <= mostBytes / 2) {
      room.complete(null);
    }
    return rows.batch(0);
  }

  synchronized void finish() {
    finished = true;
    notifyAll();
  }

  /** Drops the waiting rows. Those that the caller is reading stay. */
  synchronized void fail(QueryException reason) {
    failure = reason;
    waiting.forEach(RowBuffer::close);
    waiting.clear();
    notifyAll();
  }

  @Override
  public synchronized void close() {
    taken = null;
    account.releaseAll();
    account.close();
  }
}
