package dev.slotwise.internal.pending;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.stats.ExecutionStatistics;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

public interface Execution {
  @Nullable Batch next();

  void cancel(QueryException reason);

  CompletableFuture<Void> done();

  long rowsProduced();

  ExecutionStatistics statistics();

  void close();
}
