package dev.slotwise.exec.slot.define;

/** Idle slots are lent only among the reservations and commitments of one edition. */
public enum Edition {
  STANDARD,
  ENTERPRISE,
  ENTERPRISE_PLUS
}
