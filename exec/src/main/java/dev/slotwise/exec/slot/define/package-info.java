/**
 * Capacity commitments, reservations, assignments and warehouses as immutable, checked values.
 * Knows nothing of jobs.
 */
@NullMarked
package dev.slotwise.exec.slot.define;

import org.jspecify.annotations.NullMarked;
