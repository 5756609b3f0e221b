package dev.slotwise.planner.validate;

import dev.slotwise.exec.function.StateAggregate;
import dev.slotwise.planner.typing.Calls;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** The names that a user can call, for suggestions and completion. */
public final class FunctionNames {
  private FunctionNames() {}

  /** Those of all built-in functions, aggregates and window functions, in upper case. */
  public static SortedSet<String> all() {
    SortedSet<String> names = new TreeSet<>(Calls.functionNames());
    names.addAll(FunctionRewriter.AGGREGATES.keySet());
    names.addAll(CollectingAggregates.NAMES);
    names.addAll(WindowRewriter.NAMES);
    names.addAll(AggregateForms.NAMES);
    names.addAll(SpeltFunctions.names());
    names.addAll(Synonyms.names());
    names.addAll(SpeltAggregates.NAMES);
    names.addAll(StateAggregate.BY_NAME.keySet());
    names.addAll(List.of("CAST", "EXTRACT", "SAFE_CAST"));
    for (String type : List.of("DATE", "DATETIME", "TIME", "TIMESTAMP")) {
      List.of("_ADD", "_SUB", "_DIFF", "_TRUNC").forEach(action -> names.add(type + action));
    }
    return names;
  }
}
