package dev.slotwise.exec.operator.window;

import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The values of a function's argument, with or without the NULLs, and the way to them from rows.
 */
final class Argument {
  final Tape values;
  private final @Nullable Tape ranks;

  Argument(SortedRun run, int column, boolean ignoreNulls) {
    this.values = ignoreNulls ? run.packed(column).values() : run.column(column);
    this.ranks = ignoreNulls ? run.packed(column).ranks() : null;
  }

  /** Gives the number of values before a row. Each one is for rows that do not move back. */
  LongUnaryOperator newCounter() {
    return ranks == null ? row -> row : ranks.newHead()::getLong;
  }
}
