package dev.slotwise.exec.operator.join;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.GatheredColumn;
import dev.slotwise.exec.batch.Origin;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.jit.OutOfLine;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.JoinSpec;
import dev.slotwise.exec.type.Type;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Assembles chosen columns of a join for pairs of a probe position and a build row. */
final class PairColumns implements AutoCloseable {
  private final JoinTable table;
  private final JoinSpec spec;
  private final int[] wanted;
  private final int probeWidth;
  private final GatheredColumn[] gathered;
  private final GatheredColumn[] gatheredOrigins;
  private final Buffer codes;
  private final Arena constants;
  private final @Nullable Vector[] nulls;

  /** {@code wanted} counts columns as the join's spec does. */
  PairColumns(JoinTable table, JoinSpec spec, int[] wanted, MemoryAccount account) {
    this.table = table;
    this.spec = spec;
    this.wanted = wanted;
    this.probeWidth = spec.probeTypes().size();
    this.gathered = new GatheredColumn[wanted.length];
    Arrays.setAll(gathered, i -> new GatheredColumn(account));
    this.gatheredOrigins = new GatheredColumn[wanted.length];
    Arrays.setAll(gatheredOrigins, i -> new GatheredColumn(account));
    this.codes = new Buffer(account);
    this.constants = new Arena(account);
    this.nulls = new Vector[wanted.length];
  }

  /** Pairs as positions 0 to {@code count - 1}. */
  Batch dense(Batch probe, int[] positions, int[] rows, int count) {
    Vector[] columns = OutOfLine.get(() -> buildColumns(rows, count, null));
    IdentityHashMap<Origin, Origin> origins = new IdentityHashMap<>(2);
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        Vector source = probe.column(wanted[i]);
        columns[i] = gathered[i].gather(source, positions, count, null);
        Origin origin = source.origin();
        if (origin != null) {
          GatheredColumn numbers = gatheredOrigins[i];
          columns[i] =
              columns[i].withOrigin(
                  origins.computeIfAbsent(
                      origin,
                      from ->
                          new Origin(
                              from.table(),
                              from.rows(),
                              numbers.gather(from.numbers(), positions, count, null))));
        }
      }
    }
    return new Batch(columns, count);
  }

  /**
   * Pairs whose probe positions ascend, at those positions, so that probe columns are not copied.
   */
  Batch inPlace(Batch probe, int[] positions, int[] rows, int count) {
    int[] selection = positions[count - 1] == count - 1 ? null : positions;
    Vector[] columns = OutOfLine.get(() -> buildColumns(rows, count, selection));
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        columns[i] = probe.column(wanted[i]);
      }
    }
    return new Batch(columns, selection, count);
  }

  /** The selected probe rows, with NULL for the build side, and the mark if there is one. */
  Batch probeOnly(Batch probe, @Nullable Vector mark) {
    Vector[] columns = new Vector[wanted.length];
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        columns[i] = probe.column(wanted[i]);
      } else {
        columns[i] =
            wanted[i] < probeWidth + spec.buildTypes().size() ? nullOf(i) : requireNonNull(mark);
      }
    }
    return probe.with(columns);
  }

  /** Build rows, with NULL for the probe side. */
  Batch buildOnly(int[] rows, int count) {
    Vector[] columns = OutOfLine.get(() -> buildColumns(rows, count, null));
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        columns[i] = nullOf(i);
      }
    }
    return new Batch(columns, count);
  }

  private Vector[] buildColumns(int[] rows, int count, int @Nullable [] targets) {
    Vector[] columns = new Vector[wanted.length];
    // With no strings among them, knowing the rows would save too little.
    Origin origin = wantsStrings() ? origin(rows, count, targets) : null;
    for (int i = 0; i < wanted.length; i++) {
      int column = wanted[i] - probeWidth;
      if (column < 0) {
        continue;
      }
      Dictionary dictionary = table.dictionary(column);
      Vector values =
          origin == null || dictionary == null
              ? gathered[i].gather(table.column(column), rows, count, targets)
              : gathered[i].refer(
                  table.column(column),
                  dictionary,
                  origin.numbers().values(),
                  rows,
                  count,
                  targets);
      columns[i] = origin == null ? values : values.withOrigin(origin);
    }
    return columns;
  }

  private boolean wantsStrings() {
    for (int column : wanted) {
      if (column >= probeWidth && table.dictionary(column - probeWidth) != null) {
        return true;
      }
    }
    return false;
  }

  private Origin origin(int[] rows, int count, int @Nullable [] targets) {
    long address = codes.reserve(4L * Batch.CAPACITY);
    for (int i = 0; i < count; i++) {
      OffHeap.putInt(address + 4L * (targets == null ? i : targets[i]), rows[i]);
    }
    return new Origin(table, table.rowCount(), Vector.flat(Type.INT64, 4, address, 0));
  }

  private Vector nullOf(int index) {
    Vector vector = nulls[index];
    if (vector == null) {
      vector = Values.constant(spec.typeOf(wanted[index]), null, constants);
      nulls[index] = vector;
    }
    return vector;
  }

  @Override
  public void close() {
    for (GatheredColumn column : gathered) {
      column.close();
    }
    for (GatheredColumn column : gatheredOrigins) {
      column.close();
    }
    codes.close();
    constants.close();
  }
}
