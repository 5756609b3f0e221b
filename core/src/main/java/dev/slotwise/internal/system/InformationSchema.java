package dev.slotwise.internal.system;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.exec.run.Executor;
import dev.slotwise.exec.table.Table;
import dev.slotwise.internal.job.JobHistory;
import dev.slotwise.planner.catalog.Name;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds an engine's system views by name. They are defined when one is first asked for. */
public final class InformationSchema {
  private final Supplier<Stream<SystemView<?>>> definitions;
  private final Map<String, SystemView<?>> views = new TreeMap<>();

  public InformationSchema(JobHistory history, Executor executor) {
    definitions =
        () ->
            Stream.of(
                    CatalogViews.of(),
                    JobViews.of(history, executor.meter()),
                    SlotViews.of(executor.slots()))
                .flatMap(List::stream);
  }

  /**
   * The view that a name stands for; null if the name is not in information_schema. BigQuery's
   * {@code [project.]`region-x`.} before it is accepted and means nothing.
   */
  public @Nullable Table find(Name name) {
    List<String> parts = name.parts();
    int schema = parts.size() - 2;
    if (schema < 0 || !parts.get(schema).equalsIgnoreCase(SystemView.SCHEMA)) {
      return null;
    }
    if (schema > 0 && !parts.get(schema - 1).matches("(?i)region-.*|slotwise")) {
      throw new QueryException(
          SqlState.UNSUPPORTED,
          "information_schema covers the whole engine, and %s has none of its own. Read information_schema.%s with a WHERE clause."
              .formatted(parts.get(schema - 1), name.last()));
    }
    return view(name.last());
  }

  private synchronized Table view(String name) {
    if (views.isEmpty()) {
      definitions.get().forEach(view -> views.put(view.shortName(), view));
    }
    SystemView<?> view = views.get(name.toLowerCase(Locale.ROOT));
    if (view == null) {
      throw new QueryException(
          SqlState.UNKNOWN_TABLE,
          "information_schema has no view %s. It has %s."
              .formatted(name, String.join(", ", views.keySet())));
    }
    return view;
  }
}
