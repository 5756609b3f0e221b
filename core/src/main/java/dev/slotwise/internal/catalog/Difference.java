package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A name that stands for another object in one state than in another. Null is for none. */
public record Difference<T>(
    DatasetName dataset, String key, @Nullable T before, @Nullable T after) {
  /** The tables and views that are not the very same objects, in datasets of either state. */
  public static List<Difference<Member>> ofMembers(CatalogState before, CatalogState after) {
    return of(before, after, DatasetState::members);
  }

  public static List<Difference<Routine>> ofFunctions(CatalogState before, CatalogState after) {
    return of(before, after, DatasetState::functions);
  }

  /** The datasets of one state that another lacks, or spells otherwise. */
  public static List<DatasetName> datasetsOnlyIn(CatalogState state, CatalogState other) {
    List<DatasetName> names = new ArrayList<>();
    for (DatasetState dataset : state.datasets()) {
      DatasetState same = other.dataset(dataset.name());
      if (same == null || !same.name().equals(dataset.name())) {
        names.add(dataset.name());
      }
    }
    return names;
  }

  /** The shortest name for the object. */
  public Name name() {
    return dataset.qualify(key);
  }

  private static <T> List<Difference<T>> of(
      CatalogState before, CatalogState after, Function<DatasetState, Map<String, T>> part) {
    List<Difference<T>> all = new ArrayList<>();
    for (DatasetName gone : datasetsOnlyIn(before, after)) {
      compare(gone, part.apply(requireNonNull(before.dataset(gone))), Map.of(), all);
    }
    for (DatasetState now : after.datasets()) {
      DatasetState old = before.dataset(now.name());
      boolean fresh = old == null || !old.name().equals(now.name());
      compare(now.name(), fresh ? Map.of() : part.apply(old), part.apply(now), all);
    }
    return all;
  }

  @SuppressWarnings("ReferenceEquality") // What has not changed is shared.
  private static <T> void compare(
      DatasetName dataset, Map<String, T> old, Map<String, T> now, List<Difference<T>> all) {
    if (old == now) {
      return;
    }
    old.forEach(
        (key, value) -> {
          if (!now.containsKey(key)) {
            all.add(new Difference<>(dataset, key, value, null));
          }
        });
    now.forEach(
        (key, value) -> {
          if (old.get(key) != value) {
            all.add(new Difference<>(dataset, key, old.get(key), value));
          }
        });
  }
}
