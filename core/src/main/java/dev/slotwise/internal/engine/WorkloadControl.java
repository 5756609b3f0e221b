package dev.slotwise.internal.engine;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.slot.define.Resource;
import dev.slotwise.planner.statement.Statement;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes how an engine's slots are shared and cancels its jobs, for SQL and the embedded API. */
public final class WorkloadControl {
  private final Engine engine;

  WorkloadControl(Engine engine) {
    this.engine = engine;
  }

  public void define(Statement.DefineSlots statement) {
    checkOpen();
    engine.sharing().define(statement);
  }

  /** The id may follow a project and a dot, as BigQuery writes it. */
  public void cancel(String id) {
    cancel(id, null);
  }

  /** With a project, the job of any other is reported as one that does not exist. */
  void cancel(String id, @Nullable String project) {
    checkOpen();
    QueryException reason = new QueryException(SqlState.CANCELLED, "The job was cancelled");
    String bare = id.substring(id.lastIndexOf('.') + 1);
    boolean visible = project == null || engine.history().has(bare, project);
    if (!visible || !engine.jobs().cancel(bare, reason)) {
      throw new QueryException(SqlState.UNKNOWN_OBJECT, "There is no job '%s'".formatted(id));
    }
  }

  public List<String> ddl() {
    checkOpen();
    return engine.sharing().resources().stream()
        .sorted(Comparator.comparing(Resource::kind))
        .map(Resource::ddl)
        .toList();
  }

  private void checkOpen() {
    if (engine.isClosed()) {
      throw new QueryException(SqlState.CLOSED, "The engine is closed");
    }
  }
}
