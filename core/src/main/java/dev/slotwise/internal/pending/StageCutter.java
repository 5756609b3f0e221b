package dev.slotwise.internal.pending;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.type.Field;
import dev.slotwise.planner.relation.Relation;
import java.util.List;

@SuppressWarnings("DoNotCallSuggester")
public final class StageCutter {
  private StageCutter() {}

  public static CutPlan cut(Relation root, List<Field> output) {
    throw new QueryException(SqlState.UNSUPPORTED, "Queries cannot run yet");
  }
}
