/**
 * The fixed pool of threads, and the policy that decides who runs next. Knows nothing of what a
 * unit of work does.
 */
@NullMarked
package dev.slotwise.exec.slot;

import org.jspecify.annotations.NullMarked;
