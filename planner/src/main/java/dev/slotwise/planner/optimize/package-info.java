/**
 * Pushes conditions down, orders joins and chooses their build sides, and writes the result as a
 * relation with only the columns that are read.
 */
@NullMarked
package dev.slotwise.planner.optimize;

import org.jspecify.annotations.NullMarked;
