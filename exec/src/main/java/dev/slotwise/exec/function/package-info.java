/**
 * Scalar functions and operators, each defined once as a static method. The planner's operator
 * table, constant folding and the compiled loops all come from those definitions.
 */
@NullMarked
package dev.slotwise.exec.function;

import org.jspecify.annotations.NullMarked;
