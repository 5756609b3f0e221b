/** Compares a filtered sum with the rate at which the machine can read memory at all. */
@NullMarked
package dev.slotwise.bench.bandwidth;

import org.jspecify.annotations.NullMarked;
