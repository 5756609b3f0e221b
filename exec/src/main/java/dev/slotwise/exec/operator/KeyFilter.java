package dev.slotwise.exec.operator;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.compile.Selector;

/** The integer keys of a join's build side, or a superset of them. */
public interface KeyFilter {
  /** The least key. With no keys it is above {@link #max}. */
  long min();

  long max();

  Selector newSelector(int column, Environment environment);
}
