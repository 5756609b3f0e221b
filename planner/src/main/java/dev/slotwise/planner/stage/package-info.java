/**
 * Cuts an optimized tree into stages, and connects each join's keys to the scans that they can
 * filter.
 */
@NullMarked
package dev.slotwise.planner.stage;

import org.jspecify.annotations.NullMarked;
