package dev.slotwise.exec.operator.join;

import dev.slotwise.exec.batch.Batch;
import dev.slotwise.exec.operator.Task;
import java.util.List;

/** Something that is built over a join's rows, in phases whose tasks may run side by side. */
interface Structure extends AutoCloseable {
  int PHASES = 3;

  /** The rows that one step of a task handles. */
  int STRIDE = 8 * Batch.CAPACITY;

  /** The tasks of a phase, for this many workers. It is asked once the earlier phases are done. */
  List<Task> tasks(int phase, int workers);

  long heldBytes();

  @Override
  void close();
}
