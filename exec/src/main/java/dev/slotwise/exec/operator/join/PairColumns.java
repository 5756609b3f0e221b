package dev.slotwise.exec.operator.join;

import static java.util.Objects.requireNonNull;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.Dictionary;
import dev.slotwise.exec.batch.GatheredColumn;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.plan.JoinSpec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Assembles chosen columns of a join for pairs of a probe position and a build row. */
final class PairColumns implements AutoCloseable {
  private final JoinTable table;
  private final JoinSpec spec;
  private final int[] wanted;
  private final int probeWidth;
  private final GatheredColumn[] gathered;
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
    this.codes = new Buffer(account);
    this.constants = new Arena(account);
    this.nulls = new Vector[wanted.length];
  }

  /** Pairs as positions 0 to {@code count - 1}. */
  Batch dense(Batch probe, int[] positions, int[] rows, int count) {
    Vector[] columns = buildColumns(rows, count, null);
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        columns[i] = gathered[i].gather(probe.column(wanted[i]), positions, count, null);
      }
    }
    return new Batch(columns, count);
  }

  /**
   * Pairs whose probe positions ascend, at those positions, so that probe columns are not copied.
   */
  Batch inPlace(Batch probe, int[] positions, int[] rows, int count) {
    int[] selection = positions[count - 1] == count - 1 ? null : positions;
    Vector[] columns = buildColumns(rows, count, selection);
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
    Vector[] columns = buildColumns(rows, count, null);
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] < probeWidth) {
        columns[i] = nullOf(i);
      }
    }
    return new Batch(columns, count);
  }

  private Vector[] buildColumns(int[] rows, int count, int @Nullable [] targets) {
    Vector[] columns = new Vector[wanted.length];
    long codeAddress = 0;
    for (int i = 0; i < wanted.length; i++) {
      int column = wanted[i] - probeWidth;
      if (column < 0) {
        continue;
      }
      Dictionary dictionary = table.dictionary(column);
      if (dictionary == null) {
        columns[i] = gathered[i].gather(table.column(column), rows, count, targets);
      } else {
        codeAddress = codeAddress == 0 ? writeCodes(rows, count, targets) : codeAddress;
        columns[i] = Vector.coded(dictionary, 4, codeAddress, 0);
      }
    }
    return columns;
  }

  private long writeCodes(int[] rows, int count, int @Nullable [] targets) {
    long address = codes.reserve(4L * Batch.CAPACITY);
    for (int i = 0; i < count; i++) {
      OffHeap.putInt(address + 4L * (targets == null ? i : targets[i]), rows[i]);
    }
    return address;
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
    codes.close();
    constants.close();
  }
}
