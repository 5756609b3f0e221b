package dev.slotwise.exec.operator;

/** A stage's source, shared by its workers. */
public interface Input extends AutoCloseable {
  /** The pieces that the workers divide among themselves. */
  Pieces pieces();

  /** The rows that will be read at most, as far as that is known. */
  long rows();

  /** About the most memory that one cursor holds. */
  long workerBytes();

  Cursor newCursor(WorkerContext context);

  /** Called once, after all cursors are closed. */
  @Override
  default void close() {}
}
