/** What the planner returns: a statement as plain records, free of Calcite. */
@NullMarked
package dev.slotwise.planner.statement;

import org.jspecify.annotations.NullMarked;
