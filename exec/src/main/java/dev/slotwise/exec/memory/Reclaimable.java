package dev.slotwise.exec.memory;

/**
 * Memory that can be given back on demand. Any thread that is short of memory may call these, from
 * inside an allocation, so never allocate while holding a lock that they take.
 */
public interface Reclaimable {
  /** What giving the memory back takes. The arbiter prefers the earlier one. */
  enum Cost {
    /** A copy exists elsewhere. */
    DROP,
    /** It must be written to disk first. */
    WRITE
  }

  /** The bytes that could be freed now at this cost. */
  long reclaimableBytes(Cost cost);

  /**
   * Frees about {@code wanted} bytes, or what it can, and returns whether it freed any. It may
   * allocate a little scratch memory, which comes from the arbiter's reserve. Nothing is wanted
   * only of one whose step has begun something, which it should finish.
   */
  boolean reclaim(Cost cost, long wanted);

  /** How far a step got. */
  enum Progress {
    NONE,
    /** Nothing is freed yet. The next call of either kind, on any thread, goes on from here. */
    BEGUN,
    FREED
  }

  /** As {@link #reclaim}, but may stop after a millisecond or so. */
  default Progress reclaimStep(Cost cost, long wanted) {
    return reclaim(cost, wanted) ? Progress.FREED : Progress.NONE;
  }
}
