package dev.slotwise.exec.slot.policy;

/**
 * Equal time among a few rivals, which the caller compares by {@link Entry#position}. As in {@link
 * FairQueue}, a turn is charged in advance, and time spent away earns no credit.
 */
final class Contest {
  private long present;

  /** One rival's time. */
  final class Entry {
    private long used;

    /** The rival for whom this is least should go next. */
    long position() {
      return Math.max(used, present - Scheduler.QUANTUM);
    }

    /** Charges a turn that {@code sharers} have a claim to. */
    Charge win(int sharers) {
      used = position();
      present = Math.max(present, used);
      used += Scheduler.QUANTUM / sharers;
      return nanos -> used += (nanos - Scheduler.QUANTUM) / sharers;
    }
  }

  /** A turn that was charged in advance. */
  interface Charge {
    Charge NONE = nanos -> {};

    void correct(long realNanos);
  }

  Entry enter() {
    return new Entry();
  }
}
