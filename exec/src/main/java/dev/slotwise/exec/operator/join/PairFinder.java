package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import org.jspecify.annotations.Nullable;

/**
 * Lists the matching pairs of one probe batch, a batch of candidates at a time, so that a row with
 * a million matches still yields. It goes through the chains in rounds. When one match settles a
 * row, the first rounds take few candidates from each chain.
 */
final class PairFinder implements AutoCloseable {
  /** The probe positions of the last pairs. */
  final int[] positions = new int[Batch.CAPACITY];

  /** The build rows of the last pairs. */
  final int[] rows = new int[Batch.CAPACITY];

  private final JoinIndex index;
  private final JoinIndex.Lookup lookup;
  private final @Nullable PairTest test;
  private final boolean settlesEarly;

  /** Whether the lookup's result is the list of pairs, with no chains to walk. */
  private final boolean direct;

  private final boolean needsRows;
  private final int[] openPositions;
  private final int[] openRows;
  private Batch probe = Batch.EMPTY;
  private int open;
  private int visited;
  private int kept;
  private int quota;

  PairFinder(JoinTable table, boolean settlesEarly, Environment environment) {
    this.index = table.index();
    this.lookup = index.newLookup(environment);
    Expr condition = table.shape.pairCondition(index.isExact());
    this.test = condition.equals(Expr.TRUE) ? null : new PairTest(condition, table, environment);
    this.settlesEarly = settlesEarly;
    boolean existence = index.isExact() && table.onlyTestsExistence();
    this.direct = existence || index.isUnique();
    this.needsRows =
        !existence
            && (!direct
                || !table.shape.matchesOnKeysAlone()
                || table.shape.outputsBuild()
                || table.shape.kind().tracksBuild());
    this.openPositions = direct ? positions : new int[Batch.CAPACITY];
    this.openRows = direct ? rows : new int[Batch.CAPACITY];
  }

  void start(Batch batch) {
    probe = batch;
    open = lookup.find(batch, openPositions, needsRows ? openRows : null);
    visited = 0;
    kept = 0;
    quota = settlesEarly ? 1 : Batch.CAPACITY;
  }

  boolean hasNext() {
    return open > 0;
  }

  /** Whether the probe positions of the last {@code count} pairs ascend, with none twice. */
  boolean ascends(int count) {
    int descents = 0;
    for (int i = 1; !direct && i < count; i++) {
      descents |= positions[i] - positions[i - 1] - 1;
    }
    return descents >= 0;
  }

  /** Finds the next pairs, perhaps none, and returns their number. */
  int next(byte[] marks) {
    int count = direct ? open : walk(marks);
    if (direct) {
      open = 0;
    }
    if (test == null || count == 0) {
      return count;
    }
    Batch passed = test.apply(probe, positions, rows, count);
    int[] selection = passed.selection();
    for (int i = 0; selection != null && i < passed.count(); i++) {
      positions[i] = positions[selection[i]];
      rows[i] = rows[selection[i]];
    }
    return passed.count();
  }

  private int walk(byte[] marks) {
    int count = 0;
    int next = visited;
    int stillOpen = kept;
    int[] lasts = lookup.lastRows();
    while (next < open && count < Batch.CAPACITY) {
      int position = openPositions[next];
      int row = openRows[next++];
      if (settlesEarly && marks[position] == Marks.TRUE) {
        continue;
      }
      int stop = Math.min(Batch.CAPACITY, count + quota);
      do {
        positions[count] = position;
        rows[count++] = row;
        row = lasts != null && row == lasts[position] ? -1 : index.next(row);
      } while (row >= 0 && count < stop);
      if (row >= 0) {
        openPositions[stillOpen] = position;
        openRows[stillOpen++] = row;
      }
    }
    visited = next;
    kept = stillOpen;
    if (visited == open) {
      open = kept;
      visited = 0;
      kept = 0;
      quota = Math.min(Batch.CAPACITY, 2 * quota);
    }
    return count;
  }

  @Override
  public void close() {
    lookup.close();
    if (test != null) {
      test.close();
    }
  }
}
