package dev.slotwise.exec.slot.policy;

/** Why a turn may have its slot. */
enum Source {
  /** A reservation's baseline, or a warehouse's min_clusters. */
  BASELINE,
  BORROWED,
  /** A reservation's autoscaled slots, or a warehouse's further clusters. */
  AUTOSCALED,
  /** No reservation or warehouse wants it. */
  SPARE
}
