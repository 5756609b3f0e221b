package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.operator.Task;
import java.util.Arrays;
import java.util.List;

/** The index of a nested-loop join: one chain of all the rows. */
record AllRowsIndex(int rows) implements JoinIndex {
  @Override
  public List<Task> tasks(int phase, int workers) {
    return List.of();
  }

  @Override
  public Lookup newLookup(Environment environment) {
    return (probe, positions, firstRows) -> {
      System.arraycopy(probe.positions(), 0, positions, 0, probe.count());
      if (firstRows != null) {
        Arrays.fill(firstRows, 0, probe.count(), 0);
      }
      return rows == 0 ? 0 : probe.count();
    };
  }

  @Override
  public int next(int row) {
    return row + 1 < rows ? row + 1 : -1;
  }

  @Override
  public long heldBytes() {
    return 0;
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public boolean isUnique() {
    return rows <= 1;
  }

  @Override
  public void close() {}
}
