package dev.slotwise.exec.store;

import java.util.function.UnaryOperator;

/** Holds the latest snapshot of a table, as a catalog does. */
final class LatestTable {
  private volatile StoredTable current;
  private boolean dropped;

  LatestTable(StoredTable first) {
    current = first;
    first.retain();
  }

  StoredTable current() {
    return current;
  }

  synchronized void update(UnaryOperator<StoredTable> change) {
    StoredTable before = current;
    current = change.apply(before);
    current.retain();
    before.release();
  }

  synchronized void compact() {
    while (true) {
      try (Merge merge = Merge.next(current)) {
        if (merge == null) {
          return;
        }
        merge.runHere();
        update(merge::applyTo);
      }
    }
  }

  synchronized void drop() {
    if (!dropped) {
      dropped = true;
      current.release();
    }
  }
}
