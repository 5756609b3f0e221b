package dev.slotwise.exec.operator.window;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.batch.GatheredColumn;
import dev.slotwise.exec.batch.RowBuffer;
import dev.slotwise.exec.batch.Validity;
import dev.slotwise.exec.batch.Values;
import dev.slotwise.exec.batch.Vector;
import dev.slotwise.exec.memory.Arena;
import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.OffHeap;
import dev.slotwise.exec.operator.StageContext;
import dev.slotwise.exec.type.Type;
import java.util.List;

/** A function whose value is that of some row of a tape, and so can have any type. */
abstract class Picker extends Evaluator {
  static final long NONE = -1;

  /** For each row of the batch, the row of the tape that has its value, or {@link #NONE}. */
  final long[] picks = new long[Batch.CAPACITY];

  private final Type type;
  private final Tape.Head head;
  private final long mostBytes;
  private final RowBuffer copies;
  private final GatheredColumn gathered;
  private final Buffer validity;
  private final int[] sources = new int[Batch.CAPACITY];
  private final int[] targets = new int[Batch.CAPACITY];
  private final int[] wanted = new int[1];
  private final Arena constants;
  private final Vector nulls;
  private Vector vector;

  Picker(Type type, Tape values, StageContext stage) {
    this.type = type;
    this.head = values.newHead();
    this.mostBytes = stage.budgets().batch();
    this.copies = new RowBuffer(List.of(type), stage.account());
    this.gathered = new GatheredColumn(stage.account());
    this.validity = new Buffer(stage.account());
    this.constants = new Arena(stage.account());
    this.nulls = Values.constant(type, null, constants);
    this.vector = nulls;
  }

  @Override
  int load(int from, int to) {
    int found = 0;
    boolean oneBlock = true;
    for (int i = from; i < to; i++) {
      if (picks[i] != NONE) {
        oneBlock &= found == 0 || head.holds(picks[i]);
        sources[found] = oneBlock ? head.seek(picks[i]) : 0;
        targets[found++] = i;
      }
    }
    if (found == 0) {
      vector = nulls;
      return to;
    }
    int taken = oneBlock ? found : copy(found);
    int end = taken == found ? to : targets[taken];
    vector = gather(oneBlock ? head.vector() : copies.vectors()[0], taken, end);
    if (taken < end - from) {
      addNulls(taken);
    }
    return end;
  }

  /**
   * Copies each picked value once, as far as there is room, and returns how many picks that serves.
   */
  private int copy(int found) {
    copies.clear();
    int taken = 0;
    for (long last = NONE; taken < found && copies.stringBytes() <= mostBytes; taken++) {
      long pick = picks[targets[taken]];
      if (pick != last) {
        wanted[0] = head.seek(pick);
        copies.append(head.columns(), wanted, 1);
        last = pick;
      }
      sources[taken] = copies.count() - 1;
    }
    return taken;
  }

  /** A vector must reach to the end of its batch, even where that holds only NULLs. */
  private Vector gather(Vector source, int taken, int end) {
    if (targets[taken - 1] == end - 1) {
      return gathered.gather(source, sources, taken, targets);
    }
    sources[taken] = sources[0];
    targets[taken] = end - 1;
    return gathered.gather(source, sources, taken + 1, targets);
  }

  private void addNulls(int taken) {
    long bitmap = validity.reserve(Validity.bytes(Batch.CAPACITY));
    OffHeap.fill(bitmap, Validity.bytes(Batch.CAPACITY), (byte) 0);
    for (int i = 0; i < taken; i++) {
      if (!vector.isNull(targets[i])) {
        Validity.setValid(bitmap, targets[i]);
      }
    }
    vector = Vector.flat(type, vector.width(), vector.values(), bitmap);
  }

  @Override
  Vector vector() {
    return vector;
  }

  @Override
  public void close() {
    copies.close();
    gathered.close();
    validity.close();
    constants.close();
  }
}
