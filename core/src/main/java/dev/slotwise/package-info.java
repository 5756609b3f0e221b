/**
 * The embedded API. Start at {@link dev.slotwise.Slotwise}.
 *
 * <p>What is public here is stable. The packages under {@code dev.slotwise.internal} are not, and
 * they never depend on this one.
 */
@NullMarked
package dev.slotwise;

import org.jspecify.annotations.NullMarked;
