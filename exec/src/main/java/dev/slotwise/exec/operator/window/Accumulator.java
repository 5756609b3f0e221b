package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Vector;

/** The state of an aggregate from which values can be taken out again, leaving no trace. */
interface Accumulator {
  void clear();

  /** Adds a value that is not NULL if {@code sign} is 1, and takes it out if it is -1. */
  void update(Vector values, int position, int sign);

  /** Writes the aggregate of the {@code count} values that are in. */
  void write(long count, Results results, int position);
}
