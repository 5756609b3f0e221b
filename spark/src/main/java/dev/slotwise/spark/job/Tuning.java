package dev.slotwise.spark.job;

/**
 * The sizes that the {@code spark.slotwise.*} settings give, in bytes. Rows count at their size in
 * flat columns.
 *
 * @param memoryLimit what the operators of one executor may hold outside its heap
 * @param broadcastLimit the largest build side that every task of a join reads whole
 * @param taskSize the input that one task should have at most
 * @param driverLimit the largest shuffle that goes to the driver instead, and is worked on there.
 *     It is also the least work that is worth a task of its own.
 */
public record Tuning(long memoryLimit, long broadcastLimit, long taskSize, long driverLimit) {
  /** What a row that a step handles counts for, beside the bytes that are read. */
  private static final int ROW_BYTES = 8;

  /** Enough tasks to keep each within its size, in whole waves, or else to use the cores. */
  long tasks(double bytes, double handledRows, int cores) {
    double full = Math.ceil(bytes / taskSize);
    if (full > cores) {
      return (long) (Math.ceil(full / cores) * cores);
    }
    double work = Math.max(bytes, handledRows * ROW_BYTES);
    return (long) Math.max(1, Math.min(cores, work / (driverLimit + 1.0)));
  }
}
