/** The parser that the build generates from Calcite's grammar, and what its productions call. */
@NullMarked
package dev.slotwise.planner.parse.grammar;

import org.jspecify.annotations.NullMarked;
