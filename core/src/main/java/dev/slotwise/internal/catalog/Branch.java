package dev.slotwise.internal.catalog;

import java.util.function.UnaryOperator;

/** A series of catalog states: the committed ones, or those of one transaction. */
interface Branch {
  /**
   * The latest state, with a reference that the caller must release. It never waits for a commit.
   */
  CatalogState snapshot();

  /**
   * Replaces the latest state by a function of it, at once and as a whole. If this throws, nothing
   * has changed.
   */
  void update(UnaryOperator<CatalogState> change);
}
