package dev.slotwise.exec.slot;

/** Work that runs on a slot in turns. It never blocks, and any thread may give it its next turn. */
public interface Unit {
  /** How a turn ended. */
  enum Outcome {
    FINISHED,
    /** There is more to do. */
    YIELDED,
    /** There is nothing to do until the unit is woken. It holds no slot meanwhile. */
    WAITING
  }

  /**
   * Works until about {@code deadline}, and handles its own failures. Times are {@link
   * System#nanoTime} values.
   *
   * @param readySince when the unit last became ready to run
   */
  Outcome run(long readySince, long deadline);
}
