package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.compile.Environment;
import dev.slotwise.exec.expr.Expr;
import dev.slotwise.exec.memory.OffHeap;
import org.jspecify.annotations.Nullable;

/**
 * Lists the matching pairs of one probe batch, a batch of candidates at a time, so that a row with
 * a million matches still yields. It goes through the chains in rounds. When one match settles a
 * row, the first rounds take few candidates from each chain.
 */
final class PairFinder implements AutoCloseable {
  private static final int CACHED_ROWS = 1 << 16;
  private static final int FEWEST_WARMED = 8;
  private static final int MOST_WARMED = 2 * Batch.CAPACITY;
  private static final int CHAINS_WARMED = 256;

  /** The probe positions of the last pairs. */
  final int[] positions = new int[Batch.CAPACITY];

  /** The build rows of the last pairs. */
  final int[] rows = new int[Batch.CAPACITY];

  private final JoinIndex index;

  /** The links of a table that is too large for the cache; otherwise 0. */
  private final long links;

  private final int[] warming;
  private int warmed;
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
    this.links = direct || table.rowCount() <= CACHED_ROWS ? 0 : index.scatteredLinks();
    this.warming = new int[links == 0 ? 0 : CHAINS_WARMED];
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
    warmed = 0;
  }

  /**
   * Follows the next chains a step at a time, so that their cache misses overlap as a walk's
   * cannot.
   */
  private void warmChains() {
    int[] at = warming;
    int chains = Math.min(at.length, open - warmed);
    System.arraycopy(openRows, warmed, at, 0, chains);
    warmed += chains;
    int budget = settlesEarly ? 1 : MOST_WARMED;
    for (int going = chains; going >= FEWEST_WARMED && budget > 0; ) {
      budget -= going;
      int still = 0;
      for (int i = 0; i < going; i++) {
        int row = OffHeap.getInt(links + 4L * at[i]);
        at[still] = row;
        still += ~row >>> 31;
      }
      going = still;
    }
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
      if (links != 0 && next == warmed) {
        warmChains();
      }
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
      warmed = 0;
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
