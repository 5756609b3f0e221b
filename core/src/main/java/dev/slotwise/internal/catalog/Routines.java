package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.error.SqlState;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import dev.slotwise.planner.statement.Statement.OnConflict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The users' functions of a database or of one session. Safe across threads. */
public final class Routines {
  private final SortedMap<DatasetName, Map<String, Routine>> datasets =
      new TreeMap<>(DatasetName.ORDER);

  public synchronized void create(Routine routine, OnConflict onConflict) {
    Name name = routine.name();
    Routine existing = find(name);
    if (existing != null && onConflict == OnConflict.FAIL) {
      throw new QueryException(
          SqlState.ALREADY_EXISTS, "A function named " + name + " already exists");
    }
    if (existing == null || onConflict == OnConflict.REPLACE) {
      datasets
          .computeIfAbsent(requireNonNull(datasetOf(name)), unused -> new HashMap<>())
          .put(DatasetName.fold(name.last()), routine);
    }
  }

  /** Returns whether there was such a function. */
  public synchronized boolean drop(Name name) {
    return beside(name).remove(DatasetName.fold(name.last())) != null;
  }

  synchronized @Nullable Routine find(Name name) {
    return datasets.isEmpty() ? null : beside(name).get(DatasetName.fold(name.last()));
  }

  /** A function and the dataset that it is in. */
  public record Listed(String catalog, String dataset, Routine routine) {}

  synchronized List<Listed> list() {
    List<Listed> all = new ArrayList<>();
    datasets.forEach(
        (dataset, functions) ->
            new TreeMap<>(functions)
                .values()
                .forEach(
                    routine -> all.add(new Listed(dataset.catalog(), dataset.dataset(), routine))));
    return all;
  }

  synchronized boolean hasAny(DatasetName dataset) {
    return !datasets.getOrDefault(dataset, Map.of()).isEmpty();
  }

  synchronized void dropAll(DatasetName dataset) {
    datasets.remove(dataset);
  }

  private Map<String, Routine> beside(Name name) {
    DatasetName dataset = datasetOf(name);
    Map<String, Routine> functions = dataset == null ? null : datasets.get(dataset);
    return functions == null ? new HashMap<>() : functions;
  }

  private static @Nullable DatasetName datasetOf(Name name) {
    return DatasetName.of(name.parts().subList(0, name.parts().size() - 1));
  }
}
