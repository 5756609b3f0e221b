/** Stands in for the executor, the stage cutter and file tables, and refuses, until they exist. */
@NullMarked
package dev.slotwise.internal.pending;

import org.jspecify.annotations.NullMarked;
