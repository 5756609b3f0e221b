package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.memory.Buffer;
import dev.slotwise.exec.memory.MemoryAccount;
import dev.slotwise.exec.memory.OffHeap;

/**
 * What is known of each probe row's matches, kept from one pass over a range of probe rows to the
 * next when the build side is joined a block at a time.
 */
final class Marks implements AutoCloseable {
  static final byte FALSE = 0;
  static final byte TRUE = 1;
  static final byte NULL = 2;

  private final Buffer states;
  private final long rows;
  private int passesLeft;
  private long next;

  Marks(long rows, int passes, MemoryAccount account) {
    this.states = new Buffer(account);
    this.rows = rows;
    this.passesLeft = passes;
  }

  void startPass() {
    if (states.address() == 0) {
      OffHeap.fill(states.reserve(rows), rows, FALSE);
    }
    passesLeft--;
    next = 0;
  }

  boolean isLastPass() {
    return passesLeft == 0;
  }

  /** Gives the marks of the next rows. */
  void load(byte[] marks, int count) {
    OffHeap.copy(states.address() + next, marks, 0, count);
  }

  /** Takes back the marks that were loaded last. */
  void save(byte[] marks, int count) {
    OffHeap.copy(marks, 0, states.address() + next, count);
    next += count;
  }

  @Override
  public void close() {
    states.close();
  }
}
