/**
 * The states of aggregates that are more than a sum or an extreme. A state is a BYTES value whose
 * first byte says how two of them combine, so it is shuffled and spilled like any other column.
 */
@NullMarked
package dev.slotwise.exec.state;

import org.jspecify.annotations.NullMarked;
