package dev.slotwise.internal.engine;

import dev.slotwise.exec.result.Page;
import dev.slotwise.exec.run.JobRequest;
import dev.slotwise.exec.store.RowCounts;
import dev.slotwise.internal.cache.ResultCache;
import dev.slotwise.internal.job.EngineJob;
import dev.slotwise.internal.job.Work;
import dev.slotwise.internal.setting.Definition;
import dev.slotwise.internal.system.SystemView;
import java.util.List;

/** Runs a query, or answers it from the result cache. */
final class QueryStatements {
  private QueryStatements() {}

  static EngineJob query(StatementRun run) {
    Engine engine = run.session().engine();
    boolean rows = run.delivery() == Work.Delivery.ROWS;
    JobRequest request = run.request(rows ? null : new DroppingWriter());
    ResultCache cache = engine.results();
    ResultCache.Key key =
        rows
                && run.settings().get(Definition.USE_QUERY_CACHE)
                && request.tables().stream().noneMatch(SystemView.class::isInstance)
            ? ResultCache.keyOf(run.plan(), request)
            : null;
    List<Page> known = key == null ? null : cache.find(key);
    if (known != null) {
      return engine.jobs().cached(run.submission(), known);
    }
    run.checkBytesBilled();
    ResultCache.Fill fill = key == null ? null : cache.fill(key);
    return run.launch(() -> request, fill, () -> RowCounts.NONE, () -> {});
  }
}
