/**
 * Turns SQL text into a statement whose query is an optimized relation. Only this module knows
 * Calcite.
 */
@NullMarked
package dev.slotwise.planner;

import org.jspecify.annotations.NullMarked;
