/** Runs the GoogleSQL cases of {@code ../shared/data/googlesql} through the embedded API. */
@NullMarked
package dev.slotwise.compliance;

import org.jspecify.annotations.NullMarked;
