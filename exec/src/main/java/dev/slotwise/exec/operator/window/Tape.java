package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Slicer;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.shuffle.Range;
import dev.slotwise.exec.shuffle.Shuffle;
import dev.slotwise.exec.shuffle.ShuffleReader;
import dev.slotwise.exec.shuffle.ShuffleWriter;
import dev.slotwise.exec.type.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are appended and then read by number, through any number of {@link Head}s. They stay in
 * flat columns while they are few, and otherwise go to a shuffle, which can spill.
 */
final class Tape implements AutoCloseable {
  private final List<Type> types;
  private final StageContext stage;
  private final long budget;
  private final RowBuffer held;
  private final Slicer slicer = new Slicer();
  private final List<Head> heads = new ArrayList<>();
  private @Nullable Shuffle shuffle;
  private long count;

  /** The first row of each block of the shuffle, and then its end. */
  private long[] starts = new long[16];

  private int blocks;

  Tape(List<Type> types, long budget, StageContext stage) {
    this.types = types;
    this.stage = stage;
    this.budget = budget;
    this.held = new RowBuffer(types, stage.account());
  }

  long count() {
    return count;
  }

  void append(Batch batch) {
    held.append(batch);
    count += batch.count();
    if (held.dataBytes() + held.count() > budget) {
      store();
    }
  }

  /** Ends the appending. */
  void seal() {
    if (shuffle != null) {
      store();
      held.close();
    }
  }

  private void store() {
    if (shuffle == null) {
      shuffle = stage.shuffles().create(types, 1);
    }
    try (ShuffleWriter writer = new ShuffleWriter(shuffle, null, stage.traffic())) {
      for (int from = 0; from < held.count(); from += Batch.CAPACITY) {
        for (slicer.start(held.batch(from)); slicer.hasNext(); blocks++) {
          Batch block = slicer.nextBytes(Math.min(budget, stage.budgets().block()));
          writer.write(block);
          if (blocks + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
          }
          starts[blocks + 1] = starts[blocks] + block.count();
        }
      }
      writer.flush();
    }
    held.clear();
  }

  /** Forgets the rows, so that others can be appended. The heads stay usable. */
  void clear() {
    if (shuffle != null) {
      shuffle.close();
      shuffle = null;
    }
    held.clear();
    count = 0;
    blocks = 0;
    heads.forEach(Head::release);
  }

  /** The first row at or after a given one at which a batch starts, or else the end. */
  long batchStartFrom(long row) {
    if (row >= count) {
      return count;
    }
    if (shuffle == null) {
      return Math.min(count, (row + Batch.CAPACITY - 1) / Batch.CAPACITY * Batch.CAPACITY);
    }
    int found = Arrays.binarySearch(starts, 0, blocks, row);
    return starts[found >= 0 ? found : -found - 1];
  }

  /** Once the tape is sealed, its heads may be on different threads. */
  Head newHead() {
    Head head = new Head();
    heads.add(head);
    return head;
  }

  @Override
  public void close() {
    clear();
    held.close();
  }

  /** Holds one block of the tape. Moving it is cheap as long as it mostly moves one way. */
  final class Head {
    private final RowBuffer block = new RowBuffer(types, stage.account());
    private @Nullable ShuffleReader reader;
    private Vector[] columns = new Vector[0];
    private long from;
    private long to;

    /** Moves to a row, and returns its position in {@link #vector}. */
    int seek(long row) {
      if (row < from || row >= to) {
        load(row);
      }
      return (int) (row - from);
    }

    /** The first column of the block, valid until the head moves to another. */
    Vector vector() {
      return columns[0];
    }

    Vector[] columns() {
      return columns;
    }

    boolean holds(long row) {
      return row >= from && row < to;
    }

    long getLong(long row) {
      int position = seek(row);
      return vector().getLong(position);
    }

    /** The rows from {@code row} on, at which a batch starts. */
    Batch batch(long row) {
      int position = seek(row);
      return (shuffle == null ? held : block).batch(position);
    }

    private void load(long row) {
      assert row >= 0 && row < count;
      if (shuffle == null) {
        columns = held.vectors();
        to = count;
        return;
      }
      int found = Arrays.binarySearch(starts, 0, blocks, row);
      int index = found >= 0 ? found : -found - 2;
      from = starts[index];
      to = starts[index + 1];
      if (reader == null) {
        reader = new ShuffleReader(types, stage.shuffles());
      }
      block.clear();
      for (reader.open(new Range(shuffle, from, to, 0)); reader.hasNext(); ) {
        reader.readInto(block);
      }
      columns = block.vectors();
    }

    private void release() {
      from = 0;
      to = 0;
      block.close();
      if (reader != null) {
        reader.close();
      }
    }
  }
}
