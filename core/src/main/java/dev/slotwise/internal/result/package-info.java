/**
 * Rows on their way to the caller. Each batch is copied to the Java heap once, so that nothing a
 * caller holds points into memory that the engine can free.
 */
@NullMarked
package dev.slotwise.internal.result;

import org.jspecify.annotations.NullMarked;
