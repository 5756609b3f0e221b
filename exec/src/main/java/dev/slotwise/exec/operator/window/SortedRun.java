package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.operator.sort.RowOrder;
import dev.slotwise.exec.plan.SortKey;
import dev.slotwise.exec.plan.Window;
import dev.slotwise.exec.plan.WindowCall;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Some whole partitions in the window's order: the rows, a tape for each column that a function
 * reads, and where each partition and each group of peers ends. Tapes are asked for before the
 * first row comes.
 */
final class SortedRun implements AutoCloseable {
  /**
   * A column without its NULLs.
   *
   * @param ranks for each row, and for the end, how many values come before it
   */
  record Packed(Tape values, Tape ranks) {}

  final Tape rows;
  final Tape partitionEnds;
  final Tape peerEnds;

  /** Whether any function looks at peers. If none does, their ends are not kept. */
  final boolean hasPeers;

  private final List<Type> types;
  private final StageContext stage;
  private final long tapeBudget;
  private final int[] keys;
  private final int partitionKeys;
  private final List<Tape> tapes = new ArrayList<>();
  private final Map<Integer, Tape> columns = new HashMap<>();
  private final Map<Integer, Packed> packed = new HashMap<>();
  private final RowBuffer lastKeys;
  private final Results numbers;
  private final boolean[] starts = new boolean[Batch.CAPACITY];
  private final int[] positions = new int[Batch.CAPACITY];

  SortedRun(List<Type> types, Window window, StageContext stage) {
    this.types = types;
    this.stage = stage;
    this.tapeBudget = stage.budgets().operator() / 4 / (2 + window.calls().size());
    this.partitionKeys = window.partition().size();
    this.hasPeers = window.calls().stream().anyMatch(WindowCall::readsPeers);
    this.keys =
        window.sortKeys().stream()
            .limit((long) partitionKeys + (hasPeers ? window.order().size() : 0))
            .mapToInt(SortKey::column)
            .toArray();
    this.lastKeys =
        new RowBuffer(Arrays.stream(keys).mapToObj(types::get).toList(), stage.account());
    this.numbers = new Results(Type.INT64, stage.account());
    this.rows = new Tape(types, stage.budgets().operator() / 4, stage);
    tapes.add(rows);
    this.partitionEnds = newTape(Type.INT64);
    this.peerEnds = newTape(Type.INT64);
  }

  private Tape newTape(Type type) {
    Tape tape = new Tape(List.of(type), tapeBudget, stage);
    tapes.add(tape);
    return tape;
  }

  Type type(int column) {
    return types.get(column);
  }

  Tape column(int column) {
    return columns.computeIfAbsent(column, unused -> newTape(type(column)));
  }

  Packed packed(int column) {
    return packed.computeIfAbsent(
        column, unused -> new Packed(newTape(type(column)), newTape(Type.INT64)));
  }

  /** Takes the next rows, which are flat and have no selection. */
  void append(Batch batch) {
    Batch keyColumns = batch.project(keys);
    Arrays.fill(starts, 0, batch.count(), false);
    // The rows are sorted, so the leading keys on which the first and last agree never change.
    int steady = 0;
    while (steady < keys.length
        && !differ(keyColumns.column(steady), 0, keyColumns.column(steady), batch.count() - 1)) {
      steady++;
    }
    markStarts(keyColumns, 0, partitionKeys, steady, partitionEnds);
    if (hasPeers) {
      markStarts(keyColumns, partitionKeys, keys.length, steady, peerEnds);
    }
    lastKeys.clear();
    lastKeys.appendRange(keyColumns.columns(), batch.count() - 1, 1);
    columns.forEach((column, tape) -> tape.append(batch.project(new int[] {column})));
    packed.forEach((column, target) -> pack(batch.column(column), batch.count(), target));
    rows.append(batch);
  }

  /** Adds the rows at which one of some keys changes to {@link #starts}, and lists them all. */
  private void markStarts(Batch batch, int fromKey, int toKey, int steady, Tape ends) {
    int count = toKey <= steady ? 1 : batch.count();
    for (int key = fromKey; key < toKey; key++) {
      Vector vector = batch.column(key);
      starts[0] |= (rows.count() > 0 && differ(lastKeys.vectors()[key], 0, vector, 0));
      if (key < steady) {
        continue;
      }
      if (vector.type().kind().isInteger() && vector.width() <= 8 && !vector.mayHaveNulls()) {
        markChanges(vector.values(), vector.width(), count);
      } else {
        for (int i = 1; i < count; i++) {
          starts[i] = starts[i] || differ(vector, i - 1, vector, i);
        }
      }
    }
    numbers.start(count);
    int found = 0;
    for (int i = 0; i < count; i++) {
      numbers.setLong(found, rows.count() + i);
      found += starts[i] ? 1 : 0;
    }
    appendNumbers(ends, found);
  }

  private void markChanges(long values, int width, int count) {
    long last = OffHeap.getInteger(values, width);
    for (int i = 1; i < count; i++) {
      long value = OffHeap.getInteger(values + (long) i * width, width);
      starts[i] |= value != last;
      last = value;
    }
  }

  private static boolean differ(Vector a, int i, Vector b, int j) {
    return (a.isNull(i) || b.isNull(j))
        ? a.isNull(i) != b.isNull(j)
        : RowOrder.compareValues(a, i, b, j) != 0;
  }

  private void pack(Vector vector, int count, Packed target) {
    numbers.start(count);
    int found = 0;
    for (int i = 0; i < count; i++) {
      numbers.setLong(i, target.values.count() + found);
      positions[found] = i;
      found += vector.isNull(i) ? 0 : 1;
    }
    appendNumbers(target.ranks, count);
    target.values.append(new Batch(new Vector[] {vector}, positions, found));
  }

  private void appendNumbers(Tape tape, int count) {
    tape.append(new Batch(new Vector[] {numbers.vector()}, count));
  }

  private void appendNumber(Tape tape, long number) {
    numbers.start(1);
    numbers.setLong(0, number);
    appendNumbers(tape, 1);
  }

  /** Says that the last partition is complete. */
  void seal() {
    appendNumber(partitionEnds, rows.count());
    appendNumber(peerEnds, rows.count());
    packed.values().forEach(column -> appendNumber(column.ranks, column.values.count()));
    tapes.forEach(Tape::seal);
  }

  void clear() {
    tapes.forEach(Tape::clear);
  }

  @Override
  public void close() {
    tapes.forEach(Tape::close);
    lastKeys.close();
    numbers.close();
  }
}
