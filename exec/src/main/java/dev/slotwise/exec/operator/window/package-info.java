/**
 * Window functions. A worker sorts some whole partitions onto tapes, which spill, and then moves
 * forward through them a batch at a time. Every function takes constant time for a row on average,
 * whatever its frame, and holds no more than a few blocks.
 */
@NullMarked
package dev.slotwise.exec.operator.window;

import org.jspecify.annotations.NullMarked;
