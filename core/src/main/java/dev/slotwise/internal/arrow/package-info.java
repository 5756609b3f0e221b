/** Reads the host program's Arrow vectors into the engine's own. */
@NullMarked
package dev.slotwise.internal.arrow;

import org.jspecify.annotations.NullMarked;
