/**
 * Rows on their way between stages, in up to 256 partitions. This is the one thing that spills: an
 * operator whose state does not fit writes it to a shuffle and takes it back a partition at a time.
 */
@NullMarked
package dev.slotwise.exec.shuffle;

import org.jspecify.annotations.NullMarked;
