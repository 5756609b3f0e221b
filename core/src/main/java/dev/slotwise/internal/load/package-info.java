/**
 * Rows on their way in from the host program. They wait in memory that can spill, as a table that
 * one INSERT then reads on slots. Knows nothing of SQL text or the catalog.
 */
@NullMarked
package dev.slotwise.internal.load;

import org.jspecify.annotations.NullMarked;
