package dev.slotwise.internal.catalog;

import dev.slotwise.exec.error.QueryException;
import dev.slotwise.exec.store.RowEdit;
import dev.slotwise.exec.store.StoredTable;
import dev.slotwise.planner.catalog.Routine;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a transaction's changes again on top of what others have committed since it began. Two
 * changes to one name conflict, unless both only changed rows of the table, and not the same ones.
 */
final class Rebase {
  private final CatalogState base;
  private final CatalogState mine;
  private final CatalogState theirs;
  private CatalogState result;

  Rebase(CatalogState base, CatalogState mine, CatalogState theirs) {
    this.base = base;
    this.mine = mine;
    this.theirs = theirs;
    this.result = theirs;
  }

  /** The state with both sides' changes, or a QueryException with 40001. */
  CatalogState result() {
    if (theirs.equals(base)) {
      return mine;
    }
    Difference.datasetsOnlyIn(base, mine).forEach(this::dropDataset);
    Difference.datasetsOnlyIn(mine, base).forEach(this::createDataset);
    mine.datasets().forEach(this::describeDataset);
    Difference.ofMembers(base, mine).forEach(this::changeMember);
    Difference.ofFunctions(base, mine).forEach(this::changeFunction);
    return result;
  }

  private void dropDataset(DatasetName name) {
    if (!Objects.equals(base.dataset(name), theirs.dataset(name))) {
      throw QueryException.conflict("changed schema " + name.dataset());
    }
    result = result.without(name);
  }

  private void createDataset(DatasetName name) {
    if (result.dataset(name) != null) {
      throw QueryException.conflict("created schema " + name.dataset());
    }
    result = result.with(DatasetState.empty(name));
  }

  private void describeDataset(DatasetState own) {
    DatasetState original = base.dataset(own.name());
    String before =
        original != null && original.name().equals(own.name()) ? original.description() : null;
    if (Objects.equals(before, own.description())) {
      return;
    }
    DatasetState target = result.dataset(own.name());
    if (target == null || !Objects.equals(before, target.description())) {
      throw QueryException.conflict("changed schema " + own.name().dataset());
    }
    result = result.with(target.withDescription(own.description()));
  }

  /** Where a change belongs; null if it was made by dropping the dataset. */
  private @Nullable DatasetState target(Difference<?> change) {
    DatasetState own = mine.dataset(change.dataset());
    if (own == null || !own.name().equals(change.dataset())) {
      return null;
    }
    DatasetState target = result.dataset(change.dataset());
    if (target == null) {
      throw QueryException.conflict("dropped schema " + change.dataset().dataset());
    }
    return target;
  }

  private void changeMember(Difference<Member> change) {
    DatasetState target = target(change);
    if (target == null) {
      return;
    }
    Member other = target.members().get(change.key());
    if (!Objects.equals(change.before(), other)
        && !(sameLayout(change.before(), other) && sameLayout(change.before(), change.after()))) {
      String verb = change.before() == null ? "created " : other == null ? "dropped " : "changed ";
      throw QueryException.conflict(verb + change.name());
    }
    Member after = change.after();
    if (after instanceof Member.Stored stored) {
      after = new Member.Stored(stored.name(), onTheirRows(stored.table()));
    }
    result = result.with(target.withMember(change.key(), after));
  }

  private static boolean sameLayout(@Nullable Member one, @Nullable Member other) {
    return one instanceof Member.Stored left
        && other instanceof Member.Stored right
        && left.table().id() == right.table().id()
        && left.table().layout().equals(right.table().layout());
  }

  /** Even rows that nobody else has changed may have been merged into other segments. */
  private StoredTable onTheirRows(StoredTable own) {
    StoredTable original = base.table(own.id());
    if (original == null) {
      return own;
    }
    StoredTable latest = theirs.table(own.id());
    if (latest == null) {
      throw QueryException.conflict("dropped " + original.name());
    }
    return RowEdit.between(original, own).applyTo(latest.withLayout(own.layout()));
  }

  private void changeFunction(Difference<Routine> change) {
    DatasetState target = target(change);
    if (target == null) {
      return;
    }
    if (!Objects.equals(change.before(), target.functions().get(change.key()))) {
      throw QueryException.conflict("changed function " + change.name());
    }
    result = result.with(target.withFunction(change.key(), change.after()));
  }
}
