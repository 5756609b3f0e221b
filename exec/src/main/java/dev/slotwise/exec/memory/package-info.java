/**
 * Off-heap memory: the arbiter that owns the limit, each job's account, and the one class that
 * touches raw addresses. Knows nothing of what the memory holds.
 */
@NullMarked
package dev.slotwise.exec.memory;

import org.jspecify.annotations.NullMarked;
