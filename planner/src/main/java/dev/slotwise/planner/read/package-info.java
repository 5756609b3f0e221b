/**
 * Reads statements by hand, one reader for each kind, and hands the queries and expressions inside
 * them to Calcite. {@link dev.slotwise.planner.read.StatementReader} lists the readers.
 */
@NullMarked
package dev.slotwise.planner.read;

import org.jspecify.annotations.NullMarked;
