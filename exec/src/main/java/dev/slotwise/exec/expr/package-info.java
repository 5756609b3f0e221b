/**
 * Typed scalar expressions as immutable records. The planner builds them and the compiler reads
 * them.
 */
@NullMarked
package dev.slotwise.exec.expr;

import org.jspecify.annotations.NullMarked;
