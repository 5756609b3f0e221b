package dev.slotwise.exec.slot.policy;

import org.jspecify.annotations.Nullable;

/** The projects with no assignment. They run on whatever nobody else may use, and never queue. */
final class SparePool<T> extends Pool<T> {
  private final Lane<T> lane = new Lane<>(0);

  @Override
  int baseline() {
    return 0;
  }

  @Override
  int headroom() {
    return 0;
  }

  @Override
  int demand() {
    return lane.ready + lane.running;
  }

  @Override
  @Nullable Lane<T> readyLane() {
    return lane.ready > 0 ? lane : null;
  }

  @Override
  void offer(Ticket<T> ticket, long now) {
    adopt(ticket, now);
  }

  @Override
  void adopt(Ticket<T> ticket, long now) {
    seat(ticket, lane, 0);
  }

  @Override
  @Nullable Ticket<T> admitNext(long now) {
    return null;
  }

  @Override
  void checkQueue(String project) {}
}
