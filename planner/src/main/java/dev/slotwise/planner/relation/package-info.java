/**
 * The optimized query as a tree of records, free of Calcite. The optimizer produces it and the
 * stage cutter consumes it.
 */
@NullMarked
package dev.slotwise.planner.relation;

import org.jspecify.annotations.NullMarked;
