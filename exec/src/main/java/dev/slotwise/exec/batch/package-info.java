/**
 * Columns in Arrow's layout, and the loops that copy them. Vectors and batches are views; buffers
 * own memory.
 */
@NullMarked
package dev.slotwise.exec.batch;

import org.jspecify.annotations.NullMarked;
