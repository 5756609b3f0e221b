package dev.slotwise.exec.slot.policy;

/** Jobs that share slots fairly: those of a reservation, of one cluster, or with no assignment. */
final class Lane<T> {
  final FairQueue<Ticket.Work<T>> queue = new FairQueue<>(Scheduler.QUANTUM);

  /** From 1 for a cluster, and otherwise 0. */
  final int number;

  int ready;
  int running;

  /** What its jobs take of the room for admitted ones. */
  int places;

  Lane(int number) {
    this.number = number;
  }
}
