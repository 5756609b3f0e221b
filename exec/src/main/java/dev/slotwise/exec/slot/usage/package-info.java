/**
 * Immutable pictures of what the scheduler is doing and has done, for statistics and system views.
 */
@NullMarked
package dev.slotwise.exec.slot.usage;

import org.jspecify.annotations.NullMarked;
