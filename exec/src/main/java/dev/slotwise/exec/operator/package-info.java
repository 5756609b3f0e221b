/**
 * The contracts of a worker's pipeline, and the operators that keep no rows. Aggregation, joins and
 * sorting are in the packages below. Nothing here blocks, starts a thread or takes a timing.
 */
@NullMarked
package dev.slotwise.exec.operator;

import org.jspecify.annotations.NullMarked;
