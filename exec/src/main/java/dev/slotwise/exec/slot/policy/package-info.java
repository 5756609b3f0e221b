/**
 * Who is admitted and who runs next. It has no threads and no locks, and is told the time, so the
 * same code serves real slots and simulated ones.
 */
@NullMarked
package dev.slotwise.exec.slot.policy;

import org.jspecify.annotations.NullMarked;
