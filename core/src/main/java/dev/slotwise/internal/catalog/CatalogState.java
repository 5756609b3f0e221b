package dev.slotwise.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.planner.catalog.Name;
import dev.slotwise.planner.catalog.Routine;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All datasets at one moment. As with its tables, a new state claims nothing until it is first
 * retained, so changes are plain functions of states.
 */
public final class CatalogState {
  private final SortedMap<DatasetName, DatasetState> datasets;
  private final AtomicInteger references = new AtomicInteger();

  private CatalogState(SortedMap<DatasetName, DatasetState> datasets) {
    this.datasets = datasets;
  }

  /** These datasets, and the default one if it is not among them. */
  public static CatalogState of(Collection<DatasetState> given) {
    SortedMap<DatasetName, DatasetState> all = new TreeMap<>(DatasetName.ORDER);
    all.put(DatasetName.DEFAULT, DatasetState.empty(DatasetName.DEFAULT));
    given.forEach(dataset -> all.put(dataset.name(), dataset));
    return new CatalogState(all);
  }

  public Collection<DatasetState> datasets() {
    return Collections.unmodifiableCollection(datasets.values());
  }

  public @Nullable DatasetState dataset(@Nullable DatasetName name) {
    return name == null ? null : datasets.get(name);
  }

  /** The dataset that the name of a table, view or function points into. */
  @Nullable DatasetState datasetOf(Name name) {
    return dataset(DatasetName.of(DatasetName.qualifier(name).parts()));
  }

  @Nullable Member member(Name name) {
    DatasetState dataset = datasetOf(name);
    return dataset == null ? null : dataset.members().get(DatasetName.fold(name.last()));
  }

  @Nullable Routine function(Name name) {
    DatasetState dataset = datasetOf(name);
    return dataset == null ? null : dataset.functions().get(DatasetName.fold(name.last()));
  }

  /** The table of that {@link StoredTable#id}, under whichever name. */
  public @Nullable StoredTable table(long id) {
    for (DatasetState dataset : datasets.values()) {
      for (Member member : dataset.members().values()) {
        if (member instanceof Member.Stored stored && stored.table().id() == id) {
          return stored.table();
        }
      }
    }
    return null;
  }

  public List<StoredTable> tables() {
    List<StoredTable> tables = new ArrayList<>();
    for (DatasetState dataset : datasets.values()) {
      for (Member member : dataset.members().values()) {
        if (member instanceof Member.Stored stored) {
          tables.add(stored.table());
        }
      }
    }
    return tables;
  }

  CatalogState with(DatasetState dataset) {
    SortedMap<DatasetName, DatasetState> copy = new TreeMap<>(datasets);
    copy.put(dataset.name(), dataset);
    return new CatalogState(copy);
  }

  CatalogState without(DatasetName dataset) {
    SortedMap<DatasetName, DatasetState> copy = new TreeMap<>(datasets);
    copy.remove(dataset);
    return new CatalogState(copy);
  }

  /** With a null member, without that name. The dataset must exist. */
  CatalogState with(Name name, @Nullable Member member) {
    return with(requireNonNull(datasetOf(name)).withMember(name.last(), member));
  }

  /** Changes the table of that id, if there is one. */
  @SuppressWarnings("ReferenceEquality") // A merge gives an equal snapshot.
  public CatalogState withTable(long id, UnaryOperator<StoredTable> change) {
    for (DatasetState dataset : datasets.values()) {
      for (Member member : dataset.members().values()) {
        if (member instanceof Member.Stored stored && stored.table().id() == id) {
          StoredTable changed = change.apply(stored.table());
          return changed == stored.table()
              ? this
              : with(dataset.withMember(member.name(), new Member.Stored(member.name(), changed)));
        }
      }
    }
    return this;
  }

  /** Adds a reference. For the first one, something else must still hold the tables' segments. */
  void retain() {
    if (references.getAndIncrement() == 0) {
      tables().forEach(StoredTable::retain);
    }
  }

  /** Adds a reference to a state that has had one, unless the last is gone. */
  boolean tryRetain() {
    return references.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  public void release() {
    if (references.decrementAndGet() == 0) {
      tables().forEach(StoredTable::release);
    }
  }
}
