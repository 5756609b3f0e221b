package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Pieces;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The probing of one table by one stage's workers. For kinds that return build rows, it tells when
 * every worker is through, and then hands those rows out.
 */
public final class Probing {
  final JoinTable table;
  final CompletableFuture<@Nullable Void> over = new CompletableFuture<>();
  final Pieces buildBatches;

  /**
   * A worker leaves only when no input is left to start on, so one that enters after the count has
   * reached zero will probe nothing.
   */
  private final AtomicInteger workers = new AtomicInteger();

  public Probing(JoinTable table) {
    this.table = table;
    this.buildBatches = new Pieces((table.rowCount() + Batch.CAPACITY - 1L) / Batch.CAPACITY);
  }

  void enter() {
    workers.incrementAndGet();
  }

  void leave() {
    if (workers.decrementAndGet() == 0) {
      over.complete(null);
    }
  }
}
